//! Traces in each format, and what happens when they cannot be written.
#![cfg(feature = "trace")]

mod csv_rows;
mod failures;
mod json_lines;
mod json_values;
#[cfg(all(feature = "discrete", feature = "quantized", feature = "queueing", feature = "signals"))]
mod library;
mod memory;
mod moving;
#[cfg(feature = "network")]
mod networks;
mod series;
mod support;
mod waveform;
