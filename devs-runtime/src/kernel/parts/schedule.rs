use alloc::boxed::Box;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem;

use crate::kernel::parts::heap::Heap;

/// Where a [`Schedule`] keeps a member.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Nowhere,
    Soon,
    Later,
}

/// The deadlines of many components, known by number. Each component remembers its own [`Place`].
#[derive(Debug, Default)]
pub(crate) struct Schedule {
    /// Due at the current instant, so that zero delays never touch the heap.
    soon: Vec<u32>,
    later: Heap,
    /// Made when the members that are due together are first handled one by one.
    ties: Option<Box<Ties>>,
}

/// Keeps the cost of taking one member out of a tie apart from the size of the tie.
#[derive(Debug, Default)]
struct Ties {
    /// Where each member was last seen in `soon`.
    hints: Vec<usize>,
    /// By rank, the members in `later` that are due at `time`, and some that no longer are.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    time: Option<f64>,
}

impl Schedule {
    pub(crate) fn clear(&mut self) {
        self.soon.clear();
        self.later.clear();
        self.ties = None;
    }

    #[inline(always)]
    pub(crate) fn next_time(&self, now: f64) -> f64 {
        if self.soon.is_empty() { self.later.earliest() } else { now }
    }

    pub(crate) fn each_due(&self, now: f64, mut each: impl FnMut(u32)) {
        self.soon.iter().copied().for_each(&mut each);
        self.later.each_due(now, &mut each);
    }

    /// Moves the members due at `now` into the empty list `due`, in rising order. Each must then
    /// be [put back](Self::put_back), or given to [`Place::fire`] and to [`set`](Self::set).
    #[inline(always)]
    pub(crate) fn take_due(&mut self, now: f64, due: &mut Vec<u32>) {
        if !self.soon.is_empty() {
            mem::swap(&mut self.soon, due);
        }
        self.later.each_due(now, &mut |member| due.push(member));
        if due.len() > 1 && !is_sorted(due) {
            due.sort_unstable();
        }
    }

    /// As [`take_due`](Self::take_due), for one member.
    #[cold]
    pub(crate) fn take(&mut self, member: u32, place: Place) {
        if place != Place::Soon {
            return;
        }
        let hints = &mut self.ties.get_or_insert_default().hints;
        let mut found = hints.get(member as usize).copied();
        found = found.filter(|&position| self.soon.get(position) == Some(&member));
        // Newcomers stand at the end. Noting them all keeps the next search short.
        for (position, &other) in self.soon.iter().enumerate().rev() {
            hints.resize(hints.len().max(other as usize + 1), usize::MAX);
            let was_known = mem::replace(&mut hints[other as usize], position) == position;
            found = found.or((other == member).then_some(position));
            if was_known && found.is_some() {
                break;
            }
        }
        let Some(position) = found else { return };
        self.soon.swap_remove(position);
        if let Some(&moved) = self.soon.get(position) {
            hints[moved as usize] = position;
        }
    }

    /// As [`take_due`](Self::take_due), for the due member of the lowest rank. `rank` gives `None`
    /// for a member that is not due, and sets the place of any other to [`Place::Later`].
    #[cold]
    pub(crate) fn take_first(
        &mut self,
        now: f64,
        mut rank: impl FnMut(u32) -> Option<u64>,
    ) -> Option<u32> {
        let Ties { queue, time, .. } = &mut **self.ties.get_or_insert_default();
        let is_new_tie = time.replace(now) != Some(now);
        if is_new_tie {
            queue.clear();
        }
        let mut enqueue = |member| queue.extend(rank(member).map(|rank| Reverse((rank, member))));
        if is_new_tie {
            self.later.each_due(now, &mut enqueue);
        }
        for member in self.soon.drain(..) {
            self.later.insert(member, now);
            enqueue(member);
        }
        let mut queued = core::iter::from_fn(|| queue.pop());
        queued.find_map(|Reverse((old, member))| (rank(member) == Some(old)).then_some(member))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn set(&mut self, member: u32, place: &mut Place, deadline: f64, now: f64) {
        let wanted = if deadline <= now {
            Place::Soon
        } else if deadline > f64::MAX {
            Place::Nowhere
        } else {
            Place::Later
        };
        match (mem::replace(place, wanted), wanted) {
            (Place::Nowhere, Place::Nowhere) => {}
            (Place::Nowhere, Place::Soon) => self.soon.push(member),
            (Place::Later, Place::Later) => self.later.update(member, deadline),
            (from, to) => self.transfer(member, from, to, deadline),
        }
    }

    /// Puts back members that were taken from the list of the current instant, and are due again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put_back(&mut self, members: &[u32]) {
        if !members.is_empty() {
            self.soon.extend_from_slice(members);
        }
    }

    #[inline(never)]
    fn transfer(&mut self, member: u32, from: Place, to: Place, deadline: f64) {
        match from {
            Place::Nowhere => {}
            Place::Soon => self.take(member, from),
            Place::Later => self.later.remove(member),
        }
        match to {
            Place::Nowhere => {}
            Place::Soon => self.soon.push(member),
            Place::Later => self.later.insert(member, deadline),
        }
    }
}

/// With no early exit, so that it compares several pairs at once.
#[inline(never)]
fn is_sorted(members: &[u32]) -> bool {
    members.iter().zip(&members[1..]).fold(true, |so_far, (a, b)| so_far & (a <= b))
}

impl Place {
    /// Firing takes a member off the list of the current instant, but leaves it in the heap.
    #[inline(always)]
    pub(crate) fn fire(&mut self) {
        if *self == Self::Soon {
            *self = Self::Nowhere;
        }
    }
}
