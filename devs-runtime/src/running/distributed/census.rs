//! Counts the steps of ranks that run apart as one process would, in which they share any step
//! that has the same time and turn.
//!
//! No rank could keep up with the steps of all. So each step has a *home*, by a hash of its time,
//! and every swap of a reduction takes it one bit closer. There it meets its equals.

use std::mem;

#[derive(Clone, Copy, Default, PartialEq)]
struct Mark {
    time: f64,
    turn: u64,
}

const MARK_LEN: usize = 16;

impl Mark {
    fn home(self) -> usize {
        let bits = (self.time + 0.0).to_bits();
        ((bits ^ bits >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize
    }

    fn to_bytes(self) -> [u8; MARK_LEN] {
        (u128::from(self.turn) << 64 | u128::from(self.time.to_bits())).to_le_bytes()
    }

    fn from_bytes(bytes: &[u8; MARK_LEN]) -> Self {
        let both = u128::from_le_bytes(*bytes);
        Self { time: f64::from_bits(both as u64), turn: (both >> 64) as u64 }
    }
}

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
        let (mut ours, mut theirs) = (&self.open[..], &self.fresh[..]);
        self.spare.clear();
        while let ([left, ..], [right, ..]) = (ours, theirs) {
            // Which list is next is unpredictable, so only a tie in time is a branch.
            let (takes_left, takes_right) = match left.time == right.time {
                false => (left.time < right.time, left.time >= right.time),
                true => (left.turn <= right.turn, right.turn <= left.turn),
            };
            self.spare.push(*if takes_left { left } else { right });
            (ours, theirs) =
                (&ours[usize::from(takes_left)..], &theirs[usize::from(takes_right)..]);
        }
        self.spare.extend_from_slice(ours);
        self.spare.extend_from_slice(theirs);
        mem::swap(&mut self.open, &mut self.spare);
        self.fresh.clear();
    }

    /// Moves to the end of `letter` the open steps with a home that `leaves`.
    pub(super) fn hand_over(&mut self, letter: &mut Vec<u8>, leaves: impl Fn(usize) -> bool) {
        let (mut end, mut kept) = (letter.len(), 0);
        letter.resize(end + self.open.len() * MARK_LEN, 0);
        // Each is written to both places and counted in one, again to spare a branch.
        for position in 0..self.open.len() {
            let mark = self.open[position];
            self.open[kept] = mark;
            letter[end..][..MARK_LEN].copy_from_slice(&mark.to_bytes());
            let leaves = usize::from(leaves(mark.home()));
            (end, kept) = (end + leaves * MARK_LEN, kept + 1 - leaves);
        }
        letter.truncate(end);
        self.open.truncate(kept);
    }

    pub(super) fn take_over(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.fresh.extend(bytes.as_chunks().0.iter().map(Mark::from_bytes));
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
