//! Saving a simulation and restoring it.
#![cfg(feature = "serde")]

mod continuation;
mod files;
mod fixtures;
mod models;
mod refusals;
mod states;
