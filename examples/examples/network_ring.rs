//! Measures what a step costs in a `Network`, against the same ring in `coupled!`.
//!
//! `cargo run --release --example network_ring`

use std::error::Error;
use std::time::Instant;

use devs_examples::ring::{Node, Ring};
use devs_runtime::network::{Network, NetworkError};
use devs_runtime::prelude::*;

const STEPS: u32 = 2_000_000;

fn ring(nodes: usize) -> Result<Network, NetworkError> {
    let mut ring = Network::new();
    for index in 0..nodes {
        ring.add(&format!("node{index}"), Node::new(index))?;
    }
    for index in 0..nodes {
        let next = (index + 1) % nodes;
        ring.couple(&format!("node{index}.output"), &format!("node{next}.input"))?;
    }
    Ok(ring)
}

struct Measurement {
    nanoseconds_a_step: f64,
    reached: f64,
}

fn measure(model: impl Simulate) -> Result<Measurement, devs_runtime::Error> {
    let mut sim = Simulation::new(model)?;
    let start = Instant::now();
    sim.run_steps(STEPS.into())?;
    let nanoseconds_a_step = start.elapsed().as_secs_f64() * 1e9 / f64::from(STEPS);
    Ok(Measurement { nanoseconds_a_step, reached: sim.now() })
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("  nodes  coupled! (ns)  Network (ns)  ratio");
    for nodes in [10, 1000, 100_000] {
        let (coupled, network) = (measure(Ring::new(nodes))?, measure(ring(nodes)?)?);
        if coupled.reached != network.reached {
            return Err(format!("the two rings of {nodes} nodes disagree").into());
        }
        let (coupled, network) = (coupled.nanoseconds_a_step, network.nanoseconds_a_step);
        println!("{nodes:7}  {coupled:13.0}  {network:12.0}  {:5.1}", network / coupled);
    }
    Ok(())
}
