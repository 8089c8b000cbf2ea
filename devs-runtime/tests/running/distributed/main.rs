//! Runs across processes. Each test starts this program again under `mpirun`.
#![cfg(feature = "mpi")]

mod benchmarks;
#[cfg(feature = "serde")]
mod checkpoints;
mod context;
mod delays;
mod failures;
#[cfg(feature = "quantized")]
mod instants;
#[cfg(feature = "serde")]
mod meshes;
mod mpirun;
mod networks;
mod random;
mod real_time;
mod running;
mod sweeps;
mod trace;
