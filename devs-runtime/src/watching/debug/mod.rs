//! Find out why a model misbehaves: invariants, and a list of the messages that are lost.
//!
//! [`Simulation::checked`](crate::Simulation::checked) starts both. As an observer does, it asks
//! `Debug` of atomic models and of messages, and a run without it pays nothing.
//!
//! ```
//! use devs_runtime::prelude::*;
//!
//! #[atomic(inputs(take: i32))]
//! #[derive(Debug)]
//! struct Stock(i32);
//!
//! impl Atomic for Stock {
//!     fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
//!         self.0 -= input.take.iter().sum::<i32>();
//!     }
//! }
//!
//! let mut sim = Simulation::new(Stock(5))?.checked().always("in stock", |stock| stock.0 >= 0);
//! sim.inject(1.0, |input| input.take.send(3))?;
//! sim.inject(2.0, |input| input.take.send(3))?;
//! let error = sim.run().unwrap_err();
//! assert!(error.to_string().starts_with("`Stock` at time 2: the invariant `in stock` is broken"));
//! # Ok::<(), devs_runtime::Error>(())
//! ```

mod audit;
#[cfg(feature = "cli")]
pub(crate) mod breakpoint;
mod checked;
pub(crate) mod invariant;
pub(crate) mod line;
#[cfg(feature = "cli")]
pub(crate) mod log;
mod lost;
pub(crate) mod misses;
mod wiring;
mod witness;

pub use checked::Checked;
pub use invariant::Breach;
pub use lost::{Loss, Lost, LostMessages};
