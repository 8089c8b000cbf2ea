//! How far a run that is under way may have come.

use std::time::{Duration, Instant};

pub(super) struct Pace {
    /// Where the run pauses.
    pub(super) until: f64,
    speed: Option<f64>,
    started: Instant,
    start_time: f64,
}

impl Pace {
    pub(super) fn new(now: f64, until: f64, speed: Option<f64>) -> Self {
        Self { until, speed, started: Instant::now(), start_time: now }
    }

    /// The latest time whose events are due.
    pub(super) fn due(&self) -> f64 {
        let passed =
            self.speed.map_or(f64::INFINITY, |speed| speed * self.started.elapsed().as_secs_f64());
        self.until.min(self.start_time + passed)
    }

    /// How long it is until `time` is due, if that can be told.
    pub(super) fn wait_for(&self, time: f64) -> Option<Duration> {
        Duration::try_from_secs_f64((time.min(self.until) - self.due()).max(0.0) / self.speed?).ok()
    }
}
