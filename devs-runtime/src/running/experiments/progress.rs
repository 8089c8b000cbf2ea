use std::fmt;
use std::time::{Duration, Instant};

use super::replication::Measured;

/// How far an experiment has come. `Display` gives it in one line.
///
/// ```
/// use devs_runtime::experiments::Experiment;
///
/// let experiment = Experiment::new().on_progress(|progress| eprint!("\r{progress}"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The replications that have ended, well or not.
    pub done: usize,
    /// How many of those failed.
    pub failed: usize,
    /// The replications of all points.
    pub total: usize,
    /// The time since the start, by the clock.
    pub elapsed: Duration,
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of {} replications in {:.1?}", self.done, self.total, self.elapsed)?;
        if self.failed > 0 {
            write!(f, ", {} failed", self.failed)?;
        }
        Ok(())
    }
}

pub(super) type Listener = dyn Fn(Progress) + Send + Sync;

/// Files what the jobs measured under their numbers, in whatever order they end.
pub(crate) struct Ledger<'a> {
    entries: Vec<Option<Measured>>,
    progress: Progress,
    start: Instant,
    listener: Option<&'a Listener>,
}

impl<'a> Ledger<'a> {
    pub(super) fn new(total: usize, listener: Option<&'a Listener>) -> Self {
        let progress = Progress { done: 0, failed: 0, total, elapsed: Duration::ZERO };
        Self { entries: vec![None; total], progress, start: Instant::now(), listener }
    }

    pub(crate) fn enter(&mut self, job: usize, measured: Measured) {
        self.progress.done += 1;
        self.progress.failed += usize::from(measured.is_err());
        self.progress.elapsed = self.start.elapsed();
        self.entries[job] = Some(measured);
        if let Some(listener) = self.listener {
            listener(self.progress);
        }
    }

    pub(crate) fn close(self) -> Vec<Measured> {
        self.entries.into_iter().map(|entry| entry.expect("every job has ended")).collect()
    }
}
