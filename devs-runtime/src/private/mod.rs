//! What the macros' output needs. It is no part of the public API, and changes with the macros.

mod build;
mod checks;
mod coverage;
mod routes;

pub use core;

pub use alloc::boxed::Box;

pub use devs_macros::{atomic, coupled};

pub use self::build::{apart, array_of, missing, wire};
pub use self::checks::{
    Found, Gate, HasBehaviour, InputAndOutput, InputPort, IsModel, Message, NoDirectory, Offer,
    OutputPort,
};
pub use self::coverage::Omissions;
pub use self::routes::{Call, Inspector, RouteInputs, RouteOutputs, unpack};
pub use crate::kernel::atomic::Simulator;
pub use crate::kernel::coordinator::{Coordinator, Coupled, Routes};
pub use crate::kernel::coupling::{Coupling, End, Members};
pub use crate::kernel::ends::{Own, Split};
pub use crate::kernel::graph::{GraphPhase, GraphRule, MachineGraph};
pub use crate::kernel::inspect::AnySlot;
pub use crate::kernel::reflect::{Facet, FieldVisitor, Fields, Parts, Reflect, Visit};
pub use crate::kernel::route::flow;
pub use crate::kernel::select::Select;
pub use crate::kernel::single::{optional, single};
pub use crate::kernel::slot::{Slot, SlotVisitor};
pub use crate::kernel::step::{Outcome, Step};
pub use crate::kernel::wiring::{Always, FromAll, Pick, Wiring, WiringBuilder};
pub use crate::site::Site;
