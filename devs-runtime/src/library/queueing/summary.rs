use super::Tally;

/// What a [`Transducer`](super::Transducer) has measured since its warm-up.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Summary {
    /// For how long it measured.
    pub duration: f64,
    /// How many jobs entered the system.
    pub arrived: u64,
    /// How many left it unfinished.
    pub dropped: u64,
    /// The time from arrival to completion, of each job that was completed.
    pub turnaround: Tally,
    /// The time-weighted mean number of jobs in the system. It is NaN while `duration` is zero.
    pub mean_population: f64,
}

impl Summary {
    /// How many jobs were completed.
    #[must_use]
    pub fn completed(&self) -> u64 {
        self.turnaround.count()
    }

    /// Completed jobs per unit of time.
    #[must_use]
    pub fn throughput(&self) -> f64 {
        self.completed() as f64 / self.duration
    }
}

/// The part of a summary that grows with each job.
#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Counts {
    pub(super) arrived: u64,
    pub(super) dropped: u64,
    pub(super) turnaround: Tally,
}

/// A second set of counts, which a trace need not show.
#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub(super) struct Early(pub(super) Option<Counts>);

impl std::fmt::Debug for Early {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("..")
    }
}
