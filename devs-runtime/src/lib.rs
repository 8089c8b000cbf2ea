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
mod composing;
mod files;
mod kernel;
mod library;
mod running;
mod watching;

#[cfg(feature = "description")]
pub use composing::description;
#[cfg(feature = "federation")]
pub use composing::federation;
#[cfg(feature = "fmi")]
pub use composing::fmi;
#[cfg(feature = "network")]
pub use composing::network;
#[cfg(feature = "python")]
pub use composing::python;
#[cfg(feature = "cells")]
pub use library::cells;
#[cfg(feature = "discrete")]
pub use library::discrete;
#[cfg(feature = "events")]
pub use library::events;
#[cfg(feature = "ode")]
pub use library::ode;
#[cfg(feature = "quantized")]
pub use library::quantized;
#[cfg(feature = "queueing")]
pub use library::queueing;
#[cfg(feature = "signals")]
pub use library::signals;
#[cfg(feature = "serde")]
pub use running::checkpoint;
#[cfg(feature = "cli")]
pub use running::cli;
#[cfg(feature = "mpi")]
pub use running::distributed;
#[cfg(feature = "experiments")]
pub use running::experiments;
#[cfg(feature = "explore")]
pub use running::explore;
#[cfg(feature = "parallel")]
pub use running::parallel;
#[cfg(feature = "realtime")]
pub use running::realtime;
#[cfg(feature = "snapshot")]
pub use running::snapshot;
#[cfg(feature = "debug")]
pub use watching::debug;
#[cfg(feature = "observe")]
pub use watching::observe;
#[cfg(feature = "report")]
pub use watching::report;
#[cfg(feature = "structure")]
pub use watching::structure;
#[cfg(feature = "trace")]
pub use watching::trace;

pub use devs_macros::{atomic, coupled, machine};
pub use kernel::error::{Cause, Error};
pub use kernel::model::atomic::Atomic;
pub use kernel::model::bag::Bag;
pub use kernel::model::context::Context;
pub use kernel::model::ports::{PortVisitor, Ports, VisitPorts};
pub use kernel::model::quantities::{Moving, Number, Quantities, Quantity};
pub use kernel::model::{Model, Phase, Simulate};
pub use kernel::parts::array::Array;
pub use kernel::parts::component::Component;
pub use kernel::parts::single::Single;
pub use kernel::path::Path;
pub use kernel::run::driver::{Driver, Sequential};
pub use kernel::run::settings::Settings;
pub use kernel::run::simulation::Simulation;
pub use kernel::step::select::Imminent;
pub use kernel::step::{Counts, NESTING_LIMIT};
#[cfg(feature = "std")]
pub use library::parameter::ParameterError;

/// What every model needs: `use devs_runtime::prelude::*;`.
pub mod prelude {
    pub use crate::{
        Atomic, Context, Model, Settings, Simulate, Simulation, atomic, coupled, machine,
    };
}
