//! An M/M/1 queue from the library's parts.

use devs_runtime::prelude::*;
use devs_runtime::queueing::{Generator, Job, Queue, ServerPool, Station, Timing, Transducer};

use crate::sample::Work;
use crate::workload::{MEAN_INTERVAL, MEAN_SERVICE, Mm1Streams};

coupled! {
    pub struct Mm1(jobs: usize, streams: Mm1Streams) {
        components {
            source: Generator<Job> =
                Generator::jobs(Timing::exponential(MEAN_INTERVAL, streams.arrivals)).limit(jobs as u64),
            station: Station<Job> = Station::new(
                Queue::fifo(),
                ServerPool::new(1, Timing::exponential(MEAN_SERVICE, streams.services)),
            ),
            meter: Transducer<Job> = Transducer::jobs(),
        }
        couplings {
            source.job -> station.job, meter.arrived;
            station.done -> meter.done;
        }
    }
}

impl Mm1 {
    pub fn work(&self) -> Work {
        let turnaround = self.meter.summary(0.0).turnaround;
        Work::served(turnaround.count(), turnaround.mean())
    }
}
