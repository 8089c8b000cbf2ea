//! What the readers and writers of users' files share.

#[cfg(any(feature = "python", feature = "report", feature = "trace"))]
pub(crate) mod by_path;
#[cfg(any(feature = "report", feature = "trace"))]
pub(crate) mod destination;
#[cfg(any(feature = "report", feature = "serde", feature = "trace"))]
pub(crate) mod replace;
#[cfg(any(feature = "python", feature = "trace"))]
pub(crate) mod series;
#[cfg(any(feature = "experiments", feature = "trace"))]
pub(crate) mod spreadsheet;
#[cfg(any(feature = "description", feature = "events"))]
pub(crate) mod text;
