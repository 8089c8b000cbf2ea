//! Runs across processes. Each test starts this program again under `mpirun`.
#![cfg(feature = "mpi")]

mod benchmarks;
mod context;
mod failures;
mod mpirun;
mod networks;
mod random;
mod real_time;
mod running;
mod sweeps;
mod trace;
