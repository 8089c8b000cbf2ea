//! A long job that can be stopped at any time, and goes on when the same command is given again.
//!
//! `cargo run --release --example job -- --checkpoint job.json --resume`

use std::io::{self, Write, stdout};

use devs_examples::efp::Efp;
use devs_runtime::cli::Resumable;
use devs_runtime::prelude::*;

fn main() -> io::Result<()> {
    // ANCHOR: job
    let runner = Resumable::from_args();
    let sim = runner.start(Efp::new(3.0, 5.0, 1e9), Simulation::new);
    let sim = runner.run(sim);
    // ANCHOR_END: job
    let transducer = &sim.model().frame.transducer;
    writeln!(stdout(), "{} jobs sent, {} done", transducer.arrived, transducer.solved)
}
