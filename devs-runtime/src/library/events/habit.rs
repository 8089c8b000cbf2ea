//! Tells grouped thousands from fractions by how a column is written.
//!
//! A program that writes two as `2.000` writes 950 as `950.000`. So where `950` stands beside
//! `2.000`, the point most likely groups thousands, though it is the usual decimal mark.

/// What one column has held, while no number has proved the decimal mark.
#[derive(Clone, Default)]
pub(super) struct Habit {
    /// The most digits of a number without a mark.
    plain: usize,
    /// The number like `2.500` that ends in most zeros, as it was written.
    padded: String,
}

fn zeros(digits: &str) -> usize {
    (digits.len() - digits.trim_end_matches('0').len()).min(3)
}

impl Habit {
    pub(super) fn note_plain(&mut self, digits: &str) {
        self.plain = self.plain.max(digits.trim_start_matches('0').len().max(1));
    }

    /// `digits` have one mark, and three digits after it.
    pub(super) fn note_marked(&mut self, digits: &str) {
        if zeros(digits) > zeros(&self.padded) {
            self.padded = digits.into();
        }
    }

    /// Whether a number such as `2.000` stands beside one such as `950`, which nobody types by hand.
    pub(super) fn is_glaring(&self) -> bool {
        (zeros(&self.padded), self.plain) == (3, 3)
    }

    /// A number that may well be thousands. `wants_whole` tells that the column's type is an integer.
    pub(super) fn doubt(&self, wants_whole: bool) -> Option<&str> {
        let is_in_doubt = match (zeros(&self.padded), self.plain) {
            // A file that groups its thousands has no `1500`.
            (0, _) | (_, 4..) => false,
            (3, plain) => plain > 0 || wants_whole,
            // People do type `2` beside `2.500`.
            (_, plain) => plain == 3,
        };
        is_in_doubt.then_some(&self.padded)
    }
}
