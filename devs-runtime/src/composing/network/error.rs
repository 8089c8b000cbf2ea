use std::fmt;

/// Why a [`Network`](super::Network) refused a call or a [`Change`](super::Change).
///
/// A refused call leaves the network as it was. A refused change ends the run, as the cause of an
/// [`Error::Model`](crate::Error::Model).
///
/// ```
/// use devs_runtime::network::{Network, NetworkErrorKind};
///
/// let mut network = Network::new();
/// network.add("queue", Network::new())?;
/// let error = network.remove("qeueu").unwrap_err();
/// assert_eq!(error.kind(), NetworkErrorKind::UnknownName);
/// assert_eq!(
///     error.to_string(),
///     "cannot remove `qeueu`: there is no component `qeueu`; did you mean `queue`?"
/// );
/// # Ok::<(), devs_runtime::network::NetworkError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct NetworkError {
    kind: NetworkErrorKind,
    message: String,
}

/// The kinds of [`NetworkError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NetworkErrorKind {
    /// A name, or one end of a coupling, is malformed.
    InvalidName,
    /// There is no such component, port or coupling.
    UnknownName,
    /// The component, port or coupling is already there.
    Duplicate,
    /// An input stands where an output must, or the reverse, or both ends are on one model.
    WrongDirection,
    /// A message or a model is not of the type that is needed.
    WrongType,
    /// The delay of a coupling is not finite and above zero.
    InvalidDelay,
}

impl NetworkError {
    /// The kind of fault.
    #[must_use]
    pub fn kind(&self) -> NetworkErrorKind {
        self.kind
    }

    /// Puts what was attempted before the reason.
    pub(super) fn cannot(self, action: impl fmt::Display) -> Self {
        Self { message: format!("cannot {action}: {}", self.message), ..self }
    }
}

impl NetworkErrorKind {
    pub(super) fn because(self, reason: impl Into<String>) -> NetworkError {
        NetworkError { kind: self, message: reason.into() }
    }
}

/// Paths and the ends of couplings are split at dots, and filters at brackets.
pub(super) fn check_name(name: &str) -> Result<(), NetworkError> {
    let is_plain = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
    if !name.is_empty() && name != "self" && name.chars().all(is_plain) {
        return Ok(());
    }
    let rule = "a name is made of letters, digits, `_` and `-`, and is not `self`";
    Err(NetworkErrorKind::InvalidName.because(rule))
}

impl fmt::Display for NetworkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// The same sentence as `Display`, since `unwrap` and a `main` that returns an error print this.
impl fmt::Debug for NetworkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for NetworkError {}
