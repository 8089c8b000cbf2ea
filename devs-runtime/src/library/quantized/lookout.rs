//! Finds when a function of straight lines leaves its tangent, by trying it at later times.
//!
//! An estimate from the curvature would be infinite at a point of inflection, and blind to a jump.

use super::Segment;
use super::signal::Line;
use crate::library::blocks::Operands;

/// Between probes, an operand moves by at most this share of the range that it has covered.
const SHARE_OF_RANGE: f64 = 0.99e-4;
/// An operand that only wavers by its quantum has a small range, and covers it at every step.
const SHARE_OF_SLACK: f64 = 0.099;
/// These two give a start to an operand that has covered no range yet.
const SHARE_OF_VALUE: f64 = 1e-10;
const LEAST_MOVE: f64 = 1e-19;
/// A tangent that holds for this long holds for ever.
const LONGEST_LIFE: f64 = 1e30;
/// The probes that are made with one spacing.
const BURST: u32 = 16;
/// The bursts of each look ahead. The first are short, since input may void them. A long quiet
/// earns a look to the very end, so that a run with nothing left to happen can finish.
const LOOKS: [u32; 5] = [1, 8, 64, 1024, u32::MAX];

/// The values that an operand has had.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Range {
    low: f64,
    high: f64,
}

impl Range {
    const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };

    /// This range, with all of `line` up to `time`.
    fn with(self, line: &Line, time: f64) -> Self {
        let (start, end) = (line.segment.value, line.at(time).value);
        Self { low: self.low.min(start).min(end), high: self.high.max(start).max(end) }
    }
}

#[derive(Clone, Copy)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Renewal {
    time: f64,
    /// The time since the one before.
    gap: f64,
}

#[derive(Clone, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Lookout {
    /// The user's own limit on the time between probes.
    pub(super) shortest_feature: Option<f64>,
    ranges: Vec<Range>,
    /// The last time that the function left a tangent without any input.
    renewal: Option<Renewal>,
    pub(super) sent_at: f64,
    holds_until: f64,
    /// The looks taken since then; zero once the end of the tangent is found.
    looks: usize,
}

/// The ranges would make a trace grow with the number of operands.
impl std::fmt::Debug for Lookout {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Lookout").finish_non_exhaustive()
    }
}

impl Lookout {
    pub(super) fn forget(&mut self) {
        *self = Self { shortest_feature: self.shortest_feature, ..Self::default() };
    }

    /// Notes where the operands have been, before input replaces them.
    pub(super) fn remember(&mut self, operands: &Operands<Line>, now: f64) {
        self.ranges.resize(operands.len(), Range::EMPTY);
        for (index, range) in self.ranges.iter_mut().enumerate() {
            if let Some(line) = operands.get(index).filter(|line| line.since < now) {
                *range = range.with(line, now);
            }
        }
    }

    pub(super) fn is_looking(&self) -> bool {
        self.looks > 0
    }

    pub(super) fn note_renewal(&mut self, now: f64) {
        let previous = self.renewal.map_or(self.sent_at, |renewal| renewal.time);
        self.renewal = Some(Renewal { time: now, gap: now - previous });
    }

    pub(super) fn note_sent(&mut self, now: f64) {
        (self.sent_at, self.holds_until, self.looks) = (now, now, 0);
    }

    /// When the block must wake, to look again or to send. `error` tells how far the tangent is
    /// off at a time, in units of the tolerance.
    pub(super) fn look(&mut self, operands: &Operands<Line>, error: impl Fn(f64) -> f64) -> f64 {
        let last = LOOKS.len() - if self.shortest_feature.is_some() { 2 } else { 1 };
        for _ in 0..LOOKS[self.looks.min(last)] {
            let spacing = self.spacing(operands);
            if spacing == f64::INFINITY || self.holds_until - self.sent_at >= LONGEST_LIFE {
                return f64::INFINITY;
            }
            for _ in 0..BURST {
                let time = (self.holds_until + spacing).max(self.holds_until.next_up());
                if error(time) > 1.0 {
                    self.looks = 0;
                    return end_of_tangent(self.holds_until, time, error);
                }
                self.holds_until = time;
            }
        }
        self.looks += 1;
        self.holds_until
    }

    /// The time to the next probe; infinite if no operand moves.
    fn spacing(&self, operands: &Operands<Line>) -> f64 {
        let time = self.holds_until;
        let lines = operands.all().into_iter().flatten().enumerate();
        let by_operands = lines
            .filter(|(_, line)| line.segment.slope != 0.0)
            .map(|(index, line)| {
                let Segment { value, slope, slack } = line.segment;
                let range = self.ranges.get(index).unwrap_or(&Range::EMPTY).with(line, time);
                let least = LEAST_MOVE.max(SHARE_OF_VALUE * value.abs());
                let stride =
                    (SHARE_OF_RANGE * (range.high - range.low)).max(SHARE_OF_SLACK * slack);
                (stride.max(least) / slope.abs()).min(LONGEST_LIFE)
            })
            .fold(f64::INFINITY, f64::min);
        match (self.shortest_feature, self.renewal) {
            _ if by_operands == f64::INFINITY => f64::INFINITY,
            (Some(duration), _) => 0.99 * duration,
            // What has just happened may happen again, however wide the range has grown.
            (None, Some(last)) => {
                by_operands.min((last.gap / 4.0).max(SHARE_OF_RANGE * (time - last.time)))
            }
            (None, None) => by_operands,
        }
    }
}

/// A time for the next tangent, given that this one `holds` at one time and `fails` at a later:
/// on a curve when half of the tolerance or more is used up, and at a jump just after it.
fn end_of_tangent(mut holds: f64, mut fails: f64, error: impl Fn(f64) -> f64) -> f64 {
    loop {
        let middle = holds.midpoint(fails);
        if middle <= holds || middle >= fails {
            return fails;
        }
        match error(middle) {
            share if share > 1.0 => fails = middle,
            share if share >= 0.5 => return middle,
            _ => holds = middle,
        }
    }
}
