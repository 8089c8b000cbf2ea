//! DEVS discrete-event models as typed Rust.

#![cfg_attr(not(feature = "std"), no_std)]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![forbid(unsafe_code)]

extern crate alloc;
// The model library is written with the macros, whose output names this crate.
extern crate self as devs_runtime;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;
#[cfg(any(feature = "discrete", feature = "quantized", feature = "queueing", feature = "signals"))]
#[allow(dead_code, unused_imports, unused_macros, reason = "each feature uses a part")]
mod blocks;
#[allow(dead_code, reason = "some of it serves only optional features")]
mod kernel;
#[cfg(feature = "std")]
#[allow(dead_code, reason = "it serves only optional features")]
mod parameter;
#[doc(hidden)]
mod site;

#[cfg(feature = "cells")]
pub mod cells;
#[cfg(feature = "serde")]
pub mod checkpoint;
#[cfg(feature = "cli")]
pub mod cli;
#[cfg(feature = "description")]
pub mod description;
#[cfg(feature = "discrete")]
pub mod discrete;
#[cfg(feature = "mpi")]
pub mod distributed;
#[cfg(feature = "events")]
pub mod events;
#[cfg(feature = "experiments")]
pub mod experiments;
#[cfg(feature = "federation")]
pub mod federation;
#[cfg(feature = "network")]
pub mod network;
#[cfg(feature = "observe")]
pub mod observe;
#[cfg(feature = "parallel")]
pub mod parallel;
#[cfg(feature = "quantized")]
pub mod quantized;
#[cfg(feature = "queueing")]
pub mod queueing;
#[cfg(feature = "realtime")]
pub mod realtime;
#[cfg(feature = "report")]
pub mod report;
#[cfg(feature = "signals")]
pub mod signals;
#[cfg(feature = "structure")]
pub mod structure;
#[cfg(feature = "trace")]
pub mod trace;

#[allow(unused_imports)]
pub use devs_macros::*;
pub use kernel::array::Array;
pub use kernel::atomic::Atomic;
pub use kernel::bag::Bag;
pub use kernel::component::Component;
pub use kernel::context::Context;
pub use kernel::driver::{Driver, Sequential};
pub use kernel::error::{Cause, Error};
pub use kernel::model::{Model, Phase, Simulate};
pub use kernel::path::Path;
pub use kernel::ports::{PortVisitor, Ports, VisitPorts};
pub use kernel::select::Imminent;
pub use kernel::settings::Settings;
pub use kernel::simulation::Simulation;
pub use kernel::single::Single;
pub use kernel::step::{Counts, NESTING_LIMIT};
#[cfg(feature = "std")]
pub use parameter::ParameterError;

/// What every model needs: `use devs_runtime::prelude::*;`.
pub mod prelude {
    #[allow(unused_imports)]
    pub use devs_macros::*;

    pub use crate::{Atomic, Context, Model, Settings, Simulate, Simulation};
}
