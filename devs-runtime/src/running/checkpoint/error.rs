use std::path::PathBuf;
use std::{fmt, io};

use super::envelope::VERSION;
use crate::{Cause, Path};

/// Why a checkpoint could not be made, stored or restored. A simulation is never the worse for it.
///
/// ```
/// use devs_runtime::checkpoint::{Checkpoint, Error};
///
/// let error = Checkpoint::load("missing.json", |bytes| serde_json::from_slice(bytes));
/// assert!(matches!(error, Err(Error::Io { .. })));
/// ```
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant explains its fields")]
pub enum Error {
    /// The run has halted, or the fresh model cannot start.
    Simulation(crate::Error),
    /// The outputs of the step at `time` are out, and its transitions are yet to come.
    #[non_exhaustive]
    OpenStep { time: f64 },
    /// Other processes hold members of the array at `path`.
    #[non_exhaustive]
    Distributed { path: Path },
    /// The state of the model at `path`, or its pending input, failed to serialize or to read back.
    #[non_exhaustive]
    Unwritable { path: Path, cause: Cause },
    /// The saved state of the model at `path`, or its pending input, does not fit its type.
    #[non_exhaustive]
    Unreadable { path: Path, cause: Cause },
    /// The model to restore is not the one that was saved. The first `difference` is at `path`.
    #[non_exhaustive]
    WrongModel { path: Path, difference: String },
    /// The checkpoint has a format `version` that this release does not know.
    #[non_exhaustive]
    Version { version: u32 },
    /// The data is not what was saved, for this `reason`.
    #[non_exhaustive]
    Damaged { reason: &'static str },
    /// The serde format failed to encode the checkpoint for the `file`.
    #[non_exhaustive]
    Encode { file: PathBuf, cause: Cause },
    /// The serde format failed to decode the `file`, which may be cut short or in another format.
    #[non_exhaustive]
    Decode { file: PathBuf, cause: Cause },
    /// The system failed to write or to read the `file`.
    #[non_exhaustive]
    Io { file: PathBuf, cause: io::Error },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Simulation(error) => write!(f, "{error}"),
            Self::OpenStep { time } => {
                write!(f, "cannot save in the middle of the step at time {time}; finish it first")
            }
            Self::Distributed { path } => {
                write!(f, "cannot save `{path}`: other processes hold some of its members")
            }
            Self::Unwritable { path, cause } => write!(f, "cannot save `{path}`: {cause}"),
            Self::Unreadable { path, cause } => write!(f, "cannot restore `{path}`: {cause}"),
            Self::WrongModel { path, difference } => {
                write!(f, "the checkpoint is of another model: `{path}` {difference}")
            }
            Self::Version { version } => write!(
                f,
                "the checkpoint has format version {version}, but the latest that this release \
                 reads is {VERSION}"
            ),
            Self::Damaged { reason } => write!(f, "the checkpoint is damaged: {reason}"),
            Self::Encode { file, cause } => {
                write!(f, "{}: the format cannot hold the checkpoint: {cause}", file.display())
            }
            Self::Decode { file, cause } => {
                write!(f, "{}: not a whole checkpoint in this format: {cause}", file.display())
            }
            Self::Io { file, cause } => write!(f, "{}: {cause}", file.display()),
        }
    }
}

/// The same sentence as `Display`, since `unwrap` and a `main` that returns an error print this.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

impl From<crate::Error> for Error {
    fn from(error: crate::Error) -> Self {
        Self::Simulation(error)
    }
}
