use super::design::{Design, Job};
use crate::running::panics;
use crate::{Cause, Driver, Simulate, Simulation};

/// The name and value of each measure that a replication recorded, or why it failed.
pub(crate) type Measured = Result<Vec<(String, f64)>, String>;

/// One run within an [`Experiment`](super::Experiment): its seed, and the numbers that it records.
///
/// ```
/// use devs_runtime::experiments::Experiment;
///
/// let results = Experiment::new().replications(1000).run(|(), replication| {
///     replication.record("heads", (replication.seed() % 2) as f64);
///     Ok(())
/// })?;
/// assert!((results.estimate(0, "heads").unwrap().mean - 0.5).abs() < 0.06);
/// # Ok::<(), devs_runtime::experiments::ExperimentError>(())
/// ```
#[derive(Debug)]
pub struct Replication<'a> {
    design: &'a Design,
    job: Job,
    values: Vec<(String, f64)>,
}

impl Replication<'_> {
    /// The index of the point in the sweep.
    #[must_use]
    pub fn point(&self) -> usize {
        self.job.point
    }

    /// Which replication of that point this is, from zero.
    #[must_use]
    pub fn index(&self) -> usize {
        self.job.replication
    }

    /// A seed for this run alone, from the experiment's seed and the two indices. It is the same
    /// on every platform and in every release.
    #[must_use]
    pub fn seed(&self) -> u64 {
        self.design.seed_of(self.job)
    }

    /// A seed that this replication shares with its namesakes at all other points, so that they
    /// face the same random numbers. That sharpens a [difference](super::Results::difference).
    #[must_use]
    pub fn common_seed(&self) -> u64 {
        self.design.common_seed_of(self.job)
    }

    /// The experiment's [warm-up](super::Experiment::warm_up), to hand to a model that measures.
    #[must_use]
    pub fn warm_up(&self) -> f64 {
        self.design.warm_up
    }

    /// The warm-up plus the experiment's [duration](super::Experiment::duration), or infinity if
    /// it has none.
    #[must_use]
    pub fn end(&self) -> f64 {
        self.warm_up() + self.design.duration.unwrap_or(f64::INFINITY)
    }

    /// Records the `value` of a `measure`. The replication fails if the value is not finite, or
    /// if it records a measure twice.
    pub fn record(&mut self, measure: impl Into<String>, value: f64) {
        self.values.push((measure.into(), value));
    }

    /// Runs `sim` through the warm-up and the duration, and records how fast each of the model's
    /// `totals` grew after the warm-up, per unit of time.
    ///
    /// A count of jobs gives a throughput, and an area under a level gives the level's mean. That
    /// leaves out the warm-up for a model that knows of none.
    ///
    /// # Errors
    ///
    /// If the run fails, or the experiment has no duration.
    pub fn record_rates<M: Simulate, D: Driver<M>, const N: usize>(
        &mut self,
        sim: &mut Simulation<M, D>,
        totals: impl Fn(&M) -> [(&'static str, f64); N],
    ) -> Result<(), Cause> {
        let duration = self.design.duration.ok_or("`record_rates` needs `Experiment::duration`")?;
        sim.run_until(sim.now() + self.warm_up())?;
        let before = totals(sim.model());
        sim.run_until(sim.now() + duration)?;
        for ((measure, after), (_, before)) in totals(sim.model()).into_iter().zip(before) {
            self.record(measure, (after - before) / duration);
        }
        Ok(())
    }

    fn into_values(self) -> Measured {
        for (position, (measure, value)) in self.values.iter().enumerate() {
            if !value.is_finite() {
                return Err(format!("the measure `{measure}` must be finite, but it is {value}"));
            }
            if self.values[..position].iter().any(|(earlier, _)| earlier == measure) {
                return Err(format!("the measure `{measure}` was recorded twice"));
            }
        }
        Ok(self.values)
    }
}

pub(super) fn replicate(
    design: &Design,
    job: Job,
    work: impl FnOnce(&mut Replication<'_>) -> Result<(), Cause>,
) -> Measured {
    let mut replication = Replication { design, job, values: Vec::new() };
    panics::catch(|| work(&mut replication), |payload| panics::describe(&*payload))?
        .map_err(|cause| cause.to_string())?;
    replication.into_values()
}
