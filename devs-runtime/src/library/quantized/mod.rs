//! Quantized-state integration: differential equations as block diagrams, with an event each time
//! a variable has moved by a quantum.
//!
//! [`Integrator`] and [`Qss1`] exchange plain `f64` values, and [`Qss2`] exchanges [`Segment`]s,
//! which also have a slope. The other blocks work on either [`Signal`].
//!
//! ```
//! use devs_runtime::prelude::*;
//! use devs_runtime::quantized::{Gain, Qss2, Segment};
//!
//! coupled! {
//!     /// x′ = -x, from x = 1.
//!     struct Decay {
//!         components {
//!             x: Qss2 = Qss2::new(1e-6, 1.0),
//!             negate: Gain<Segment> = Gain::new(-1.0),
//!         }
//!         couplings {
//!             x.output -> negate.input;
//!             negate.output -> x.derivative;
//!         }
//!     }
//! }
//!
//! let mut sim = Simulation::new(Decay::new())?;
//! sim.run_until(2.0)?;
//! assert!((sim.model().x.value(sim.now()) - f64::exp(-2.0)).abs() <= 1e-6);
//! # Ok::<(), devs_runtime::Error>(())
//! ```

#[cfg(feature = "mpi")]
mod afar;
mod fault;
mod function;
mod gain;
mod grain;
mod integrator;
mod lookout;
mod qss1;
mod qss2;
mod reading;
mod sampler;
mod segment;
mod signal;
mod slate;
mod sources;
mod staircase;
mod sum;
mod threshold;
mod upstream;

#[cfg(feature = "mpi")]
pub(crate) use afar::paths_meet_from_afar;
pub use function::{Function, FunctionInput, FunctionOutput, FunctionPhase};
pub use gain::{Gain, GainInput, GainOutput, GainPhase};
pub use integrator::{Integrator, IntegratorInput, IntegratorOutput, IntegratorPhase};
pub use qss1::{Qss1, Qss1Input, Qss1Output, Qss1Phase};
pub use qss2::{Qss2, Qss2Input, Qss2Output, Qss2Phase};
pub use sampler::{Sampler, SamplerInput, SamplerOutput, SamplerPhase};
pub use segment::Segment;
pub use signal::Signal;
pub use sum::{Sum, SumInput, SumOutput, SumPhase};
pub use threshold::{Threshold, ThresholdInput, ThresholdOutput, ThresholdPhase};

pub use crate::library::blocks::Operand;
