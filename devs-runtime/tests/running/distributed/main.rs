//! Runs across processes. Each test starts this program again under `mpirun`.
#![cfg(feature = "mpi")]

mod benchmarks;
#[cfg(feature = "serde")]
mod checkpoints;
mod context;
mod delays;
mod failures;
mod first_failure;
#[cfg(feature = "quantized")]
mod instants;
#[cfg(feature = "serde")]
mod meshes;
mod mpirun;
mod networks;
#[cfg(all(feature = "queueing", feature = "serde"))]
mod queues;
mod random;
mod real_time;
mod running;
mod sweeps;
mod trace;
