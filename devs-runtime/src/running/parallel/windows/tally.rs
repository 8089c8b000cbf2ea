//! Counts steps as one thread would, in which the parts share those of a common instant.
//!
//! The time that all have passed is cut into a slice for each part. They deal their instants out
//! with the mail, and each counts its slice while it waits at the next meeting.

use crate::kernel::step::{Outcome, Step};
use crate::kernel::time::TimeKey;
use crate::running::lookahead::scatter;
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

impl Diary {
    /// Moves each instant before `end` to the hand of its slice. All parts must name the same times.
    /// The `start` only serves to make the slices even.
    pub(super) fn deal<'a>(
        &mut self,
        [start, end]: [f64; 2],
        hands: impl ExactSizeIterator<Item = &'a mut Vec<Instant>>,
    ) {
        let (parts, mut dealt) = (hands.len(), 0);
        for (part, hand) in (1..).zip(hands) {
            let even = start + (end - start).abs() * (part as f64 / parts as f64);
            let cut = TimeKey::new(if part < parts && even < end { even } else { end });
            let rest = &self.instants[dealt..];
            let slice = &rest[..rest.partition_point(|instant| instant.time < cut)];
            hand.extend_from_slice(slice);
            dealt += slice.len();
        }
        self.instants.drain(..dealt);
    }
}

/// So that few instants want the same slot.
const SLOTS_PER_INSTANT: usize = 4;

#[derive(Default)]
pub(super) struct Tally {
    /// What the parts have done in one stretch of time.
    instants: Vec<Instant>,
    /// A hash table of positions in `instants`, counted from one. To merge the lists of the parts
    /// would cost more with each part.
    slots: Vec<u32>,
    steps: u64,
}

impl Tally {
    pub(super) fn take(&mut self, hand: &mut Vec<Instant>) {
        self.instants.append(hand);
    }

    /// Counts what it has taken, and returns all steps so far.
    pub(super) fn count(&mut self) -> u64 {
        let len = (SLOTS_PER_INSTANT * self.instants.len()).next_power_of_two();
        self.slots.clear();
        self.slots.resize(len, 0);
        let (instants, slots, mut sum) = (&mut self.instants[..], &mut self.slots[..], 0);
        for position in 0..instants.len() {
            let Instant { time, steps } = instants[position];
            let mut slot = scatter(time.time());
            sum += loop {
                let Some(other) = slots[slot & (len - 1)].checked_sub(1) else {
                    slots[slot & (len - 1)] = position as u32 + 1;
                    break steps;
                };
                let other = &mut instants[other as usize];
                if other.time == time {
                    let more = steps.saturating_sub(other.steps);
                    other.steps += more;
                    break more;
                }
                slot += 1;
            };
        }
        self.instants.clear();
        self.steps += sum;
        self.steps
    }
}
