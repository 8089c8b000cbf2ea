//! Discrete-time systems (DTSS) from closures, and differential equations solved by a fixed step.
//!
//! | Model | State | Output |
//! |---|---|---|
//! | [`Source`] | s(k+1) = next(s(k)) | output(s(k)) |
//! | [`Function`] | none | function(x(k)) |
//! | [`Moore`] | s(k+1) = next(s(k), x(k)) | output(s(k)) |
//! | [`Mealy`] | s(k+1) = next(s(k), x(k)) | output(s(k), x(k)) |
//!
//! The input x(k) is the last value received up to and including the time of step k. Every loop
//! of couplings needs a [`Moore`] in it, since the others answer with no delay.
//!
//! ```
//! use devs_runtime::discrete::{Moore, Source};
//! use devs_runtime::prelude::*;
//!
//! coupled! {
//!     struct Triangles {
//!         components {
//!             count: Source<u32, u32> = Source::new(1.0, 1, |n| n + 1, |n| *n),
//!             total: Moore<u32, u32, u32> = Moore::new(1.0, 0, |sum, n| sum + n, |sum| *sum),
//!         }
//!         couplings { count.output -> total.input; }
//!     }
//! }
//!
//! let mut sim = Simulation::new(Triangles::new())?;
//! sim.run_until(100.0)?;
//! assert_eq!(*sim.model().total.state(), 5050);
//! # Ok::<(), devs_runtime::Error>(())
//! ```

mod function;
mod mealy;
mod method;
mod moore;
mod source;

pub use function::{Function, FunctionInput, FunctionOutput, FunctionPhase};
pub use mealy::{Mealy, MealyInput, MealyOutput, MealyPhase};
pub use method::Method;
pub use moore::{Moore, MooreInput, MooreOutput, MoorePhase};
pub use source::{Source, SourceInput, SourceOutput, SourcePhase};

pub use crate::library::blocks::Operand;
