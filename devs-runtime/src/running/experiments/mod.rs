//! Replications and parameter sweeps on all cores, with confidence intervals, CSV and a report.
//!
//! An [`Experiment`] calls your function once for each replication of each point. The function
//! builds a simulation from the [`Replication`]'s seed, runs it and records some numbers. The
//! [`Results`] are the same on any number of threads.
//!
//! ```
//! use devs_runtime::experiments::Experiment;
//! use devs_runtime::prelude::*;
//!
//! #[atomic]
//! struct Ticker {
//!     period: f64,
//!     ticks: u32,
//! }
//!
//! impl Atomic for Ticker {
//!     fn init(&mut self, cx: &mut Context<Self>) {
//!         cx.hold_in(TickerPhase::Active, self.period);
//!     }
//!
//!     fn delta_int(&mut self, cx: &mut Context<Self>) {
//!         self.ticks += 1;
//!         self.init(cx);
//!     }
//! }
//!
//! let experiment = Experiment::sweep([0.5, 2.0]).replications(3).warm_up(10.0).duration(100.0);
//! let results = experiment.run(|&period, replication| {
//!     let mut sim = Simulation::new(Ticker { period, ticks: 0 })?;
//!     replication.record_rates(&mut sim, |ticker| [("rate", f64::from(ticker.ticks))])?;
//!     Ok(())
//! })?;
//! assert_eq!(results.estimate(0, "rate").unwrap().mean, 2.0);
//! assert_eq!(results.estimate(1, "rate").unwrap().mean, 0.5);
//! # Ok::<(), devs_runtime::experiments::ExperimentError>(())
//! ```

mod chart;
pub(crate) mod design;
mod error;
mod estimate;
mod experiment;
mod page;
mod progress;
pub(crate) mod replication;
mod results;
mod table;

pub use error::ExperimentError;
pub use estimate::Estimate;
pub use experiment::Experiment;
pub use progress::Progress;
pub use replication::Replication;
pub use results::{Failure, Results};
