//! Watch a run: every output, input and transition, with the path of its model.
//!
//! [`Simulation::observe`](crate::Simulation::observe) attaches an [`Observer`]. It asks `Debug`
//! of atomic models and of messages, and a run without an observer pays nothing.
//!
//! ```
//! use devs_runtime::observe::{Message, Observer};
//! use devs_runtime::{Cause, prelude::*};
//!
//! #[atomic(outputs(ring: u8))]
//! #[derive(Debug)]
//! struct Alarm;
//!
//! impl Atomic for Alarm {
//!     fn init(&mut self, cx: &mut Context<Self>) {
//!         cx.hold_in(AlarmPhase::Active, 7.0);
//!     }
//!
//!     fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
//!         output.ring.send(3);
//!     }
//! }
//!
//! struct Heard(Vec<String>);
//!
//! impl Observer for Heard {
//!     fn output(&mut self, message: &Message<'_>) -> Result<(), Cause> {
//!         let Message { time, path, port, value, .. } = message;
//!         self.0.push(format!("{time} {path}.{port} {value:?}"));
//!         Ok(())
//!     }
//! }
//!
//! let mut sim = Simulation::new(Alarm)?.observe(Heard(Vec::new()));
//! sim.run()?;
//! let (_alarm, heard) = sim.close()?;
//! assert_eq!(heard.0, ["7 Alarm.ring 3"]);
//! # Ok::<(), devs_runtime::Error>(())
//! ```

mod combine;
pub(crate) mod driver;
pub(crate) mod facet;
#[cfg(feature = "network")]
pub(crate) mod farewell;
mod filter;
pub(crate) mod observer;
pub(crate) mod pass;
#[cfg(any(feature = "report", feature = "trace"))]
pub(crate) mod record;
#[cfg(any(feature = "mpi", feature = "report"))]
pub(crate) mod scene;
#[cfg(feature = "trace")]
pub(crate) mod serialized;
#[allow(dead_code, reason = "each feature uses a part")]
pub(crate) mod sight;
#[allow(dead_code, reason = "each feature uses a part")]
pub(crate) mod text;

pub use driver::Observed;
pub use facet::Observable;
pub use filter::{Filter, Filtered};
pub use observer::{Interest, Message, Observer, Removal, Transition, TransitionKind};
#[cfg(feature = "trace")]
pub use serialized::{Serializable, Serialized};
