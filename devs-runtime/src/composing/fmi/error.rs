use std::fmt;
use std::path::{Path, PathBuf};

/// Why an FMU was refused, or failed. In a run, it is the cause of an
/// [`Error::Model`](crate::Error::Model).
#[derive(Clone)]
pub struct FmuError {
    file: PathBuf,
    message: String,
}

impl FmuError {
    pub(super) fn new(file: &Path, message: String) -> Self {
        Self { file: file.into(), message }
    }

    /// The FMU's file.
    #[must_use]
    pub fn file(&self) -> &Path {
        &self.file
    }
}

impl fmt::Display for FmuError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.file.display(), self.message)
    }
}

/// As `Display`, since that is what a `main` that returns it prints.
impl fmt::Debug for FmuError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for FmuError {}
