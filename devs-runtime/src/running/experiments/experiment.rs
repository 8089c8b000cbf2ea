use std::fmt::{self, Display};
use std::sync::{Mutex, PoisonError};

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use super::design::{Design, Parameter};
use super::progress::{Ledger, Listener};
use super::replication::{Measured, replicate};
use super::{ExperimentError, Progress, Replication, Results};
use crate::Cause;
use crate::library::parameter::{Checked, at_least_one};

/// Replications of each point `P` of a sweep. See the [module](super) for an example.
///
/// The defaults are 10 replications, the seed 0, no warm-up, intervals at 95% and all cores.
#[must_use]
pub struct Experiment<P = ()> {
    points: Vec<P>,
    pub(crate) design: Design,
    threads: Option<usize>,
    listener: Option<Box<Listener>>,
}

impl Experiment {
    /// Replications of one configuration, which is point 0.
    pub fn new() -> Self {
        Self::sweep([()])
    }
}

impl Default for Experiment {
    fn default() -> Self {
        Self::new()
    }
}

impl<P> Experiment<P> {
    /// Replications of each of the `points`, which results know by their index.
    pub fn sweep(points: impl IntoIterator<Item = P>) -> Self {
        let points: Vec<P> = points.into_iter().collect();
        let design = Design {
            points: points.len(),
            replications: 10,
            seed: 0,
            warm_up: 0.0,
            duration: None,
            confidence: 0.95,
            parameters: Vec::new(),
        };
        Self { points, design, threads: None, listener: None }
    }

    /// Adds a column that describes the points, in CSV output and in failures.
    pub fn parameter<T: Display>(mut self, name: &str, value: impl Fn(&P) -> T) -> Self {
        let values = self.points.iter().map(|point| value(point).to_string()).collect();
        self.design.parameters.push(Parameter { name: name.into(), values });
        self
    }

    /// How often each point is run. Raising it leaves the earlier replications as they were.
    pub fn replications(mut self, replications: usize) -> Self {
        self.design.replications = replications;
        self
    }

    /// The seed from which those of all replications are derived.
    pub fn seed(mut self, seed: u64) -> Self {
        self.design.seed = seed;
        self
    }

    /// The simulation time to leave out at the start of each replication. It takes effect through
    /// [`Replication::record_rates`], or a model that is given [`Replication::warm_up`].
    pub fn warm_up(mut self, warm_up: f64) -> Self {
        self.design.warm_up = warm_up;
        self
    }

    /// The simulation time to measure for, after the warm-up. See [`Replication::end`].
    pub fn duration(mut self, duration: f64) -> Self {
        self.design.duration = Some(duration);
        self
    }

    /// The level of the confidence intervals, between 0 and 1.
    pub fn confidence(mut self, confidence: f64) -> Self {
        self.design.confidence = confidence;
        self
    }

    /// Runs on this many threads of its own, instead of rayon's pool.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Calls `listener` after each replication, one call at a time.
    pub fn on_progress(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Box::new(listener)), ..self }
    }

    /// The points, in order.
    #[must_use]
    pub fn points(&self) -> &[P] {
        &self.points
    }

    pub(crate) fn check(&self) -> Checked {
        self.threads.map_or(Ok(()), |threads| at_least_one("threads", threads))?;
        self.design.check()
    }

    pub(crate) fn ledger(&self) -> Ledger<'_> {
        Ledger::new(self.design.jobs(), self.listener.as_deref())
    }
}

impl<P: Sync> Experiment<P> {
    /// Calls `work` for each replication of each point. The models that it builds stay on its
    /// thread, so they need not be `Send`.
    ///
    /// If `work` returns an error or panics, that replication is listed in [`Results::failures`]
    /// and the others go on.
    ///
    /// # Errors
    ///
    /// If a setting is invalid, or the threads cannot be started.
    pub fn run(
        &self,
        work: impl Fn(&P, &mut Replication<'_>) -> Result<(), Cause> + Sync,
    ) -> Result<Results, ExperimentError> {
        self.check()?;
        let ledger = Mutex::new(self.ledger());
        self.spread(0..self.design.jobs(), |job| {
            let measured = self.measure(job, &work);
            ledger.lock().unwrap_or_else(PoisonError::into_inner).enter(job, measured);
        })?;
        let ledger = ledger.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok(Results::new(self.design.clone(), ledger.close()))
    }

    pub(crate) fn measure(
        &self,
        job: usize,
        work: impl Fn(&P, &mut Replication<'_>) -> Result<(), Cause>,
    ) -> Measured {
        let job = self.design.job(job);
        replicate(&self.design, job, |replication| work(&self.points[job.point], replication))
    }

    /// Each thread takes the next job when it is free, since replications differ in length.
    pub(crate) fn spread(
        &self,
        jobs: impl Iterator<Item = usize> + Send,
        each: impl Fn(usize) + Sync,
    ) -> Result<(), ExperimentError> {
        let all = || jobs.par_bridge().for_each(&each);
        match self.threads {
            None => all(),
            Some(threads) => ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .map_err(|error| ExperimentError::Environment(error.into()))?
                .install(all),
        }
        Ok(())
    }
}

impl<P> fmt::Debug for Experiment<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Experiment").field("design", &self.design).finish_non_exhaustive()
    }
}
