use std::fmt;

use super::Estimate;
use super::design::Design;
use super::replication::Measured;

/// What every replication of an [`Experiment`](super::Experiment) recorded, and which failed.
///
/// ```
/// use devs_runtime::experiments::Experiment;
///
/// let results = Experiment::new().replications(3).run(|(), replication| {
///     if replication.index() == 1 {
///         return Err("out of luck".into());
///     }
///     replication.record("index", replication.index() as f64);
///     Ok(())
/// })?;
/// assert_eq!(results.values(0, "index"), [0.0, 2.0]);
/// assert_eq!(results.failures()[0].message, "out of luck");
/// # Ok::<(), devs_runtime::experiments::ExperimentError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Results {
    pub(super) design: Design,
    /// By the number of the job.
    pub(super) measured: Vec<Measured>,
    measures: Vec<String>,
    failures: Vec<Failure>,
}

/// A replication that returned an error or panicked. None of its values count.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// The index of the point.
    pub point: usize,
    /// The index of the replication.
    pub replication: usize,
    /// Its [seed](super::Replication::seed), with which to run it again unless it used the
    /// [common one](super::Replication::common_seed).
    pub seed: u64,
    /// The text of the error or panic.
    pub message: String,
    parameters: String,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { point, replication, seed, message, parameters } = self;
        write!(f, "replication {replication} of point {point} ({parameters}seed {seed}): {message}")
    }
}

impl std::error::Error for Failure {}

impl Failure {
    fn new(design: &Design, number: usize, message: &str) -> Self {
        let job = design.job(number);
        let parameters = design.parameters.iter();
        Self {
            point: job.point,
            replication: job.replication,
            seed: design.seed_of(job),
            message: message.into(),
            parameters: parameters
                .map(|parameter| format!("{} {}, ", parameter.name, parameter.values[job.point]))
                .collect(),
        }
    }
}

pub(super) fn value_of(measured: &Measured, measure: &str) -> Option<f64> {
    measured.iter().flatten().find(|(name, _)| name == measure).map(|&(_, value)| value)
}

impl Results {
    pub(crate) fn new(design: Design, measured: Vec<Measured>) -> Self {
        let mut measures = Vec::new();
        for (name, _) in measured.iter().flatten().flatten() {
            if !measures.contains(name) {
                measures.push(name.clone());
            }
        }
        let failures = (0..)
            .zip(&measured)
            .filter_map(|(job, entry)| Some(Failure::new(&design, job, entry.as_ref().err()?)))
            .collect();
        Self { design, measured, measures, failures }
    }

    /// The names of the measures, in the order of their first use.
    #[must_use]
    pub fn measures(&self) -> &[String] {
        &self.measures
    }

    /// The replications that failed, by point and then by index.
    #[must_use]
    pub fn failures(&self) -> &[Failure] {
        &self.failures
    }

    /// The values of `measure` at `point`, in the order of the replications that recorded it.
    #[must_use]
    pub fn values(&self, point: usize, measure: &str) -> Vec<f64> {
        self.at(point).iter().filter_map(|measured| value_of(measured, measure)).collect()
    }

    /// The mean of `measure` at `point`, or `None` if no replication there recorded it.
    #[must_use]
    pub fn estimate(&self, point: usize, measure: &str) -> Option<Estimate> {
        self.estimate_from(self.values(point, measure))
    }

    /// The mean of `measure` at `point` less that at `baseline`, from the pairs of replications
    /// with one index. It is `None` if there is no such pair.
    #[must_use]
    pub fn difference(&self, point: usize, baseline: usize, measure: &str) -> Option<Estimate> {
        let pairs = self.at(point).iter().zip(self.at(baseline));
        let differences =
            pairs.filter_map(|(a, b)| Some(value_of(a, measure)? - value_of(b, measure)?));
        self.estimate_from(differences.collect())
    }

    pub(super) fn at(&self, point: usize) -> &[Measured] {
        self.measured.chunks(self.design.replications).nth(point).unwrap_or_default()
    }

    fn estimate_from(&self, values: Vec<f64>) -> Option<Estimate> {
        (!values.is_empty()).then(|| Estimate::of(values, self.design.confidence))
    }
}
