//! The simulation protocol: driving a simulation from outside, and hosting foreign simulators.
#![cfg(feature = "federation")]

mod adapters;
mod driven;
mod hosted;
mod models;
mod reuse;
#[cfg(feature = "parallel")]
mod threads;
