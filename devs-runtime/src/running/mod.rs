//! Other ways to run a model. None of them changes its results.

#[cfg(feature = "serde")]
pub mod checkpoint;
#[cfg(feature = "cli")]
pub mod cli;
#[cfg(feature = "mpi")]
pub mod distributed;
#[cfg(feature = "experiments")]
pub mod experiments;
#[cfg(feature = "explore")]
pub mod explore;
#[cfg(any(feature = "mpi", feature = "parallel"))]
pub(crate) mod lookahead;
#[cfg(any(feature = "experiments", feature = "explore", feature = "python", feature = "realtime"))]
pub(crate) mod panics;
#[cfg(feature = "parallel")]
pub mod parallel;
#[cfg(feature = "realtime")]
pub mod realtime;
#[cfg(feature = "snapshot")]
pub mod snapshot;
