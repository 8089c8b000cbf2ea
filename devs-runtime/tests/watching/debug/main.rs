//! Invariants, lost messages, and the blame for a panic.
#![cfg(feature = "debug")]

mod invariants;
mod lost;
mod panics;
