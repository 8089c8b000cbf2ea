use alloc::vec::Vec;
use core::hint::{black_box, select_unpredictable};

use crate::kernel::time::TimeKey;

const ARITY: usize = 4;
/// The root is the last node of family 0, so that every node's children make up one family.
const ROOT: usize = ARITY - 1;
/// A heap up to this size, 256 KB, can be expected to stay in a core's own cache.
const CACHED_FAMILIES: usize = 4096;

/// Four siblings, in one cache line. Node `n` is number `n % 4` of family `n / 4`.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Family {
    keys: [TimeKey; ARITY],
    members: [u32; ARITY],
}

impl Family {
    const VACANT: Self = Self { keys: [TimeKey::NEVER; ARITY], members: [0; ARITY] };

    /// A tournament in arithmetic: which sibling wins is unpredictable, so branches are slow.
    #[inline]
    fn earliest(&self) -> (usize, TimeKey) {
        let [a, b, c, d] = self.keys;
        let (left, right) = (a.min(b), c.min(d));
        let sibling =
            select_unpredictable(right < left, 2 + usize::from(d < c), usize::from(b < a));
        (sibling, left.min(right))
    }
}

fn children_of(node: usize) -> usize {
    node + 1 - ROOT
}

fn parent_of(node: usize) -> usize {
    node / ARITY + ROOT - 1
}

#[derive(Clone, Copy)]
struct Entry {
    key: TimeKey,
    member: u32,
}

/// A 4-ary min-heap of deadlines, in which any member's entry can be found and changed.
#[derive(Debug, Default)]
pub(crate) struct Heap {
    families: Vec<Family>,
    len: usize,
    /// Each member's node, counted from the root. Meaningless for a member that has none.
    positions: Vec<u32>,
}

impl Heap {
    pub(crate) fn clear(&mut self) {
        self.families.clear();
        self.len = 0;
    }

    #[inline]
    pub(crate) fn earliest(&self) -> f64 {
        self.families.first().map_or(f64::INFINITY, |top| top.keys[ROOT].time())
    }

    /// Calls `each` for the members due at `now`, and leaves them in place: changing an entry
    /// later is half the work of removing it and adding it again.
    #[inline(always)]
    pub(crate) fn each_due(&self, now: f64, each: &mut impl FnMut(u32)) {
        let [top, rest @ ..] = &*self.families else { return };
        let key = top.keys[ROOT];
        if key.time() <= now {
            each(top.members[ROOT]);
            if rest.first().is_some_and(|children| children.keys.contains(&key)) {
                self.each_due_below(ROOT, key, each);
            }
        }
    }

    fn each_due_below(&self, node: usize, now: TimeKey, each: &mut impl FnMut(u32)) {
        let family = children_of(node);
        let Some(children) = self.families.get(family) else { return };
        for sibling in (0..ARITY).filter(|&sibling| children.keys[sibling] == now) {
            each(children.members[sibling]);
            self.each_due_below(family * ARITY + sibling, now, each);
        }
    }

    pub(crate) fn insert(&mut self, member: u32, deadline: f64) {
        if self.positions.len() <= member as usize {
            self.positions.resize(member as usize + 1, 0);
        }
        let node = ROOT + self.len;
        self.len += 1;
        if self.families.len() == node / ARITY {
            self.families.push(Family::VACANT);
        }
        self.sift_up(node, Entry { key: TimeKey::new(deadline), member });
    }

    #[inline]
    pub(crate) fn update(&mut self, member: u32, deadline: f64) {
        self.replace(member, Entry { key: TimeKey::new(deadline), member });
    }

    pub(crate) fn remove(&mut self, member: u32) {
        self.len -= 1;
        let end = ROOT + self.len;
        let last = self.get(end);
        self.families[end / ARITY].keys[end % ARITY] = TimeKey::NEVER;
        if last.member != member {
            self.replace(member, last);
        }
    }

    /// Puts `entry` where `member`'s was, and restores the order.
    #[inline(always)]
    fn replace(&mut self, member: u32, entry: Entry) {
        // The member that just fired is usually on top, which spares a cache miss.
        if self.get(ROOT).member == member {
            return self.sift_down(ROOT, entry);
        }
        let node = ROOT + self.positions[member as usize] as usize;
        if entry.key < self.get(node).key {
            self.sift_up(node, entry);
        } else {
            self.sift_down(node, entry);
        }
    }

    fn sift_up(&mut self, mut hole: usize, entry: Entry) {
        while hole > ROOT {
            let parent = self.get(parent_of(hole));
            if parent.key <= entry.key {
                break;
            }
            self.put(hole, parent);
            hole = parent_of(hole);
        }
        self.put(hole, entry);
    }

    fn sift_down(&mut self, mut hole: usize, entry: Entry) {
        while let Some(children) = self.families.get(children_of(hole)) {
            if self.families.len() > CACHED_FAMILIES {
                self.fetch_grandchildren(hole);
            }
            let (sibling, key) = children.earliest();
            if entry.key <= key {
                break;
            }
            self.put(hole, Entry { key, member: children.members[sibling] });
            hole = children_of(hole) * ARITY + sibling;
        }
        self.put(hole, entry);
    }

    /// Reads the four families that `sift_down` may need next, before it knows which. The waits
    /// for memory on two levels then overlap.
    #[inline(always)]
    fn fetch_grandchildren(&self, node: usize) {
        let first = children_of(children_of(node) * ARITY);
        if let Some([a, b, c, d, ..]) = self.families.get(first..) {
            black_box(a.members[0] ^ b.members[0] ^ c.members[0] ^ d.members[0]);
        }
    }

    #[inline(always)]
    fn get(&self, node: usize) -> Entry {
        let family = &self.families[node / ARITY];
        Entry { key: family.keys[node % ARITY], member: family.members[node % ARITY] }
    }

    #[inline(always)]
    fn put(&mut self, node: usize, Entry { key, member }: Entry) {
        let family = &mut self.families[node / ARITY];
        (family.keys[node % ARITY], family.members[node % ARITY]) = (key, member);
        self.positions[member as usize] = (node - ROOT) as u32;
    }
}

#[cfg(test)]
mod tests {
    use alloc::collections::BTreeMap;

    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 40,
            rng_seed: proptest::test_runner::RngSeed::Fixed(4),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn it_agrees_with_a_search_of_all_deadlines(
            changes in prop::collection::vec((0..150_u32, prop::option::weighted(0.7, -20..20_i8)), 0..900),
        ) {
            let (mut heap, mut plain) = (Heap::default(), BTreeMap::new());
            for (member, deadline) in changes {
                match (plain.remove(&member), deadline.map(f64::from)) {
                    (None, None) => {}
                    (None, Some(deadline)) => heap.insert(member, deadline),
                    (Some(_), Some(deadline)) => heap.update(member, deadline),
                    (Some(_), None) => heap.remove(member),
                }
                plain.extend(deadline.map(|deadline| (member, f64::from(deadline))));
                let earliest = plain.values().copied().fold(f64::INFINITY, f64::min);
                prop_assert_eq!(heap.earliest(), earliest);
                let mut due = Vec::new();
                heap.each_due(earliest.min(f64::MAX), &mut |member| due.push(member));
                due.sort_unstable();
                let expected = plain.iter().filter(|&(_, &deadline)| deadline == earliest);
                prop_assert_eq!(due, expected.map(|(&member, _)| member).collect::<Vec<_>>());
            }
        }
    }
}
