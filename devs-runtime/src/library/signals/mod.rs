//! Test signals, and a recorder for any message.
//!
//! A signal sends its value on `output` when it starts, and then at each edge or sample. Its times
//! count from that start.
//!
//! ```
//! use devs_runtime::prelude::*;
//! use devs_runtime::signals::{Recorder, Step};
//!
//! coupled! {
//!     struct Bench {
//!         components {
//!             step: Step = Step::new(0.0, 5.0, 1.0),
//!             scope: Recorder<f64> = Recorder::new(),
//!         }
//!         couplings { step.output -> scope.input; }
//!     }
//! }
//!
//! let mut sim = Simulation::new(Bench::new())?;
//! sim.run()?;
//! let scope = &sim.model().scope;
//! assert_eq!((scope.value_at(4.9), scope.value_at(5.0)), (Some(&0.0), Some(&1.0)));
//! # Ok::<(), devs_runtime::Error>(())
//! ```

mod pulse;
mod ramp;
mod recorder;
mod step;

pub use pulse::{Pulse, PulseInput, PulseOutput, PulsePhase};
pub use ramp::{Ramp, RampInput, RampOutput, RampPhase};
pub use recorder::{Recorder, RecorderInput, RecorderOutput, RecorderPhase, Sample};
pub use step::{Step, StepInput, StepOutput, StepPhase};
