use std::collections::{BTreeMap, VecDeque};

/// The most entries that one change may shift. A change that would shift more makes a tree.
const MOST_SHIFTED: usize = 128;

/// An ordered map that is fastest at its two ends, where queues and agendas change most.
///
/// It is a ring buffer, which a steady run never reallocates. While it is both long and changed in
/// the middle, it is a tree, so that no change costs more than a logarithm. One of the two is empty.
#[derive(Clone)]
pub(super) struct Sorted<K, V> {
    ring: VecDeque<(K, V)>,
    tree: BTreeMap<K, V>,
}

impl<K, V> Default for Sorted<K, V> {
    fn default() -> Self {
        Self { ring: VecDeque::new(), tree: BTreeMap::new() }
    }
}

impl<K: Ord + Copy, V> Sorted<K, V> {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.ring.len() + self.tree.len()
    }

    /// The entries, if they are in the ring and it has room for another. The caller must keep their
    /// order.
    #[inline(always)]
    pub(super) fn ring(&mut self) -> Option<&mut VecDeque<(K, V)>> {
        (self.ring.len() != self.ring.capacity()).then_some(&mut self.ring)
    }

    pub(super) fn clear(&mut self) {
        self.ring.clear();
        self.tree.clear();
    }

    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = (K, &V)> {
        let tree = self.tree.iter().map(|(key, value)| (*key, value));
        self.ring.iter().map(|(key, value)| (*key, value)).chain(tree)
    }

    #[inline(always)]
    pub(super) fn first(&self) -> Option<(K, &V)> {
        match self.ring.front() {
            Some((key, value)) => Some((*key, value)),
            None if self.tree.is_empty() => None,
            None => self.first_of_tree(),
        }
    }

    #[cold]
    fn first_of_tree(&self) -> Option<(K, &V)> {
        self.tree.first_key_value().map(|(key, value)| (*key, value))
    }

    pub(super) fn last(&self) -> Option<(K, &V)> {
        self.iter().next_back()
    }

    /// Whether the key is new. If not, the value is replaced.
    #[inline(always)]
    pub(super) fn insert(&mut self, key: K, value: V) -> bool {
        if self.ring.back().map_or(self.tree.is_empty(), |(last, _)| *last < key) {
            self.ring.push_back((key, value));
            true
        } else {
            self.insert_inside(key, value)
        }
    }

    #[inline(never)]
    fn insert_inside(&mut self, key: K, value: V) -> bool {
        match self.find(key) {
            Some(Ok(index)) => {
                self.ring[index].1 = value;
                false
            }
            Some(Err(index)) => {
                self.ring.insert(index, (key, value));
                true
            }
            None => self.tree.insert(key, value).is_none(),
        }
    }

    #[inline(always)]
    pub(super) fn take_first(&mut self) -> Option<(K, V)> {
        match self.ring.pop_front() {
            None if !self.tree.is_empty() => self.take_first_of_tree(),
            first => first,
        }
    }

    #[cold]
    fn take_first_of_tree(&mut self) -> Option<(K, V)> {
        let first = self.tree.pop_first();
        self.leave_short_tree();
        first
    }

    #[inline(always)]
    pub(super) fn remove(&mut self, key: K) -> Option<V> {
        if self.ring.front().is_some_and(|(first, _)| *first == key) {
            self.ring.pop_front().map(|(_, value)| value)
        } else {
            self.remove_inside(key)
        }
    }

    #[inline(never)]
    fn remove_inside(&mut self, key: K) -> Option<V> {
        let Some(found) = self.find(key) else {
            let value = self.tree.remove(&key);
            self.leave_short_tree();
            return value;
        };
        self.ring.remove(found.ok()?).map(|(_, value)| value)
    }

    /// Where in the ring `key` is or belongs. `None` means that the entries are in the tree now.
    fn find(&mut self, key: K) -> Option<Result<usize, usize>> {
        if self.tree.is_empty() {
            let found = self.ring.binary_search_by(|(other, _)| other.cmp(&key));
            let (Ok(index) | Err(index)) = found;
            if index.min(self.ring.len() - index) <= MOST_SHIFTED {
                return Some(found);
            }
            // The ring loses its room too, which `ring` relies on.
            self.tree = std::mem::take(&mut self.ring).into_iter().collect();
        }
        None
    }

    fn leave_short_tree(&mut self) {
        if self.tree.len() < MOST_SHIFTED / 2 {
            self.ring.extend(std::mem::take(&mut self.tree));
        }
    }
}

impl<K: Ord + Copy, V> FromIterator<(K, V)> for Sorted<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut sorted = Self::default();
        for (key, value) in entries {
            sorted.insert(key, value);
        }
        sorted
    }
}

impl<K: Ord + Copy + std::fmt::Debug, V: std::fmt::Debug> std::fmt::Debug for Sorted<K, V> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        super::brief::list(f, self.len(), self.iter())
    }
}

/// Stored as a map.
#[cfg(feature = "serde")]
const _: () = {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    impl<K: Ord + Copy + Serialize, V: Serialize> Serialize for Sorted<K, V> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map(self.iter())
        }
    }

    impl<'de, K, V> Deserialize<'de> for Sorted<K, V>
    where
        K: Ord + Copy + Deserialize<'de>,
        V: Deserialize<'de>,
    {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            Ok(BTreeMap::deserialize(deserializer)?.into_iter().collect())
        }
    }
};

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::queueing::Stream;

    #[test]
    fn it_agrees_with_a_tree_as_it_grows_and_shrinks() {
        let mut stream = Stream::new(1, "changes");
        let (mut sorted, mut tree) = (Sorted::default(), BTreeMap::new());
        let mut changes_of_form = 0;
        for step in 0..24_000 {
            let was_ring = sorted.tree.is_empty();
            let key: u32 = stream.random_range(0..2_000);
            if stream.random_bool(if step / 3_000 % 2 == 0 { 0.8 } else { 0.1 }) {
                assert_eq!(sorted.insert(key, step), tree.insert(key, step).is_none());
            } else if step % 2 == 0 {
                assert_eq!(sorted.remove(key), tree.remove(&key));
            } else {
                assert_eq!(sorted.take_first(), tree.pop_first());
            }
            assert_eq!(sorted.len(), tree.len());
            assert_eq!(sorted.first(), tree.iter().next().map(|(key, value)| (*key, value)));
            assert_eq!(sorted.last(), tree.iter().next_back().map(|(key, value)| (*key, value)));
            assert!(sorted.ring().is_none() || sorted.tree.is_empty());
            changes_of_form += u32::from(was_ring != sorted.tree.is_empty());
        }
        assert!(changes_of_form >= 4, "{changes_of_form}");
    }
}
