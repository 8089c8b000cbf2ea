//! The seam for learning that users' code has looked at the time.

/// What was looked at.
#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only a listener reads the fields")]
pub(crate) enum Reading {
    /// An absolute time was read or given.
    Clock,
    /// The time from the last transition, which was at `since`, to `now`.
    Elapsed { since: f64, now: f64 },
    /// The time to the deadline.
    Sigma(f64),
}

/// Tells a listener of each [`Reading`], and of the type of the model that made it.
///
/// Every call through which a model or a coupling can learn a time must report here, so that code
/// which made no report is known to act alike at any time. A listener cannot change the run. A
/// probe is empty, and a report is no code at all, unless the build asks for `_probe`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Probe {
    #[cfg(feature = "_probe")]
    pub(crate) listener: Option<fn(Reading, Option<&'static str>)>,
}

impl Probe {
    /// `model` is `None` for a coupling.
    #[inline(always)]
    #[cfg_attr(not(feature = "_probe"), expect(unused_variables, reason = "nobody can listen"))]
    pub(crate) fn report(self, reading: Reading, model: Option<&'static str>) {
        #[cfg(feature = "_probe")]
        if let Some(listener) = self.listener {
            listener(reading, model);
        }
    }
}
