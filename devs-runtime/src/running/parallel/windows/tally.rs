//! Counts steps as one thread would, in which the parts share those of a common instant.

use crate::kernel::time::TimeKey;

/// A time at which a part was active, and how many steps it took then.
#[derive(Clone, Copy)]
pub(super) struct Instant {
    pub(super) time: TimeKey,
    pub(super) steps: u64,
}

#[derive(Default)]
pub(super) struct Tally {
    /// In the order of time.
    open: Vec<Instant>,
    spare: Vec<Instant>,
    pub(super) steps: u64,
}

impl Tally {
    /// Merges in the instants of one part. Which list is next is unpredictable, so it has no branch.
    pub(super) fn add(&mut self, theirs: &[Instant]) {
        let (ours, merged) = (&self.open, &mut self.spare);
        merged.clear();
        let (mut a, mut b) = (0, 0);
        while let (Some(left), Some(right)) = (ours.get(a), theirs.get(b)) {
            let (takes_left, takes_right) = (left.time <= right.time, right.time <= left.time);
            let steps =
                (left.steps * u64::from(takes_left)).max(right.steps * u64::from(takes_right));
            merged.push(Instant { time: left.time.min(right.time), steps });
            (a, b) = (a + usize::from(takes_left), b + usize::from(takes_right));
        }
        merged.extend_from_slice(&ours[a..]);
        merged.extend_from_slice(&theirs[b..]);
        std::mem::swap(&mut self.open, &mut self.spare);
    }

    /// Counts the instants before `time`, which no part has yet to reach.
    pub(super) fn close(&mut self, time: f64) {
        let over = self.open.partition_point(|instant| instant.time < TimeKey::new(time));
        self.steps += self.open.drain(..over).map(|instant| instant.steps).sum::<u64>();
    }
}
