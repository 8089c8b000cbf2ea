//! The calls into an FMU's binary, alike for both versions of FMI.

use fmi::fmi2::Fmi2Error;
use fmi::fmi2::instance::{self as two, CoSimulation as _};
use fmi::fmi3::{CoSimulation as _, Common as _, Fmi3Error, Fmi3Model, instance as three};
use fmi::traits::FmiInstance;

use super::archive::Import;

/// A status other than success.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Discard,
    Error,
    Fatal,
}

macro_rules! status_from {
    ($($error:ident),*) => {$(
        impl From<$error> for Status {
            fn from(error: $error) -> Self {
                match error {
                    $error::Discard => Self::Discard,
                    $error::Fatal => Self::Fatal,
                    _ => Self::Error,
                }
            }
        }
    )*};
}

status_from!(Fmi2Error, Fmi3Error);

/// How a step went that did not fail.
pub(super) enum Stepped {
    Whole,
    /// The FMU has ended its run.
    Last,
}

pub(super) enum Native {
    Two(Box<two::InstanceCS>),
    Three { instance: Box<three::InstanceCS>, binary_buffer: Vec<u8> },
}

/// Makes a call that has one name in both versions.
macro_rules! either {
    ($native:ident.$call:ident($($argument:expr),*)) => {
        match $native {
            Self::Two(instance) => done(FmiInstance::$call(&mut **instance, $($argument),*)),
            Self::Three { instance, .. } => done(FmiInstance::$call(&mut **instance, $($argument),*)),
        }
    };
}

impl Native {
    /// With its log off, an FMU need not say why it fails. But the `fmi` crate crashes on a message
    /// without a category. So the log stays off in an FMU that declares no categories, and in FMI 2,
    /// where pythonfmu sends such messages, [`log_trouble`](Self::log_trouble) names those we want.
    pub(super) fn instantiate(import: &Import, name: &str, categories: &[String]) -> Option<Self> {
        let (visible, event_mode, early_return) = (false, false, false);
        Some(match import {
            Import::Two(import) => {
                Self::Two(import.instantiate_cs(name, visible, false).ok()?.into())
            }
            Import::Three(import) => {
                let logging = !categories.is_empty();
                let instance =
                    import.instantiate_cs(name, visible, logging, event_mode, early_return, &[]);
                Self::Three { instance: instance.ok()?.into(), binary_buffer: Vec::new() }
            }
        })
    }

    pub(super) fn log_trouble(&mut self, declared: &[String]) -> Result<(), Status> {
        let mut wanted =
            vec!["logStatusWarning", "logStatusDiscard", "logStatusError", "logStatusFatal"];
        wanted.retain(|&category| declared.iter().any(|name| name == category));
        match self {
            Self::Two(instance) if !wanted.is_empty() => {
                done(FmiInstance::set_debug_logging(&mut **instance, true, &wanted))
            }
            _ => Ok(()),
        }
    }

    /// Enters or leaves the mode in which structural parameters are set. FMI 2 has none.
    pub(super) fn configure(&mut self, enter: bool) -> Result<(), Status> {
        match self {
            Self::Two(_) => Ok(()),
            Self::Three { instance, .. } if enter => done(instance.enter_configuration_mode()),
            Self::Three { instance, .. } => done(instance.exit_configuration_mode()),
        }
    }

    pub(super) fn enter_initialization(
        &mut self,
        tolerance: Option<f64>,
        start_time: f64,
        stop_time: Option<f64>,
    ) -> Result<(), Status> {
        either!(self.enter_initialization_mode(tolerance, start_time, stop_time))
    }

    pub(super) fn exit_initialization(&mut self) -> Result<(), Status> {
        either!(self.exit_initialization_mode())
    }

    pub(super) fn terminate(&mut self) -> Result<(), Status> {
        either!(self.terminate())
    }

    pub(super) fn step(&mut self, from: f64, length: f64) -> Result<Stepped, Status> {
        let never_rolled_back = true;
        match self {
            Self::Two(instance) => match instance.do_step(from, length, never_rolled_back) {
                Ok(_) => Ok(Stepped::Whole),
                Err(Fmi2Error::Discard) if instance.terminated().unwrap_or(false) => {
                    Ok(Stepped::Last)
                }
                Err(error) => Err(error.into()),
            },
            Self::Three { instance, .. } => {
                let (mut event, mut last, mut early) = (false, false, false);
                let mut reached = from;
                instance.do_step(
                    from,
                    length,
                    never_rolled_back,
                    &mut event,
                    &mut last,
                    &mut early,
                    &mut reached,
                )?;
                match (last, early && reached < from + length) {
                    (true, _) => Ok(Stepped::Last),
                    // It was told that it may not return early.
                    (false, true) => Err(Status::Discard),
                    (false, false) => Ok(Stepped::Whole),
                }
            }
        }
    }
}

pub(super) fn done<T>(result: Result<T, impl Into<Status>>) -> Result<(), Status> {
    result.map(drop).map_err(Into::into)
}
