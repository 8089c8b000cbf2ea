use std::fmt::{self, Write};

/// The fewest digits that read back as the same time.
pub(crate) struct Time(pub(crate) f64);

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(time) = *self;
        if time == 0.0 || (1e-5..1e16).contains(&time.abs()) {
            write!(f, "{time}")
        } else {
            write!(f, "{time:e}")
        }
    }
}

/// The text of the latest [`Time`]. To find the digits is slow, and many rows share them.
#[derive(Default)]
pub(super) struct LatestTime {
    bits: Option<u64>,
    text: String,
}

impl LatestTime {
    pub(super) fn text(&mut self, time: f64) -> &str {
        if self.bits.replace(time.to_bits()) != self.bits {
            self.text.clear();
            write!(self.text, "{}", Time(time)).expect("a string takes any text");
        }
        &self.text
    }
}
