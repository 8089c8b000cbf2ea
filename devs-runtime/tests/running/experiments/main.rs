//! Replications and sweeps.
#![cfg(feature = "experiments")]

mod intervals;
mod running;
mod tables;
