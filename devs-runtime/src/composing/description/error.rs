use std::fmt::{self, Display, Write};
use std::path::PathBuf;

use serde::de::{Expected, Unexpected};

use crate::composing::suggest::hint;

/// Why a description could not be loaded, and where in it the fault is.
///
/// ```
/// use devs_runtime::description::Registry;
///
/// let error = Registry::new().parse_toml("version = 1\ncouplngs = []").unwrap_err();
/// assert_eq!((error.line(), error.key()), (Some(2), "couplngs"));
/// assert!(error.to_string().ends_with("unknown key `couplngs`; did you mean `couplings`?"));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct DescriptionError {
    pub(super) file: Option<PathBuf>,
    line: Option<usize>,
    key: String,
    message: String,
}

impl DescriptionError {
    pub(super) fn new(line: Option<usize>, message: impl Display) -> Self {
        Self { file: None, line, key: String::new(), message: message.to_string() }
    }

    /// The line of the fault, counted from 1, if it has one.
    #[must_use]
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The way to the faulty value, such as `components[2].parameters.period`. It is empty if the
    /// fault is in the syntax, or in the whole.
    #[must_use]
    pub fn key(&self) -> &str {
        &self.key
    }
}

impl Display for DescriptionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = [
            self.file.as_ref().map(|file| file.display().to_string()),
            self.line.map(|line| format!("line {line}")),
            (!self.key.is_empty()).then(|| format!("at `{}`", self.key)),
        ];
        let place = place.into_iter().flatten().collect::<Vec<_>>().join(", ");
        write!(f, "{place}{}{}", if place.is_empty() { "" } else { ": " }, self.message)
    }
}

/// The same sentence as `Display`, since `unwrap` and a `main` that returns an error print this.
impl fmt::Debug for DescriptionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for DescriptionError {}

/// One level of the way to a value.
#[derive(Debug)]
pub(super) enum Key {
    Name(String),
    Index(usize),
}

impl From<&str> for Key {
    fn from(name: &str) -> Self {
        Self::Name(name.into())
    }
}

impl From<usize> for Key {
    fn from(index: usize) -> Self {
        Self::Index(index)
    }
}

/// A fault on its way up from the value that has it.
#[derive(Debug)]
pub(super) struct Fault {
    /// From the outside in.
    pub(super) keys: Vec<Key>,
    message: String,
}

impl Fault {
    pub(super) fn new(message: impl Display) -> Self {
        Self { keys: Vec::new(), message: message.to_string() }
    }

    pub(super) fn unknown<'a>(
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        Self::new(format_args!("unknown {what} `{name}`; {}", hint(name, known)))
    }

    pub(super) fn under(mut self, key: impl Into<Key>) -> Self {
        self.keys.insert(0, key.into());
        self
    }

    pub(super) fn on_line(self, line: Option<usize>) -> DescriptionError {
        let mut key = String::new();
        for level in &self.keys {
            match level {
                Key::Name(name) if key.is_empty() => write!(key, "{name}"),
                Key::Name(name) => write!(key, ".{name}"),
                Key::Index(index) => write!(key, "[{index}]"),
            }
            .expect("a string takes any text");
        }
        DescriptionError { key, ..DescriptionError::new(line, self.message) }
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Fault {}

impl serde::de::Error for Fault {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(message)
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        // serde would say "unit value", which is no word of JSON's.
        let found = if found == Unexpected::Unit { Unexpected::Other("null") } else { found };
        Self::new(format_args!("invalid type: {found}, expected {expected}"))
    }

    fn unknown_variant(name: &str, known: &'static [&'static str]) -> Self {
        Self::unknown("value", name, known.iter().copied())
    }

    fn unknown_field(name: &str, known: &'static [&'static str]) -> Self {
        Self::unknown("key", name, known.iter().copied())
    }

    fn missing_field(name: &'static str) -> Self {
        Self::new(format_args!("the key `{name}` is missing"))
    }
}
