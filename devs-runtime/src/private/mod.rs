//! What the macros' output needs. It is no part of the public API, and changes with the macros.

mod build;
mod checks;
pub(crate) mod delays;
mod machine;
mod ports;
pub(crate) mod reflect;
mod routes;
pub(crate) mod site;
mod text;
pub(crate) mod unmatched;

pub use core;

pub use alloc::boxed::Box;

pub use devs_macros::{atomic, coupled};

pub use self::build::{Kept, apart, array_of, missing, wire};
pub use self::checks::{AsMessage, AsModel, AsRunner, Found, Gate, Offer, Undeclared};
pub use self::delays::{Crew, Cuts, Divide, LineVisitor, Lines, VisitDelays};
pub use self::machine::{Fallible, omitted_phases, receive_first, undeclared_phases};
pub use self::ports::{Declared, PortNames, PortUse, Usage};
pub use self::reflect::{Facet, FieldVisitor, Fields, Parts, Reflect, Visit};
pub use self::routes::{Call, Inspector, RouteInputs, RouteOutputs, unpack, unpack_at};
pub use self::site::Site;
pub use self::unmatched::{unmatched, unruled};
pub use crate::kernel::inspect::AnySlot;
pub use crate::kernel::model::atomic::Simulator;
pub use crate::kernel::model::graph::{GraphOutput, GraphPhase, GraphRule, MachineGraph};
pub use crate::kernel::parts::single::Lone;
pub use crate::kernel::parts::single::{optional, single};
pub use crate::kernel::parts::slot::{Slot, SlotVisitor};
pub use crate::kernel::routing::coupling::{Coupling, End, Members};
pub use crate::kernel::routing::ends::{Own, Split};
pub use crate::kernel::routing::line::Line;
pub use crate::kernel::routing::route::flow;
pub use crate::kernel::routing::wiring::{Always, FromAll, Pick, Wiring, WiringBuilder};
pub use crate::kernel::run::sprint::tray::{Inside, Tray, TrayVisitor, Trays, add_leaves};
pub use crate::kernel::step::coordinator::{Coordinator, Coupled, Routes};
pub use crate::kernel::step::select::Select;
pub use crate::kernel::step::{Outcome, Step};
