//! Queueing networks: sources, queues, servers and their statistics, for any type of job.
//!
//! ```
//! use devs_runtime::prelude::*;
//! use devs_runtime::queueing::{Generator, Job, Queue, ServerPool, Station, Stream, Timing};
//!
//! coupled! {
//!     struct Bank(seed: u64) {
//!         components {
//!             door: Generator<Job> =
//!                 Generator::jobs(Timing::exponential(1.0, Stream::new(seed, "arrivals"))),
//!             tellers: Station<Job> = Station::new(
//!                 Queue::fifo(),
//!                 ServerPool::new(2, Timing::exponential(1.5, Stream::new(seed, "service"))),
//!             ),
//!         }
//!         couplings { door.job -> tellers.job; }
//!     }
//! }
//!
//! let mut sim = Simulation::new(Bank::new(1))?;
//! sim.run_until(20_000.0)?;
//! let utilisation = sim.model().tellers.servers.utilisation(sim.now());
//! assert!((utilisation - 0.75).abs() < 0.03);
//! # Ok::<(), devs_runtime::Error>(())
//! ```

mod agenda;
mod delay;
mod generator;
mod pool;
mod queue;
mod router;
mod station;
mod statistics;
mod stream;
mod timing;
mod transducer;

pub use delay::{Delay, DelayInput, DelayOutput, DelayPhase};
pub use generator::{Generator, GeneratorInput, GeneratorOutput, GeneratorPhase, Job};
pub use pool::{ServerPool, ServerPoolInput, ServerPoolOutput, ServerPoolPhase};
pub use queue::{Queue, QueueInput, QueueOutput, QueuePhase};
pub use router::{Routed, Router, RouterInput, RouterOutput, RouterPhase};
pub use station::{Station, StationInput, StationOutput};
pub use statistics::{Tally, TimeWeighted};
pub use stream::Stream;
pub use timing::Timing;
pub use transducer::{Summary, Transducer, TransducerInput, TransducerOutput, TransducerPhase};
pub use {rand, rand_distr};
