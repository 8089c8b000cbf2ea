//! What the observers that write files share.

use std::io::{self, Write};
use std::path::Path;

/// Adds the file's name to an error, and keeps its kind.
pub(crate) fn cannot_write(file: Option<&Path>, what: &str, error: &io::Error) -> io::Error {
    let target = file.map_or_else(|| what.into(), |file| format!("`{}`", file.display()));
    io::Error::new(error.kind(), format!("cannot write {target}: {error}"))
}

/// The last resort for the error of an observer that was dropped instead of closed.
pub(crate) fn complain(outcome: Result<(), crate::Cause>) {
    if let Err(error) = outcome {
        let _ = writeln!(io::stderr(), "error: {error}");
    }
}
