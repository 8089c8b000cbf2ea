//! Counts steps as one thread would, in which the parts share those of a common instant.
//!
//! Each part counts one slice of every window, so that none waits for another's count.

use crate::kernel::step::{Outcome, Step};
use crate::kernel::time::{TimeKey, earlier};
use crate::{Driver, Sequential, Simulate, Single};

/// A time at which a part was active, and how many steps it took then.
#[derive(Clone, Copy)]
pub(super) struct Instant {
    pub(super) time: TimeKey,
    pub(super) steps: u64,
}

/// A [`Driver`] that notes the instants of its steps.
#[derive(Default)]
pub(super) struct Diary {
    pub(super) instants: Vec<Instant>,
    /// Whether the latest step has come as far as its transitions.
    pub(super) has_collected: bool,
}

impl<M: Simulate> Driver<M> for Diary {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collect(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome {
        self.has_collected = false;
        Sequential.collect(root, step)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn transition(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome {
        self.has_collected = true;
        Sequential.transition(root, step)?;
        let time = TimeKey::new(step.now);
        match self.instants.last_mut().filter(|last| last.time == time) {
            Some(last) => last.steps += 1,
            None => self.instants.push(Instant { time, steps: 1 }),
        }
        Ok(())
    }
}

/// What one part looks at in a round: the instants of its own slice, and those still to be reached.
pub(super) struct Slice {
    own: [TimeKey; 2],
    end: TimeKey,
}

impl Slice {
    /// Cuts the time until `end`. The `start` only serves to make the slices even.
    pub(super) fn new(part: usize, parts: usize, start: f64, end: f64) -> Self {
        let cut = |part: usize| match part {
            0 => f64::NEG_INFINITY,
            _ if part == parts => end,
            _ => earlier(start + (end - start).abs() * (part as f64 / parts as f64), end),
        };
        Self { own: [cut(part), cut(part + 1)].map(TimeKey::new), end: TimeKey::new(end) }
    }

    fn of<'a>(&self, instants: &'a [Instant]) -> [&'a [Instant]; 2] {
        let before = |time| instants.partition_point(|instant| instant.time < time);
        [&instants[before(self.own[0])..before(self.own[1])], &instants[before(self.end)..]]
    }
}

#[derive(Default)]
pub(super) struct Tally {
    /// In the order of time.
    open: Vec<Instant>,
    spare: Vec<Instant>,
    pub(super) steps: u64,
}

impl Tally {
    /// Leaves to the other parts the instants of their slices.
    pub(super) fn keep(&mut self, slice: &Slice) {
        self.spare.clear();
        slice.of(&self.open).iter().for_each(|kept| self.spare.extend_from_slice(kept));
        std::mem::swap(&mut self.open, &mut self.spare);
    }

    pub(super) fn add(&mut self, slice: &Slice, instants: &[Instant]) {
        slice.of(instants).iter().filter(|it| !it.is_empty()).for_each(|it| self.merge(it));
    }

    /// Which list is next is unpredictable, so it has no branch.
    fn merge(&mut self, theirs: &[Instant]) {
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
