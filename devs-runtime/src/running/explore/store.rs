//! The states found so far. A hash only says where to look: states are compared whole.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use super::state::State;

/// States are numbered in the order of their discovery, so the store is the search's queue too.
pub(super) type StateId = u32;

#[derive(Default)]
pub(super) struct Store {
    bytes: Vec<u8>,
    /// Where each state ends in `bytes`.
    ends: Vec<usize>,
    parents: Vec<StateId>,
    table: HashTable<StateId>,
}

impl Store {
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn memory(&self) -> usize {
        let lists = size_of_val(&*self.ends) + size_of_val(&*self.parents);
        self.bytes.len() + lists + self.table.allocation_size()
    }

    /// The number of `state`, which is added if it is new.
    pub(super) fn insert(&mut self, state: &State, parent: StateId) -> StateId {
        if self.table.len() == self.table.capacity() {
            self.grow();
        }
        let Self { bytes, ends, parents, table } = self;
        let start = bytes.len();
        state.encode(bytes);
        let (new, old) = (&bytes[start..], |&id: &StateId| stored(bytes, ends, id));
        match table.entry(hash(new), |id| old(id) == new, |id| hash(old(id))) {
            Entry::Occupied(entry) => {
                bytes.truncate(start);
                *entry.get()
            }
            Entry::Vacant(entry) => {
                let id = StateId::try_from(ends.len()).expect("the limit on states is lower");
                ends.push(bytes.len());
                parents.push(parent);
                *entry.insert(id).get()
            }
        }
    }

    /// The table would do this in its own order, and so jump about in `bytes`.
    #[cold]
    fn grow(&mut self) {
        // The old one goes first, so that the two never take memory together.
        self.table = HashTable::new();
        self.table = HashTable::with_capacity(2 * self.len().max(1));
        let hash = |&id: &StateId| hash(stored(&self.bytes, &self.ends, id));
        for id in 0..self.ends.len() as StateId {
            self.table.insert_unique(hash(&id), id, hash);
        }
    }

    pub(super) fn read(&self, id: StateId, state: &mut State) {
        state.decode(stored(&self.bytes, &self.ends, id));
    }

    /// A shortest way from the first state to `id`, with both ends.
    pub(super) fn way_to(&self, id: StateId) -> Vec<StateId> {
        let parent = |&id: &StateId| (id > 0).then(|| self.parents[id as usize]);
        let mut way: Vec<_> = std::iter::successors(Some(id), parent).collect();
        way.reverse();
        way
    }
}

#[inline]
fn hash(bytes: &[u8]) -> u64 {
    FxBuildHasher.hash_one(bytes)
}

#[inline]
fn stored<'a>(bytes: &'a [u8], ends: &[usize], id: StateId) -> &'a [u8] {
    let id = id as usize;
    &bytes[id.checked_sub(1).map_or(0, |before| ends[before])..ends[id]]
}
