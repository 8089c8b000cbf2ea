//! Observers and their filters.
#![cfg(feature = "observe")]

mod closing;
mod events;
mod failures;
mod filters;
mod support;
