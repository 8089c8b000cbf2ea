//! Simulators that are not DEVS as components, and simulations driven from outside.
//!
//! Both go through [`Protocol`], the four operations of the DEVS simulation protocol.
//!
//! | To | Use |
//! |---|---|
//! | make a component of any implementor | [`Federate`] |
//! | join a simulator that keeps a list of events | [`EventList`] and [`EventListAdapter`] |
//! | join a simulator with a fixed time step | [`FixedStep`] and [`FixedStepAdapter`] |
//! | drive a model from another program's loop | [`Simulation`](crate::Simulation), an implementor |

pub(crate) mod cycle;
mod event_list;
mod federate;
mod fixed_step;
#[cfg(feature = "observe")]
mod grids;
mod nested;
mod protocol;
pub(crate) mod quantities;
mod simulation;

pub use super::copy::ClonePorts;
pub use event_list::{EventList, EventListAdapter};
pub use federate::Federate;
pub use fixed_step::{FixedStep, FixedStepAdapter};
pub use protocol::Protocol;
