use std::fmt;

/// A library model was given a value that it cannot work with.
///
/// Constructors never fail, so that they fit in `coupled!`. A model checks its parameters when it
/// starts, and [`Simulation::new`](crate::Simulation::new) returns this as the cause of an
/// [`Error::Model`](crate::Error::Model), which adds the model's path.
///
/// ```
/// # #[cfg(feature = "signals")] {
/// use devs_runtime::signals::Ramp;
/// use devs_runtime::{Error, ParameterError, Simulation};
///
/// let error = Simulation::new(Ramp::new(2.0, 10.0, 2.0, -0.1)).unwrap_err();
/// let Error::Model { cause, .. } = error else { panic!("{error}") };
/// assert_eq!(cause.to_string(), "`sample_time` must be positive and finite, but it is -0.1");
/// assert_eq!(cause.downcast_ref::<ParameterError>().unwrap().name(), "sample_time");
/// # }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParameterError {
    name: &'static str,
    rule: &'static str,
    value: String,
}

impl ParameterError {
    /// `rule` completes the sentence "it must be".
    #[cold]
    pub(crate) fn new(name: &'static str, rule: &'static str, value: impl fmt::Debug) -> Self {
        Self { name, rule, value: format!("{value:?}") }
    }

    /// The parameter at fault.
    #[must_use]
    pub fn name(&self) -> &str {
        self.name
    }
}

impl fmt::Display for ParameterError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` must be {}, but it is {}", self.name, self.rule, self.value)
    }
}

impl std::error::Error for ParameterError {}

pub(crate) type Checked = Result<(), ParameterError>;

pub(crate) fn require(
    holds: bool,
    name: &'static str,
    rule: &'static str,
    value: impl fmt::Debug,
) -> Checked {
    if holds { Ok(()) } else { Err(ParameterError::new(name, rule, value)) }
}

pub(crate) fn finite(name: &'static str, value: f64) -> Checked {
    require(value.is_finite(), name, "finite", value)
}

pub(crate) fn positive(name: &'static str, value: f64) -> Checked {
    require(value > 0.0 && value.is_finite(), name, "positive and finite", value)
}

pub(crate) fn non_negative(name: &'static str, value: f64) -> Checked {
    require(value >= 0.0 && value.is_finite(), name, "zero or more, and finite", value)
}

pub(crate) fn at_least_one(name: &'static str, count: usize) -> Checked {
    require(count > 0, name, "at least 1", count)
}
