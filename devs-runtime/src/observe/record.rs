//! What the observers that write files share.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Bound;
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

/// Takes the model at `path`, and all that is inside it, out of a map by path.
pub(crate) fn remove_within<T>(models: &mut BTreeMap<String, T>, path: &str) -> Vec<(String, T)> {
    let within: Vec<String> = models
        .range::<str, _>((Bound::Included(path), Bound::Unbounded))
        .map_while(|(inner, _)| Some((inner, inner.strip_prefix(path)?)))
        .filter(|(_, rest)| rest.is_empty() || rest.starts_with('.'))
        .map(|(inner, _)| inner.clone())
        .collect();
    within.iter().filter_map(|inner| models.remove_entry(inner)).collect()
}
