use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::kernel::path::Path;

/// An error from outside the simulator: a model's own, or one from a file or device.
pub type Cause = Box<dyn core::error::Error + Send + Sync>;

/// Why a simulation could not start or go on. Each error names a model, a time and a cause.
///
/// After [`InvalidTime`](Self::InvalidTime) the run is untouched. After an error within a step,
/// the model can still be read, but every call that would run it returns [`Halted`](Self::Halted).
///
/// ```
/// use devs_runtime::prelude::*;
///
/// #[atomic]
/// struct Hasty;
///
/// impl Atomic for Hasty {
///     fn init(&mut self, cx: &mut Context<Self>) {
///         cx.hold_in(HastyPhase::Active, -1.0);
///     }
/// }
///
/// let error = Simulation::new(Hasty).unwrap_err();
/// assert!(matches!(error, devs_runtime::Error::InvalidDuration { duration: -1.0, .. }));
/// assert_eq!(error.path(), "Hasty");
/// ```
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant explains its fields")]
pub enum Error {
    /// `hold_in` was given a negative or NaN `duration`.
    #[non_exhaustive]
    InvalidDuration { path: Path, time: f64, duration: f64 },
    /// `hold_until` was given a past or NaN `deadline`.
    #[non_exhaustive]
    InvalidDeadline { path: Path, time: f64, deadline: f64 },
    /// The simulation was asked to act at a time, `requested`, that the `rule` forbids: an
    /// injection in the past, for one.
    #[non_exhaustive]
    InvalidTime { path: Path, time: f64, requested: f64, rule: &'static str },
    /// A `value` in the [`Settings`](crate::Settings) breaks the `rule`.
    #[non_exhaustive]
    InvalidSetting { path: Path, time: f64, value: f64, rule: &'static str },
    /// A `coupling` chose an `index` outside an array of `len` members.
    #[non_exhaustive]
    BadIndex { path: Path, time: f64, coupling: &'static str, index: usize, len: usize },
    /// A `select` function chose an `index` outside its `len` imminent components.
    #[non_exhaustive]
    BadSelection { path: Path, time: f64, index: usize, len: usize },
    /// More than `limit` coupled models lie one inside the other.
    #[non_exhaustive]
    TooDeep { path: Path, time: f64, limit: usize },
    /// Time stood still for `limit` steps. `models` holds those that kept firing, up to 16.
    #[non_exhaustive]
    Illegitimate { path: Path, time: f64, limit: u64, models: Vec<Path> },
    /// A model gave up for its own `cause`, through [`Context::fail`](crate::Context::fail).
    #[non_exhaustive]
    Model { path: Path, time: f64, cause: Cause },
    /// Something around the model failed, such as an observer or another process.
    #[non_exhaustive]
    Environment { path: Path, time: f64, cause: Cause },
    /// The run cannot go on, because of the `earlier` error or panic.
    #[non_exhaustive]
    Halted { path: Path, time: f64, earlier: String },
    /// The `delay` of a `coupling` is not finite and above zero.
    #[non_exhaustive]
    InvalidDelay { path: Path, time: f64, coupling: &'static str, delay: f64 },
}

/// Binds the two fields that every variant has.
macro_rules! place {
    ($path:pat, $time:pat) => {
        Error::InvalidDuration { path: $path, time: $time, .. }
            | Error::InvalidDeadline { path: $path, time: $time, .. }
            | Error::InvalidTime { path: $path, time: $time, .. }
            | Error::InvalidSetting { path: $path, time: $time, .. }
            | Error::BadIndex { path: $path, time: $time, .. }
            | Error::BadSelection { path: $path, time: $time, .. }
            | Error::TooDeep { path: $path, time: $time, .. }
            | Error::Illegitimate { path: $path, time: $time, .. }
            | Error::Model { path: $path, time: $time, .. }
            | Error::Environment { path: $path, time: $time, .. }
            | Error::InvalidDelay { path: $path, time: $time, .. }
            | Error::Halted { path: $path, time: $time, .. }
    };
}

impl Error {
    /// The model at fault, or the root if no one model is.
    #[must_use]
    pub fn path(&self) -> &Path {
        let (place!(path, _)) = self;
        path
    }

    /// The simulation time of the error.
    #[must_use]
    pub fn time(&self) -> f64 {
        let (place!(_, time)) = self;
        *time
    }

    pub(crate) fn path_mut(&mut self) -> &mut Path {
        let (place!(path, _)) = self;
        path
    }

    /// Adds one level to the path, on the way up from the model at fault.
    #[cold]
    pub(crate) fn within(mut self: Box<Self>, name: &str, index: Option<usize>) -> Box<Self> {
        *self.path_mut() = Path::of_member(name, index).join(self.path());
        self
    }

    /// Completes an error that has reached the root `M`.
    #[cold]
    pub(crate) fn at_root<M>(mut self) -> Self {
        if self.path().as_str().is_empty() {
            *self.path_mut() = Path::of_root::<M>();
        }
        self
    }

    fn explain(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InvalidDuration { duration, .. } => {
                write!(f, "cannot hold for {duration}: a duration must be zero or more")
            }
            Self::InvalidDeadline { deadline, .. } => {
                write!(f, "cannot hold until {deadline}: a deadline must be now or later")
            }
            Self::InvalidTime { requested: value, rule, .. }
            | Self::InvalidSetting { value, rule, .. } => write!(f, "{rule}, but it is {value}"),
            Self::BadIndex { coupling, index, len, .. } => {
                write!(f, "`{coupling}` uses index {index}, but the array's length is {len}")
            }
            Self::InvalidDelay { coupling, delay, .. } => {
                write!(
                    f,
                    "the delay of `{coupling}` must be finite and above zero, but it is {delay}"
                )
            }
            Self::BadSelection { index, len, .. } => {
                write!(f, "`select` chose index {index}, but {len} components are imminent")
            }
            Self::TooDeep { limit, .. } => {
                write!(f, "coupled models are nested more than {limit} deep")
            }
            Self::Illegitimate { limit, models, .. } => {
                write!(f, "time stood still for {limit} steps, with a loop through")?;
                for (position, model) in models.iter().enumerate() {
                    write!(f, "{} `{model}`", if position == 0 { "" } else { "," })?;
                }
                f.write_str("; give the loop a delay, or raise `Settings::max_steps_per_instant`")
            }
            Self::Model { cause, .. } | Self::Environment { cause, .. } => write!(f, "{cause}"),
            Self::Halted { earlier, .. } => write!(f, "the run cannot go on after this: {earlier}"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = self.path().as_str();
        // A path past the nesting limit would fill the screen.
        match path.match_indices('.').nth(3).filter(|_| matches!(self, Self::TooDeep { .. })) {
            Some((dot, _)) => write!(f, "`{}...`", &path[..dot])?,
            None => write!(f, "`{path}`")?,
        }
        write!(f, " at time {}: ", self.time())?;
        self.explain(f)
    }
}

/// The same sentence as `Display`, since `unwrap` and a `main` that returns an error print this.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Error {
    /// The message already quotes the cause, so the chain goes on behind it.
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match self {
            Self::Model { cause, .. } | Self::Environment { cause, .. } => cause.source(),
            _ => None,
        }
    }
}
