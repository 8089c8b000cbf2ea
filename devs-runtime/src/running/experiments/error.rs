use std::fmt;

use crate::{Cause, ParameterError};

/// Why an experiment as a whole could not run. A replication that fails is a
/// [`Failure`](super::Failure) among the results instead.
///
/// ```
/// use devs_runtime::experiments::Experiment;
///
/// let error = Experiment::new().confidence(95.0).run(|(), _| Ok(())).unwrap_err();
/// assert_eq!(error.to_string(), "`confidence` must be between 0 and 1, but it is 95.0");
/// ```
#[non_exhaustive]
pub enum ExperimentError {
    /// A setting is invalid.
    Setting(ParameterError),
    /// Threads could not be started, or another process failed.
    Environment(Cause),
}

impl From<ParameterError> for ExperimentError {
    fn from(error: ParameterError) -> Self {
        Self::Setting(error)
    }
}

impl fmt::Display for ExperimentError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Setting(error) => error.fmt(f),
            Self::Environment(cause) => write!(f, "the experiment cannot run: {cause}"),
        }
    }
}

/// The same sentence as `Display`, since `unwrap` and a `main` that returns an error print this.
impl fmt::Debug for ExperimentError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for ExperimentError {}
