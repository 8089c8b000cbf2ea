//! Models that are put together at run time, or from other simulators.

#[cfg(any(feature = "federation", feature = "snapshot"))]
pub(crate) mod copy;
#[cfg(feature = "description")]
pub mod description;
#[cfg(feature = "federation")]
pub mod federation;
#[cfg(feature = "fmi")]
pub mod fmi;
#[cfg(feature = "network")]
pub mod network;
#[cfg(feature = "python")]
pub mod python;
#[cfg(any(feature = "fmi", feature = "network"))]
pub(crate) mod suggest;
