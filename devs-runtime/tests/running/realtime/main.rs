//! Runs against a clock. It is a fake one, so nothing here sleeps.
#![cfg(feature = "realtime")]

mod activities;
mod control;
mod drivers;
mod input;
mod models;
mod pacing;
mod worker;
