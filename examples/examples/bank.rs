//! A bank with one counter, whose customers leave when their patience runs out.

use devs_runtime::queueing::rand_distr::Uniform;
use devs_runtime::queueing::{Facility, Generator, Job, Queue, Stream, Timing};
use devs_runtime::{Cause, prelude::*};

coupled! {
    struct Bank(seed: u64, patience: Uniform<f64>) {
        outputs { news: (Job, &'static str) }
        components {
            door: Generator<Job> =
                Generator::jobs(Timing::exponential(10.0, Stream::new(seed, "door"))).limit(5),
            counter: Facility<Job> = Facility::new(
                Queue::fifo().patience(Timing::random(patience, Stream::new(seed, "patience"))),
                1,
                Timing::exponential(12.0, Stream::new(seed, "service")),
            ),
        }
        couplings {
            door.job -> counter.job;
            door.job.map(|job| (*job, "arrives")) -> self.news;
            counter.started.map(|job| (*job, "is served")) -> self.news;
            counter.done.map(|job| (*job, "is done")) -> self.news;
            counter.dropped.map(|job| (*job, "gives up")) -> self.news;
        }
    }
}

fn main() -> Result<(), Cause> {
    let mut sim = Simulation::new(Bank::new(1, Uniform::new(1.0, 3.0)?))?;
    while let Some(now) = sim.step()? {
        for (Job { id, created, .. }, what) in &sim.output().news {
            println!("{now:7.3}  customer {id} {what} after {:.3}", now - created);
        }
    }
    Ok(())
}
