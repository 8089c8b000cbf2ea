use std::fmt;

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
