//! Ready-made models.

#[cfg(any(
    feature = "discrete",
    feature = "ode",
    feature = "quantized",
    feature = "queueing",
    feature = "signals"
))]
#[allow(dead_code, unused_imports, unused_macros, reason = "each feature uses a part")]
pub(crate) mod blocks;
#[cfg(feature = "std")]
#[allow(dead_code, reason = "each feature uses a part")]
pub(crate) mod parameter;

#[cfg(feature = "cells")]
pub mod cells;
#[cfg(feature = "discrete")]
pub mod discrete;
#[cfg(feature = "events")]
pub mod events;
#[cfg(feature = "ode")]
pub mod ode;
#[cfg(feature = "quantized")]
pub mod quantized;
#[cfg(feature = "queueing")]
pub mod queueing;
#[cfg(feature = "signals")]
pub mod signals;
