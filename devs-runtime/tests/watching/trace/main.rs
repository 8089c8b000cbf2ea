//! Traces in each format, and what happens when they cannot be written.
#![cfg(feature = "trace")]

mod csv_rows;
mod failures;
mod json_lines;
mod memory;
#[cfg(feature = "network")]
mod networks;
mod support;
mod waveform;
