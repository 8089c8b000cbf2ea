//! Reading event files, and feeding a simulation from them.
#![cfg(feature = "events")]

mod bad_rows;
#[cfg(feature = "serde")]
mod checkpoint;
mod json;
mod layouts;
mod sample;
mod saved_forms;
mod source;
mod times;
mod values;
