//! What the readers and writers of users' files share.

#[cfg(any(feature = "experiments", feature = "trace"))]
pub(crate) mod spreadsheet;
