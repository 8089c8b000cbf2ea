//! An M/M/1 queue, assembled from the library and compared with its formulas.

use devs_runtime::cli::Runner;
use devs_runtime::prelude::*;
// ANCHOR: model
use devs_runtime::queueing::{
    Generator, Job, Queue, ServerPool, Station, Stream, Timing, Transducer,
};

const ARRIVAL_RATE: f64 = 0.75;
const SERVICE_RATE: f64 = 1.0;
const WARM_UP: f64 = 1_000.0;

coupled! {
    struct Mm1(seed: u64) {
        components {
            source: Generator<Job> = Generator::jobs(
                Timing::exponential(1.0 / ARRIVAL_RATE, Stream::new(seed, "arrivals")),
            ),
            station: Station<Job> = Station::new(
                Queue::fifo().warm_up(WARM_UP),
                ServerPool::new(
                    1,
                    Timing::exponential(1.0 / SERVICE_RATE, Stream::new(seed, "service")),
                )
                .warm_up(WARM_UP),
            ),
            meter: Transducer<Job> = Transducer::jobs().warm_up(WARM_UP),
        }
        couplings {
            source.job -> station.job, meter.arrived;
            station.done -> meter.done;
            station.dropped -> meter.dropped;
        }
    }
}
// ANCHOR_END: model

fn main() -> Result<(), devs_runtime::Error> {
    let sim = Runner::from_args().or_until(WARM_UP + 400_000.0).run(Simulation::new(Mm1::new(1))?);
    // ANCHOR: run
    let (now, Mm1 { station, meter, .. }) = (sim.now(), sim.model());
    let summary = meter.summary(now);

    let load = ARRIVAL_RATE / SERVICE_RATE;
    let rows = [
        ("throughput", summary.throughput(), ARRIVAL_RATE),
        ("utilisation", station.servers.utilisation(now), load),
        ("jobs in system", summary.mean_population, load / (1.0 - load)),
        ("jobs in queue", station.queue.length().mean(now), load * load / (1.0 - load)),
        ("time in system", summary.turnaround.mean(), 1.0 / (SERVICE_RATE - ARRIVAL_RATE)),
        ("time in queue", station.queue.waits().mean(), load / (SERVICE_RATE - ARRIVAL_RATE)),
    ];
    // ANCHOR_END: run

    println!("M/M/1 at a load of {load}, over {} jobs", summary.completed());
    println!("{:14} {:>10} {:>8}", "mean", "simulated", "theory");
    for (name, simulated, theory) in rows {
        println!("{name:14} {simulated:10.3} {theory:8.3}");
    }
    Ok(())
}
