//! Runs a ring and a sweep across processes, and sets each beside the run of a single one.
//!
//! ```text
//! cargo build --release --features mpi --example distributed
//! mpirun -n 2 target/release/examples/distributed [TRACE_FILE]
//! ```

use devs_examples::efp::Efp;
use devs_examples::ring::Ring;
use devs_runtime::distributed::{self, Coordination, Plan, World};
use devs_runtime::experiments::{Experiment, Replication};
use devs_runtime::trace::Trace;
use devs_runtime::{Cause, Simulation};

// ANCHOR: main
fn main() {
    distributed::launch(|world| {
        ring(world)?;
        placed(world)?;
        by_the_clock(world)?;
        sweep(world)
    });
}

fn ring(world: &World) -> Result<(), Cause> {
    let mut sim = world.simulate(|| Ring::new(1000))?;
    sim.run_until(10.0)?;
    if let Some(received) = sim.gather(|ring| &ring.nodes, |node| node.received)? {
        let total: u64 = received.iter().sum();
        println!("ring: {total} messages, the same as alone: {}", received == ring_alone()?);
    }
    Ok(())
}
// ANCHOR_END: main

fn ring_alone() -> Result<Vec<u64>, Cause> {
    let mut sim = Simulation::new(Ring::new(1000))?;
    sim.run_until(10.0)?;
    Ok(sim.model().nodes.iter().map(|node| node.received).collect())
}

fn placed(world: &World) -> Result<(), Cause> {
    // ANCHOR: plan
    let plan = Plan::new()
        .place("processor", 0)
        .place("frame", world.ranks() - 1)
        .coordination(Coordination::Standard);
    let sim = world.simulate_with(&plan, || Efp::new(1.0, 2.5, 30.0))?;
    // ANCHOR_END: plan

    // ANCHOR: trace
    let file = std::env::args().nth(1).filter(|_| world.is_coordinator());
    let mut sim = sim.observe(file.map(Trace::create).transpose()?)?;
    sim.run()?;
    let solved = sim.read("frame", |efp| efp.frame.transducer.solved)?;
    sim.close()?;
    // ANCHOR_END: trace

    if world.is_coordinator() {
        println!("efp: {solved} jobs solved, in theory 9");
    }
    Ok(())
}

fn by_the_clock(world: &World) -> Result<(), Cause> {
    // ANCHOR: real_time
    let mut sim = world.simulate(|| Ring::new(8))?;
    let lateness = sim.real_time().speed(20.0).run_until(10.0)?;
    // ANCHOR_END: real_time
    let counts = sim.counts();
    if world.is_coordinator() {
        let sent = counts.internal + counts.confluent;
        println!("real time: {} of {sent} messages arrived; {lateness}", counts.messages);
    }
    Ok(())
}

fn measure(&period: &f64, replication: &mut Replication<'_>) -> Result<(), Cause> {
    let service_time = 1.0 + (replication.seed() % 1000) as f64 / 1000.0;
    let mut sim = Simulation::new(Efp::new(period, service_time, replication.end()))?;
    replication.record_rates(&mut sim, |efp| [("throughput", efp.frame.transducer.solved as f64)])
}

fn sweep(world: &World) -> Result<(), Cause> {
    // ANCHOR: sweep
    let experiment = Experiment::sweep([0.5, 1.0, 2.0]).replications(20).duration(1000.0);
    let results = experiment.run_across(world, measure)?;
    // ANCHOR_END: sweep
    if world.is_coordinator() {
        let throughput = results.estimate(0, "throughput").ok_or("every replication failed")?;
        let is_same = results == experiment.run(measure)?;
        println!("sweep: throughput {throughput:.3}, the same as alone: {is_same}");
    }
    Ok(())
}
