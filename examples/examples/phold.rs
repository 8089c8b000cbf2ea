//! Runs PHOLD alone and on threads, and fails if the results differ.

use std::error::Error;
use std::time::Instant;

use clap::Parser;
use devs_examples::phold::Phold;
use devs_runtime::prelude::*;
use devs_runtime::{Counts, Driver};

/// Runs PHOLD alone and on threads, and fails if the results differ.
#[derive(Parser)]
struct Options {
    /// The number of nodes
    #[arg(default_value_t = 1024)]
    nodes: u32,
    /// The events that each node starts with
    #[arg(default_value_t = 16)]
    events: u32,
    /// The time at which the run ends
    #[arg(default_value_t = 200.0)]
    end: f64,
}

#[derive(PartialEq)]
struct Results {
    counts: Counts,
    checksums: Vec<u64>,
}

fn run<D: Driver<Phold>>(
    name: &str,
    mut sim: Simulation<Phold, D>,
    end: f64,
) -> Result<Results, Box<dyn Error>> {
    let start = Instant::now();
    sim.run_until(end)?;
    let (took, nodes) = (start.elapsed(), &sim.model().nodes);
    println!("{name}: {} events in {took:.2?}", nodes.iter().map(|node| node.handled).sum::<u64>());
    Ok(Results {
        counts: sim.counts(),
        checksums: nodes.iter().map(|node| node.checksum).collect(),
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    let Options { nodes, events, end } = Options::parse();
    let alone = run("alone", Simulation::new(Phold::new(nodes, events))?, end)?;
    // ANCHOR: threads
    let sim = Simulation::new(Phold::new(nodes, events))?.parallel();
    println!("lookahead: {}", sim.lookahead()?);
    // ANCHOR_END: threads
    if run("on threads", sim, end)? != alone {
        return Err("the results on threads differ".into());
    }
    println!("the results are the same");
    Ok(())
}
