//! Differential equations, stiff ones included, and semi-explicit DAEs, as one atomic model.
//!
//! Describe the equations with a [`System`], and run them in an [`Ode`]. The solver is the
//! variable-order BDF method of [diffsol](https://docs.rs/diffsol).
//!
//! ```
//! use devs_runtime::ode::{Crossings, Ode, System};
//! use devs_runtime::prelude::*;
//!
//! /// x′ = -x, from x = 1.
//! #[derive(Clone)]
//! struct Decay;
//!
//! impl System for Decay {
//!     type State = [f64; 1];
//!     type Input = ();
//!     type Event = &'static str;
//!
//!     fn initial(&self) -> [f64; 1] {
//!         [1.0]
//!     }
//!
//!     fn derivatives(&self, _time: f64, [x]: &[f64; 1]) -> [f64; 1] {
//!         [-x]
//!     }
//!
//!     fn crossings(&self, _time: f64, [x]: &[f64; 1], watch: &mut Crossings<&'static str>) {
//!         watch.falling(x - 0.5, "half");
//!     }
//! }
//!
//! let mut sim = Simulation::new(Ode::new(Decay))?;
//! sim.run_while(|sim| sim.output().crossed.is_empty())?;
//! assert!((sim.now() - f64::ln(2.0)).abs() < 1e-5);
//! # Ok::<(), devs_runtime::Error>(())
//! ```

mod course;
mod crossings;
mod equations;
mod leg;
mod lookout;
mod model;
mod quantities;
mod solver;
mod system;
mod watch;

pub use crossings::Crossings;
pub use model::{Ode, OdeInput, OdeOutput, OdePhase};
pub use system::System;
