use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

/// What a run does about a step that starts later than the
/// [tolerance](super::RealTime::tolerance) allows. No policy skips a step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum WhenLate {
    /// Runs without waiting until it is back on schedule.
    #[default]
    CatchUp,
    /// Moves the rest of the schedule back by the delay, so that later intervals keep their length.
    Slip,
    /// Returns [`Error::Environment`](crate::Error::Environment) with a [`MissedDeadline`], before
    /// the late step. A later call goes on from there.
    Fail,
}

/// The cause of the error under [`WhenLate::Fail`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MissedDeadline {
    /// The simulation time of the step.
    pub time: f64,
    /// How late it was, by the clock.
    pub late_by: Duration,
    /// How late it was allowed to be.
    pub tolerance: Duration,
}

impl fmt::Display for MissedDeadline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { time, late_by, tolerance } = self;
        write!(f, "the step at {time} is {late_by:?} late, and the tolerance is {tolerance:?}")
    }
}

impl std::error::Error for MissedDeadline {}

/// How long after their time the steps began, by the clock. Steps at one time count once.
///
/// Its size is bounded, however long the run. `Display` gives a summary in one line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lateness {
    count: u64,
    missed: u64,
    total: Duration,
    max: Duration,
    /// Counts by nanoseconds, rounded up to `SIGNIFICANT_BITS`.
    histogram: BTreeMap<u64, u64>,
}

/// Enough for an error below 1%.
const SIGNIFICANT_BITS: u32 = 8;

impl Lateness {
    /// How many deadlines there were, with the times of input among them.
    #[must_use]
    pub fn count(&self) -> u64 {
        self.count
    }

    /// How many were later than the tolerance allows.
    #[must_use]
    pub fn missed(&self) -> u64 {
        self.missed
    }

    /// The mean, or zero before the first step.
    #[must_use]
    pub fn mean(&self) -> Duration {
        self.total.div_f64(self.count.max(1) as f64)
    }

    /// The worst, or zero before the first step.
    #[must_use]
    pub fn max(&self) -> Duration {
        self.max
    }

    /// The lateness that `share` of the deadlines stayed within, at most 1% too high: 0.5 gives
    /// the median. It is zero before the first step.
    ///
    /// # Panics
    ///
    /// If `share` is not from 0 to 1.
    #[must_use]
    pub fn quantile(&self, share: f64) -> Duration {
        assert!((0.0..=1.0).contains(&share), "a share must be from 0 to 1, but it is {share}");
        let rank = (share * self.count as f64).ceil() as u64;
        let mut seen = 0;
        let bucket = self.histogram.iter().find(|&(_, count)| {
            seen += count;
            seen >= rank
        });
        bucket.map_or(self.max, |(&nanos, _)| Duration::from_nanos(nanos).min(self.max))
    }

    pub(super) fn record(&mut self, late_by: Duration, missed: bool) {
        self.count += 1;
        self.missed += u64::from(missed);
        self.total = self.total.saturating_add(late_by);
        self.max = self.max.max(late_by);
        let nanos = u64::try_from(late_by.as_nanos()).unwrap_or(u64::MAX);
        let width = 1 << (u64::BITS - nanos.leading_zeros()).saturating_sub(SIGNIFICANT_BITS);
        let bucket = nanos.checked_next_multiple_of(width).unwrap_or(u64::MAX);
        *self.histogram.entry(bucket).or_default() += 1;
    }
}

impl fmt::Display for Lateness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} of {} deadlines missed; lateness: median {:.1?}, 99th percentile {:.1?}, worst {:.1?}",
            self.missed,
            self.count,
            self.quantile(0.5),
            self.quantile(0.99),
            self.max,
        )
    }
}
