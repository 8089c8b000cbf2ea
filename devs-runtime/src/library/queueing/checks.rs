use crate::library::parameter::{Checked, require};

/// For things that each take memory, so that a count that stands for "no limit" is refused.
pub(super) fn up_to_a_million(name: &'static str, count: usize) -> Checked {
    require((1..=1_000_000).contains(&count), name, "from 1 to a million", count)
}

#[inline(always)]
pub(super) fn may_be_infinite(name: &'static str, duration: f64) -> Checked {
    require(duration >= 0.0, name, "zero or more", duration)
}
