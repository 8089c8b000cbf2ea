use alloc::format;
use alloc::string::String;
use core::fmt;

/// Where a model lies in the hierarchy, such as `frame.workers[3]`.
///
/// A path starts at a component of the root. The root itself goes by the name of its type.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Path(pub(crate) String);

impl Path {
    /// The path as text.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub(crate) fn of_root<M>() -> Self {
        let full = core::any::type_name::<M>();
        let bare = full.split('<').next().unwrap_or(full);
        Self(bare.rsplit("::").next().unwrap_or(bare).into())
    }

    pub(crate) fn of_member(name: &str, index: Option<usize>) -> Self {
        Self(index.map_or_else(|| name.into(), |index| format!("{name}[{index}]")))
    }

    pub(crate) fn join(&self, inner: &Self) -> Self {
        let dot = if self.0.is_empty() || inner.0.is_empty() { "" } else { "." };
        Self(format!("{self}{dot}{inner}"))
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl PartialEq<str> for Path {
    fn eq(&self, other: &str) -> bool {
        self.0 == other
    }
}

impl PartialEq<&str> for Path {
    fn eq(&self, other: &&str) -> bool {
        self.0 == *other
    }
}
