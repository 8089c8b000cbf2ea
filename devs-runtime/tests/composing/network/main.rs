//! Networks: building them by calls, running them, and changing them while they run.
#![cfg(feature = "network")]

mod activities;
mod building;
mod changes;
mod costs;
mod models;
mod modes;
mod moves;
mod nesting;
mod random;
mod removals;
mod reuse;
mod running;
mod traces;
