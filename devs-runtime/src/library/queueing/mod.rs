//! Queueing networks: sources, queues, servers and their statistics, for any type of job.
//!
//! A [`Station`] is a [`Queue`] before a [`ServerPool`]. For pre-emption, breakdowns and shifts, use a
//! [`Facility`]; for what a job holds across stages, a [`Resource`]; and for an amount, a [`Container`].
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
mod batch;
mod breakdowns;
mod brief;
mod checks;
mod container;
mod cycle;
mod delay;
mod dispatcher;
mod facility;
mod generator;
mod histogram;
mod hot;
mod line;
mod loss;
mod outbox;
mod pool;
mod queue;
mod rate;
#[cfg(feature = "serde")]
mod reseed;
mod resource;
mod room;
mod router;
mod shifts;
mod sorted;
mod station;
mod statistics;
mod stream;
mod summary;
mod timers;
mod timing;
mod transducer;
mod usage;

pub use batch::{
    Batcher, BatcherInput, BatcherOutput, BatcherPhase, Unbatcher, UnbatcherInput, UnbatcherOutput,
    UnbatcherPhase,
};
pub use breakdowns::{Breakdowns, BreakdownsInput, BreakdownsOutput, BreakdownsPhase};
pub use container::{Container, ContainerInput, ContainerOutput, ContainerPhase};
pub use delay::{Delay, DelayInput, DelayOutput, DelayPhase};
pub use dispatcher::{Dispatcher, DispatcherInput, DispatcherOutput, DispatcherPhase};
pub use facility::{Facility, FacilityInput, FacilityOutput, FacilityPhase, Interruption};
pub use generator::{Generator, GeneratorInput, GeneratorOutput, GeneratorPhase, Job};
pub use histogram::Histogram;
pub use loss::{Loss, Lost};
pub use pool::{ServerPool, ServerPoolInput, ServerPoolOutput, ServerPoolPhase};
pub use queue::{Queue, QueueInput, QueueOutput, QueuePhase};
pub use resource::{Resource, ResourceInput, ResourceOutput, ResourcePhase};
pub use router::{Routed, Router, RouterInput, RouterOutput, RouterPhase};
pub use shifts::{Shifts, ShiftsInput, ShiftsOutput, ShiftsPhase};
pub use station::{Station, StationInput, StationOutput};
pub use statistics::{Tally, TimeWeighted};
pub use stream::Stream;
pub use summary::Summary;
pub use timers::{Timer, Timers};
pub use timing::Timing;
pub use transducer::{Transducer, TransducerInput, TransducerOutput, TransducerPhase};
pub use {rand, rand_distr};
