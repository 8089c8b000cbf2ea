//! DEVS discrete-event models as typed Rust, and a fast simulator for them.
//!
//! Declare a model's ports and phases with [`#[atomic]`](atomic), and its behaviour with
//! [`impl Atomic`](Atomic) or [`machine!`]. Wire models together with [`coupled!`], where a wrong
//! name, direction or type is a compile error. Run the result with [`Simulation`].
//!
//! ```
//! use devs_runtime::prelude::*;
//!
//! #[atomic(outputs(tick: ()), phases(Active))]
//! struct Clock;
//!
//! machine! {
//!     impl Clock {
//!         to start hold in Active for 1.0;
//!         after Active output tick;
//!         from Active go to Active;
//!     }
//! }
//!
//! #[atomic(inputs(tick: ()))]
//! struct Counter {
//!     ticks: usize,
//! }
//!
//! impl Atomic for Counter {
//!     fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
//!         self.ticks += input.tick.len();
//!     }
//! }
//!
//! coupled! {
//!     struct Stopwatch {
//!         components { clock: Clock = Clock, counter: Counter = Counter { ticks: 0 } }
//!         couplings { clock.tick -> counter.tick; }
//!     }
//! }
//!
//! let mut sim = Simulation::new(Stopwatch::new())?;
//! sim.run_until(10.0)?;
//! assert_eq!(sim.model().counter.ticks, 10);
//! # Ok::<(), devs_runtime::Error>(())
//! ```
//!
//! Each module below, apart from the prelude, is an optional feature. Without the default feature
//! `std`, the crate needs only `core` and `alloc`.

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
#[cfg(any(feature = "experiments", feature = "trace"))]
mod spreadsheet;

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

pub use devs_macros::{atomic, coupled, machine};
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
    pub use crate::{
        Atomic, Context, Model, Settings, Simulate, Simulation, atomic, coupled, machine,
    };
}
