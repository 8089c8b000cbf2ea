//! A generator, a processor and a transducer, run from the command line.
//!
//! `cargo run --release --example efp -- --trace efp.csv --report efp.html --diagram efp.dot`

// ANCHOR: runner
use std::io::{Write, stdout};

use clap::Parser;
use devs_examples::efp::Efp;
use devs_runtime::cli::Runner;
use devs_runtime::prelude::*;

/// Sends jobs to a processor that drops those which find it busy
#[derive(Parser)]
struct Arguments {
    /// The time between two jobs
    #[arg(long, default_value_t = 1.0)]
    period: f64,
    /// How long a job takes
    #[arg(long, default_value_t = 2.0)]
    service_time: f64,
    /// How long jobs are sent and counted
    #[arg(long, default_value_t = 19.0)]
    window: f64,
    #[command(flatten)]
    runner: Runner,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let Arguments { period, service_time, window, runner } = Arguments::parse();
    let sim = runner.run(Simulation::new(Efp::new(period, service_time, window))?);

    let transducer = &sim.model().frame.transducer;
    writeln!(stdout(), "jobs arrived: {}", transducer.arrived)?;
    writeln!(stdout(), "jobs solved: {}", transducer.solved)?;
    writeln!(stdout(), "average turnaround: {}", transducer.turnaround())?;
    writeln!(stdout(), "throughput: {:.4}", transducer.throughput())?;
    Ok(())
}
// ANCHOR_END: runner
