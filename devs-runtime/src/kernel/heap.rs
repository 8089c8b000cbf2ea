use alloc::vec::Vec;

use super::time::TimeKey;

const ARITY: usize = 4;

/// A 4-ary min-heap of deadlines, in which any member's entry can be found and changed.
#[derive(Debug, Default)]
pub(crate) struct Heap {
    /// Followed by `ARITY` times `NEVER`, so that a node with children always has four.
    keys: Vec<TimeKey>,
    members: Vec<u32>,
    /// Where each member's entry is. Meaningless for a member that has none.
    positions: Vec<u32>,
}

impl Heap {
    #[inline]
    pub(crate) fn earliest(&self) -> f64 {
        self.keys.first().map_or(f64::INFINITY, |key| key.time())
    }

    /// Calls `each` for the members due at `now`, and leaves them in place: changing an entry
    /// later is half the work of removing it and adding it again.
    #[inline]
    pub(crate) fn each_due(&self, now: f64, each: &mut impl FnMut(u32)) {
        let now = TimeKey::new(now);
        if self.keys.first() == Some(&now) {
            each(self.members[0]);
            if self.keys[1..=ARITY].contains(&now) {
                self.each_due_below(0, now, each);
            }
        }
    }

    fn each_due_below(&self, parent: usize, now: TimeKey, each: &mut impl FnMut(u32)) {
        let first = parent * ARITY + 1;
        for child in first..self.members.len().min(first + ARITY) {
            if self.keys[child] == now {
                each(self.members[child]);
                self.each_due_below(child, now, each);
            }
        }
    }

    pub(crate) fn insert(&mut self, member: u32, deadline: f64) {
        if self.positions.len() <= member as usize {
            self.positions.resize(member as usize + 1, 0);
        }
        self.members.push(member);
        self.keys.resize(self.members.len() + ARITY, TimeKey::NEVER);
        self.sift_up(self.members.len() - 1, TimeKey::new(deadline), member);
    }

    #[inline]
    pub(crate) fn update(&mut self, member: u32, deadline: f64) {
        self.replace(self.position(member), TimeKey::new(deadline), member);
    }

    pub(crate) fn remove(&mut self, member: u32) {
        let position = self.position(member);
        let Some(last) = self.members.pop() else { return };
        let end = self.members.len();
        let key = core::mem::replace(&mut self.keys[end], TimeKey::NEVER);
        if position < end {
            self.replace(position, key, last);
        }
    }

    #[inline]
    fn position(&self, member: u32) -> usize {
        // The member that just fired is usually on top, which spares a cache miss.
        if self.members[0] == member { 0 } else { self.positions[member as usize] as usize }
    }

    #[inline]
    fn replace(&mut self, position: usize, key: TimeKey, member: u32) {
        if key < self.keys[position] {
            self.sift_up(position, key, member);
        } else {
            self.sift_down(position, key, member);
        }
    }

    fn sift_up(&mut self, mut hole: usize, key: TimeKey, member: u32) {
        while hole > 0 {
            let parent = (hole - 1) / ARITY;
            if self.keys[parent] <= key {
                break;
            }
            self.put(hole, self.keys[parent], self.members[parent]);
            hole = parent;
        }
        self.put(hole, key, member);
    }

    fn sift_down(&mut self, mut hole: usize, key: TimeKey, member: u32) {
        while hole * ARITY + 1 < self.members.len() {
            let first = hole * ARITY + 1;
            let keys = &self.keys[first..first + ARITY];
            // A tournament in arithmetic: which child wins is unpredictable, so branches are slow.
            let left = usize::from(keys[1] < keys[0]);
            let right = 2 + usize::from(keys[3] < keys[2]);
            let (left_key, right_key) = (keys[0].min(keys[1]), keys[2].min(keys[3]));
            let child = first + core::hint::select_unpredictable(right_key < left_key, right, left);
            let least = left_key.min(right_key);
            if key <= least {
                break;
            }
            self.put(hole, least, self.members[child]);
            hole = child;
        }
        self.put(hole, key, member);
    }

    #[inline]
    fn put(&mut self, position: usize, key: TimeKey, member: u32) {
        self.keys[position] = key;
        self.members[position] = member;
        self.positions[member as usize] = position as u32;
    }
}
