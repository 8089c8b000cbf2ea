//! Sweeps the load of an M/M/1 queue, and sets the time in the system beside its formula.
//!
//! `cargo run --release --example sweep [FILE]` also writes the summary to a CSV file.

use std::fs::File;
use std::io::{IsTerminal, stderr};

use devs_runtime::experiments::{Experiment, Replication};
use devs_runtime::queueing::{
    Generator, Job, Queue, ServerPool, Station, Stream, Timing, Transducer,
};
use devs_runtime::{Cause, prelude::*};

coupled! {
    /// Service takes one unit of time on average.
    struct Shop(load: f64, seed: u64, warm_up: f64) {
        components {
            door: Generator<Job> =
                Generator::jobs(Timing::exponential(1.0 / load, Stream::new(seed, "door"))),
            till: Station<Job> = Station::new(
                Queue::fifo(),
                ServerPool::new(1, Timing::exponential(1.0, Stream::new(seed, "till"))),
            ),
            meter: Transducer<Job> = Transducer::jobs().warm_up(warm_up),
        }
        couplings {
            door.job -> till.job, meter.arrived;
            till.done -> meter.done;
        }
    }
}

// ANCHOR: replication
fn measure(&load: &f64, replication: &mut Replication<'_>) -> Result<(), Cause> {
    let mut sim = Simulation::new(Shop::new(load, replication.seed(), replication.warm_up()))?;
    sim.run_until(replication.end())?;
    let summary = sim.model().meter.summary(sim.now());
    replication.record("turnaround", summary.turnaround.mean());
    replication.record("throughput", summary.throughput());
    Ok(())
}
// ANCHOR_END: replication

fn main() -> Result<(), Cause> {
    // ANCHOR: experiment
    let experiment = Experiment::sweep([0.2, 0.4, 0.6, 0.8])
        .parameter("load", |&load| load)
        .replications(20)
        .seed(1)
        .warm_up(500.0)
        .duration(5_000.0)
        .on_progress(|progress| {
            if stderr().is_terminal() {
                eprint!("{progress}{}", if progress.done < progress.total { '\r' } else { '\n' });
            }
        });
    let results = experiment.run(measure)?;

    for failure in results.failures() {
        eprintln!("{failure}");
    }
    println!("load  turnaround (95%)  theory");
    for (point, load) in experiment.points().iter().enumerate() {
        let turnaround = results.estimate(point, "turnaround").ok_or("every replication failed")?;
        println!("{load:.1}   {turnaround:.3}     {:.3}", 1.0 / (1.0 - load));
    }
    // ANCHOR_END: experiment

    if let Some(file) = std::env::args().nth(1) {
        File::create(&file)
            .and_then(|file| results.write_summary(file))
            .map_err(|error| format!("cannot write `{file}`: {error}"))?;
    }
    Ok(())
}
