//! The values that one atomic model's struct has had. Each is kept once, and states name it by number.

use std::hash::{BuildHasher, Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

pub(super) struct Values<T> {
    list: Vec<Hashed<T>>,
    table: HashTable<u32>,
}

struct Hashed<T> {
    hash: u64,
    value: T,
}

impl<T: Clone + Eq + Hash> Values<T> {
    pub(super) fn new() -> Self {
        Self { list: Vec::new(), table: HashTable::new() }
    }

    pub(super) fn get(&self, number: u32) -> &T {
        &self.list[number as usize].value
    }

    /// Whether a value has changed since it was stored, as one can that shares a cell with its clones.
    pub(super) fn is_spoilt(&self, number: u32) -> bool {
        let Hashed { hash, value } = &self.list[number as usize];
        FxBuildHasher.hash_one(value) != *hash
    }

    /// The number of `value`. If it is new, it is stored, and its size is added to `memory`.
    pub(super) fn number(&mut self, value: &T, memory: &mut usize) -> u32 {
        let Self { list, table } = self;
        let hash = FxBuildHasher.hash_one(value);
        if let Some(&number) = table.find(hash, |&number| list[number as usize].value == *value) {
            return number;
        }
        let number = u32::try_from(list.len()).expect("the limit on states is lower");
        list.push(Hashed { hash, value: value.clone() });
        table.insert_unique(hash, number, |&number| list[number as usize].hash);
        let mut scale = Scale(0);
        value.hash(&mut scale);
        *memory += size_of::<Hashed<T>>() + 2 * size_of::<u32>() + scale.0;
        number
    }
}

/// Counts the bytes that a value hashes. Nothing else tells how much it holds on the heap.
struct Scale(usize);

impl Hasher for Scale {
    fn write(&mut self, bytes: &[u8]) {
        self.0 += bytes.len();
    }

    fn finish(&self) -> u64 {
        self.0 as u64
    }
}
