//! Counts the steps of ranks that run apart as one process would, in which they share any step
//! that has the same time and turn.
//!
//! No rank could keep up with the steps of all. So each step has a *home*, by a hash of its time,
//! and every swap of a reduction takes it one bit closer. There it meets its equals.

use std::hint::select_unpredictable;
use std::mem;

use super::marks::{Mark, Packing};
use crate::running::lookahead::scatter;

#[derive(Default)]
pub(super) struct Census {
    /// The steps that this rank has taken since the last meeting.
    fresh: Vec<Mark>,
    /// In rising order, each once. Another rank may yet take them too.
    open: Vec<Mark>,
    spare: Vec<Mark>,
    /// How many steps with their home here are over.
    pub(super) closed: u64,
}

impl Census {
    #[inline]
    pub(super) fn note(&mut self, time: f64, turn: u64) {
        self.fresh.push(Mark { time, turn });
    }

    pub(super) fn fresh(&self) -> usize {
        self.fresh.len()
    }

    /// Unites the fresh steps with the open ones.
    pub(super) fn admit(&mut self) {
        if self.open.is_empty() {
            return mem::swap(&mut self.open, &mut self.fresh);
        }
        let (ours, theirs, united) = (&self.open[..], &self.fresh[..], &mut self.spare);
        united.resize(ours.len() + theirs.len(), Mark::default());
        let (mut a, mut b, mut len) = (0, 0, 0);
        while let (Some(left), Some(right)) = (ours.get(a), theirs.get(b)) {
            // Which list is next is unpredictable, so only a tie in time is a branch.
            if left.time == right.time {
                united[len] = *if left.turn < right.turn { left } else { right };
                a += usize::from(left.turn <= right.turn);
                b += usize::from(right.turn <= left.turn);
            } else {
                let is_left = left.time < right.time;
                united[len] = *select_unpredictable(is_left, left, right);
                (a, b) = (a + usize::from(is_left), b + usize::from(!is_left));
            }
            len += 1;
        }
        united.truncate(len);
        united.extend_from_slice(&ours[a..]);
        united.extend_from_slice(&theirs[b..]);
        mem::swap(&mut self.open, &mut self.spare);
        self.fresh.clear();
    }

    /// Moves to the end of `letter` the open steps with a home that `leaves`.
    pub(super) fn hand_over(&mut self, letter: &mut Vec<u8>, leaves: impl Fn(usize) -> bool) {
        let Some(packing) = Packing::of(&self.open) else { return };
        packing.announce(letter);
        let (mut end, mut kept, width) = (letter.len(), 0, packing.width());
        letter.resize(end + self.open.len() * width + Packing::SLACK, 0);
        // Each is written to both places and counted in one, again to spare a branch.
        for position in 0..self.open.len() {
            let mark = self.open[position];
            self.open[kept] = mark;
            packing.write(mark, &mut letter[end..]);
            let leaves = usize::from(leaves(scatter(mark.time)));
            (end, kept) = (end + leaves * width, kept + 1 - leaves);
        }
        letter.truncate(end + Packing::SLACK);
        self.open.truncate(kept);
    }

    pub(super) fn take_over(&mut self, bytes: &[u8]) {
        Packing::read(bytes, &mut self.fresh);
        if !bytes.is_empty() {
            self.admit();
        }
    }

    /// The latest turn that any rank has taken at `time` if its home is here, or else zero.
    pub(super) fn turn_at(&self, time: f64) -> u64 {
        self.open.iter().rfind(|mark| mark.time == time).map_or(0, |mark| mark.turn)
    }

    /// Counts the steps before `time`, which no rank has yet to reach.
    pub(super) fn close(&mut self, time: f64) {
        let over = self.open.partition_point(|mark| mark.time < time);
        self.closed += self.open.drain(..over).len() as u64;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn steps_arrive_as_they_were_handed_over(
            base in -1e3..1e3_f64,
            (span, most_turns) in (-20..300_i32, 0..64_u32),
            steps in prop::collection::vec((0.0..1.0_f64, any::<u64>()), 0..30),
        ) {
            let mark = |(offset, turn): (f64, u64)| Mark {
                time: base + offset * 10_f64.powi(span),
                turn: turn % (1 << most_turns) + 1,
            };
            let open: Vec<_> = steps.into_iter().map(mark).collect();
            let leaves = |home: usize| home.is_multiple_of(2);
            let (left, kept): (Vec<Mark>, Vec<Mark>) =
                open.iter().partition(|mark| leaves(scatter(mark.time)));
            let (mut sender, mut receiver) = (Census { open, ..Census::default() }, Census::default());
            let mut letter = Vec::new();
            sender.hand_over(&mut letter, leaves);
            receiver.take_over(&letter);
            prop_assert_eq!((sender.open, receiver.open), (kept, left));
        }
    }
}
