//! Observers and their filters.
#![cfg(feature = "observe")]

mod events;
mod failures;
mod filters;
mod support;
