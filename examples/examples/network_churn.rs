//! Adds and removes a million models, and fails unless memory stays flat.
//!
//! `cargo run --release --example network_churn`

use std::error::Error;

use clap::Parser;
use devs_runtime::network::{Change, Network};
use devs_runtime::prelude::*;

/// Rounds in which lists and tables reach their working size.
const WARM_UP: u64 = 100;

/// After one unit of time, it gives way to a successor with a name of its own.
#[atomic(outputs(change: Change))]
#[derive(Debug)]
struct Relay(u64);

/// All names are equally long, so that they take the same memory.
fn name(round: u64) -> String {
    format!("relay{round:020}")
}

impl Atomic for Relay {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(RelayPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        let next = self.0 + 1;
        output.change.extend([
            Change::remove(name(self.0)),
            Change::add(name(next), move || Relay(next)),
            Change::couple(name(next) + ".change", "executive"),
        ]);
    }

    /// So it is removed with an event pending.
    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.init(cx);
    }
}

/// Measures the memory that additions and removals leave behind
#[derive(Parser)]
struct Arguments {
    /// How many models are added, and removed
    #[arg(long, default_value_t = 1_000_000)]
    rounds: u32,
}

fn main() -> Result<(), Box<dyn Error>> {
    let rounds = u64::from(Arguments::parse().rounds);
    let mut network = Network::new();
    network.add(&name(0), Relay(0))?;
    network.couple(&(name(0) + ".change"), "executive")?;
    let mut sim = Simulation::new(network)?;
    sim.run_steps(WARM_UP)?;

    let mut steps = Ok(0);
    let memory = allocation_counter::measure(|| steps = sim.run_steps(rounds));
    let done = steps?;
    sim.model().component::<Relay>(&name(WARM_UP + rounds))?;
    let (left, most) = (memory.bytes_current, memory.bytes_max);
    println!("{done} additions and removals left {left} bytes, and took {most} at most");
    if left > 0 { Err("memory has grown".into()) } else { Ok(()) }
}
