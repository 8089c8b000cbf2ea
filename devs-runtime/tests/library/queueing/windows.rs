//! One job in each unit of time: any window of ten must count ten.

use devs_runtime::prelude::*;
use devs_runtime::queueing::{Facility, Generator, Job, Queue, ServerPool, Station, Transducer};

coupled! {
    struct Line(meter: Transducer<Job>) {
        components {
            door: Generator<Job> = Generator::jobs(1.0),
            till: Station<Job> =
                Station::new(Queue::fifo().warm_up(10.0), ServerPool::new(1, 1.0).warm_up(10.0)),
            desk: Facility<Job> = Facility::new(Queue::fifo().warm_up(10.0), 1, 1.0),
            closed: Queue<Job> = Queue::fifo().capacity(0).warm_up(10.0),
            taken: ServerPool<Job> = ServerPool::new(1, 99.0).warm_up(10.0),
            meter: Transducer<Job> = meter,
        }
        couplings {
            door.job -> till.job, desk.job, closed.job, taken.job, meter.arrived;
            till.done -> meter.done;
        }
    }
}

#[test]
fn the_last_instant_of_a_warm_up_is_left_out() {
    let mut sim = Simulation::new(Line::new(Transducer::jobs().warm_up(10.0))).unwrap();
    sim.run_until(20.0).unwrap();
    let Line { till, desk, closed, taken, meter, .. } = sim.model();
    let summary = meter.summary(20.0);
    assert_eq!([summary.arrived, summary.completed(), closed.dropped(), taken.dropped()], [10; 4]);
    assert_eq!([till.queue.waits().count(), till.servers.completed()], [10; 2]);
    assert_eq!([desk.queue().waits().count(), desk.completed()], [10; 2]);
}

#[test]
fn a_window_of_fixed_length_counts_one_end_whenever_it_is_read() {
    let meter = Transducer::jobs().warm_up(10.0).observe_for(20.0);
    let mut sim = Simulation::new(Line::new(meter)).unwrap();
    for (now, jobs) in [(10.0, 0), (20.0, 10), (30.0, 20), (40.0, 20)] {
        sim.run_until(now).unwrap();
        let summary = sim.model().meter.summary(now);
        assert_eq!((summary.arrived, summary.completed()), (jobs, jobs), "at {now}");
    }
}

#[test]
fn with_no_warm_up_the_first_instant_counts() {
    let mut sim = Simulation::new(Transducer::new(|id: &u64| *id)).unwrap();
    sim.inject(0.0, |input| input.arrived.send(1)).unwrap();
    sim.run().unwrap();
    assert_eq!(sim.model().summary(1.0).arrived, 1);
}
