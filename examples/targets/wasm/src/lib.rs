//! Runs the model in WebAssembly, which has no files and no clock. `run.mjs` calls these functions.

use std::ffi::{CString, c_char};

use devs_runtime::prelude::*;
use devs_runtime::trace::{Format, Trace};
use model::Shop;

/// Traps unless a plain run agrees with theory.
#[unsafe(no_mangle)]
pub extern "C" fn run() {
    model::run().unwrap().check();
}

/// The VCD trace of a run, ended by a zero byte. It is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn waveform() -> *const c_char {
    let mut dump = Vec::new();
    let trace = Trace::new(&mut dump, Format::Vcd).unwrap();
    let mut sim = Simulation::new(Shop::new()).unwrap().observe(trace);
    sim.run_until(Shop::CLOSING_TIME).unwrap();
    sim.close().unwrap().0.check();
    CString::new(dump).unwrap().into_raw()
}
