//! Runs a processor in its frame for 40 units of time at each call, and keeps the run in a file.
//!
//! `cargo run --release --example checkpoint -- efp.json`

use std::io::{Write, stdout};
use std::path::{Path, PathBuf};

use clap::Parser;
use devs_examples::efp::Efp;
use devs_runtime::checkpoint::{Checkpoint, Error};
use devs_runtime::prelude::*;

/// Runs a processor in its frame for 40 more units of time.
#[derive(Parser)]
struct Arguments {
    /// The checkpoint to continue, if it exists, and to replace
    file: PathBuf,
}

// ANCHOR: resume
fn run_a_stretch(file: &Path) -> Result<Simulation<Efp>, Error> {
    let model = Efp::new(3.0, 5.0, 100.0);
    let mut sim = if file.exists() {
        let checkpoint = Checkpoint::load(file, |bytes| serde_json::from_slice(bytes))?;
        Simulation::restore(model, &checkpoint)?
    } else {
        Simulation::new(model)?
    };
    sim.run_until(sim.now() + 40.0)?;
    sim.checkpoint()?.save(file, serde_json::to_vec_pretty)?;
    Ok(sim)
}
// ANCHOR_END: resume

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sim = run_a_stretch(&Arguments::parse().file)?;
    let transducer = &sim.model().frame.transducer;
    writeln!(
        stdout(),
        "time {}: {} jobs sent, {} done",
        sim.now(),
        transducer.arrived,
        transducer.solved
    )?;
    Ok(())
}
