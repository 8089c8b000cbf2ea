use std::fmt;
use std::path::{Path, PathBuf};

/// Why an event file cannot be read. It displays as `orders.csv, line 7: ` and the cause.
///
/// In a simulation it is the cause of an [`Error::Model`](crate::Error::Model).
///
/// ```
/// use devs_runtime::events::EventFile;
/// # let folder = tempfile::tempdir()?;
/// # let file = folder.path().join("levels.csv");
///
/// std::fs::write(&file, "time,value\n2,10\n1,20\n")?;
/// let error = EventFile::new(&file).events::<u32>()?.find_map(Result::err).unwrap();
/// assert_eq!(error.line(), Some(3));
/// assert_eq!(error.reason(), "time goes backwards, from 2 to 1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    file: PathBuf,
    fault: Fault,
}

impl Error {
    /// The path of the file, as it was given.
    #[must_use]
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// The line at fault, counted from 1 as in an editor, unless the file as a whole is.
    #[must_use]
    pub fn line(&self) -> Option<u64> {
        self.fault.line
    }

    /// What is wrong there.
    #[must_use]
    pub fn reason(&self) -> &str {
        &self.fault.reason
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.file.display())?;
        if let Some(line) = self.line() {
            write!(f, ", line {line}")?;
        }
        write!(f, ": {}", self.reason())
    }
}

/// The same sentence as `Display`, since `unwrap` and a `main` that returns an error print this.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

/// An error that has yet to learn its file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Fault {
    line: Option<u64>,
    reason: String,
}

impl Fault {
    pub(super) fn at(line: u64, reason: impl fmt::Display) -> Self {
        Self { line: Some(line), reason: reason.to_string() }
    }

    pub(super) fn of_file(reason: impl fmt::Display) -> Self {
        Self { line: None, reason: reason.to_string() }
    }

    pub(super) fn in_file(self, file: &Path) -> Error {
        Error { file: file.into(), fault: self }
    }
}

/// The file's text as a message quotes it: short, and with no character that a terminal obeys.
pub(super) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}
