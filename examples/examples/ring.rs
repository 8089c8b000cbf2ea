//! Runs a ring of nodes that fire at random times, about once per unit of time each.
//!
//! `cargo run --release --example ring 100000 20`

use std::error::Error;
use std::io::{Write, stdout};
use std::time::Instant;

use clap::Parser;
use devs_examples::ring::Ring;
use devs_runtime::cli::Runner;
use devs_runtime::prelude::*;

/// Runs a ring of nodes that fire at random times, about once per unit of time each.
#[derive(Parser)]
struct Options {
    /// The number of nodes
    #[arg(default_value_t = 1000)]
    nodes: usize,
    /// The time at which the run ends, unless --until is given
    #[arg(default_value_t = 20.0)]
    end: f64,
    #[command(flatten)]
    runner: Runner,
}

fn main() -> Result<(), Box<dyn Error>> {
    let options = Options::parse();
    let start = Instant::now();
    let sim = Simulation::new(Ring::new(options.nodes))?;
    let built = Instant::now();
    let sim = options.runner.or_until(options.end).run(sim);
    let (construction, run) = (built - start, built.elapsed());

    let nodes = &sim.model().nodes;
    writeln!(stdout(), "fired {}", nodes.iter().map(|node| node.fired).sum::<u64>())?;
    writeln!(stdout(), "received {}", nodes.iter().map(|node| node.received).sum::<u64>())?;
    writeln!(stdout(), "construction {construction:.2?}")?;
    writeln!(stdout(), "run {run:.2?}")?;
    Ok(())
}
