//! Ways to see a model and its run. None of them changes what happens.

#[cfg(feature = "debug")]
pub mod debug;
#[cfg(feature = "observe")]
pub mod observe;
#[cfg(feature = "report")]
pub mod report;
#[cfg(feature = "structure")]
pub mod structure;
#[cfg(feature = "trace")]
pub mod trace;
#[cfg(feature = "viewer")]
pub(crate) mod viewer;
