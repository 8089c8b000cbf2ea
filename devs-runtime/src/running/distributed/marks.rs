//! The time and turn of a step, and their short form in a letter.
//!
//! The times of one window have their leading bytes in common, and most turns are the first. A
//! letter leaves those bytes out, since MPI sends a short one at once, and a long one only on request.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Mark {
    pub(super) time: f64,
    pub(super) turn: u64,
}

const WORD: usize = size_of::<u64>();

/// How the marks of one letter are written: by the low bytes in which they differ from `base`.
#[derive(Clone, Copy)]
pub(super) struct Packing {
    base: u64,
    time_len: usize,
    turn_len: usize,
}

impl Packing {
    /// Marks are read and written in whole words, so this many bytes must follow the last.
    pub(super) const SLACK: usize = WORD;

    /// The shortest for any of `marks`, if there are some.
    pub(super) fn of(marks: &[Mark]) -> Option<Self> {
        let base = marks.first()?.time.to_bits();
        let (times, turns) = marks.iter().fold((1, 0), |(times, turns), mark| {
            (times | (mark.time.to_bits() ^ base), turns | (mark.turn ^ 1))
        });
        let len = |bits: u64| WORD - bits.leading_zeros() as usize / 8;
        Some(Self { base, time_len: len(times), turn_len: len(turns) })
    }

    /// The bytes of one mark.
    pub(super) fn width(self) -> usize {
        self.time_len + self.turn_len
    }

    pub(super) fn announce(self, letter: &mut Vec<u8>) {
        letter.extend(self.base.to_le_bytes());
        letter.extend([self.time_len as u8, self.turn_len as u8]);
    }

    #[inline]
    pub(super) fn write(self, Mark { time, turn }: Mark, place: &mut [u8]) {
        place[..WORD].copy_from_slice(&(time.to_bits() ^ self.base).to_le_bytes());
        place[self.time_len..][..WORD].copy_from_slice(&(turn ^ 1).to_le_bytes());
    }

    /// Adds to `marks` those in `bytes`: an announcement, the marks and the slack, or else nothing.
    pub(super) fn read(bytes: &[u8], marks: &mut Vec<Mark>) {
        let Some((&base, [time_len, turn_len, body @ ..])) = bytes.split_first_chunk() else {
            return;
        };
        let (time_len, turn_len) = (usize::from(*time_len), usize::from(*turn_len));
        let mask = |len: usize| !u64::MAX.unbounded_shl(8 * len as u32);
        let (base, time_mask, turn_mask) =
            (u64::from_le_bytes(base), mask(time_len), mask(turn_len));
        let word =
            |at: usize| u64::from_le_bytes(*body[at..].first_chunk().expect("there is slack"));
        marks.extend((0..body.len() - Self::SLACK).step_by(time_len + turn_len).map(|at| Mark {
            time: f64::from_bits((word(at) & time_mask) ^ base),
            turn: (word(at + time_len) & turn_mask) ^ 1,
        }));
    }
}
