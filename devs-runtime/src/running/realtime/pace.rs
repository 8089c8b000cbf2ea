use std::time::Duration;

/// Ties simulation time to the clock. Every deadline is worked out from one anchor, so lateness
/// does not add up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pace {
    pub(crate) moment: Duration,
    /// The simulation time at `moment`.
    pub(crate) time: f64,
    pub(crate) speed: f64,
}

impl Pace {
    pub(crate) fn time_at(self, moment: Duration) -> f64 {
        self.time + moment.saturating_sub(self.moment).as_secs_f64() * self.speed
    }

    /// `None` if no clock will ever get there.
    pub(crate) fn moment_of(self, time: f64) -> Option<Duration> {
        let seconds = (time - self.time).max(0.0) / self.speed;
        self.moment.checked_add(Duration::try_from_secs_f64(seconds).ok()?)
    }
}
