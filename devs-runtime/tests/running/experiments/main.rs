//! Replications and sweeps.
#![cfg(feature = "experiments")]

mod intervals;
mod report;
mod running;
mod tables;
