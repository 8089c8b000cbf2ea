//! Runs one model, or one experiment, across processes with MPI.
//!
//! `mpirun` starts one program several times. Each of those *ranks* calls [`launch`], and then
//! makes the same calls in the same order. [`World::simulate`] builds this rank's share of a model
//! as a [`Distributed`] simulation, whose results equal those of a single process.
//! [`Experiment::run_across`](crate::experiments::Experiment::run_across) spreads replications.
//!
//! ```no_run
//! use devs_runtime::{distributed, prelude::*};
//!
//! #[atomic(inputs(token: u32), outputs(token: u32))]
//! struct Node {
//!     received: usize,
//! }
//!
//! impl Atomic for Node {
//!     fn init(&mut self, cx: &mut Context<Self>) {
//!         cx.hold_in(NodePhase::Active, 1.0);
//!     }
//!
//!     fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
//!         output.token.send(7);
//!     }
//!
//!     fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
//!         self.received += input.token.len();
//!     }
//! }
//!
//! coupled! {
//!     struct Ring(n: usize) {
//!         components { nodes: [Node] = (0..n).map(|_| Node { received: 0 }) }
//!         couplings {
//!             for i in 0..n { nodes[i].token -> nodes[(i + 1) % n].token; }
//!         }
//!     }
//! }
//!
//! distributed::launch(|world| {
//!     let mut sim = world.simulate(|| Ring::new(100))?;
//!     sim.run()?;
//!     if let Some(received) = sim.gather(|ring| &ring.nodes, |node| node.received)? {
//!         assert_eq!(received, [1; 100]);
//!     }
//!     Ok(())
//! });
//! ```

mod agreement;
mod audience;
mod census;
#[cfg(feature = "serde")]
mod checkpoint;
pub(crate) mod construction;
mod driver;
mod failure;
mod fault;
mod freight;
mod gather;
mod layout;
mod link;
mod marks;
mod meeting;
#[cfg(feature = "quantized")]
mod meeting_paths;
mod neighbours;
mod passes;
mod plan;
mod post;
mod realtime;
mod reduction;
mod simulation;
mod start;
mod sweep;
mod trace;
mod windows;
mod world;

pub use super::lookahead::NoLookahead;
pub use fault::Fault;
pub use plan::{Coordination, Plan};
pub use post::Distributable;
pub use realtime::RealTimePeers;
pub use simulation::Distributed;
pub use trace::Unobserved;
pub use world::{World, launch};

/// The rank that coordinates, and on which results are gathered.
const COORDINATOR: usize = 0;
