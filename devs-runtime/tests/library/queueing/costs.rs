//! What must not grow with a run: allocations, and the text that a trace prints.

use std::fmt::Debug;

use devs_runtime::prelude::*;
use devs_runtime::queueing::{
    Batcher, Breakdowns, Container, Delay, Dispatcher, Facility, Generator, Job, Queue, Resource,
    Router, ServerPool, Station, Transducer, Unbatcher,
};

use crate::theory::exponential;

coupled! {
    struct Mm1 {
        components {
            source: Generator<Job> = Generator::jobs(exponential(1.0, "arrivals")),
            station: Station<Job> =
                Station::new(Queue::fifo().capacity(30), ServerPool::new(1, exponential(0.9, "a"))),
            meter: Transducer<Job> = Transducer::jobs(),
        }
        couplings {
            source.job -> station.job, meter.arrived;
            station.done -> meter.done;
            station.dropped -> meter.dropped;
        }
    }
}

#[test]
fn a_steady_run_allocates_nothing() {
    let mut sim = Simulation::new(Mm1::new()).unwrap();
    sim.run_while(|sim| sim.model().meter.summary(sim.now()).dropped == 0).unwrap();
    let allocations = allocation_counter::measure(|| sim.run_until(sim.now() + 10_000.0).unwrap());
    assert_eq!(allocations.count_total, 0);
}

/// Checks the text as the input has just come, and once the instant is over.
#[track_caller]
fn assert_brief<M: Simulate + Debug>(model: M, fill: impl FnOnce(&mut M::Input)) {
    let mut sim = Simulation::new(model).unwrap();
    sim.run_until(0.0).unwrap();
    sim.inject(1.0, fill).unwrap();
    while sim.next_time() <= 1.0 {
        sim.step().unwrap();
        let text = format!("{:?}", sim.model());
        assert!(text.len() < 2_500, "{text}");
    }
}

#[test]
fn no_text_grows_with_the_contents() {
    const MANY: usize = 5_000;
    let jobs = || 0..4 * MANY;
    let queue = || Queue::priority(|&job: &usize| -(job as f64)).capacity(MANY).patience(9.0);
    assert_brief(Station::new(queue(), ServerPool::new(MANY, 5.0)), |p| p.job.extend(jobs()));
    assert_brief(ServerPool::new(MANY, 5.0), |p| p.job.extend(jobs()));
    assert_brief(Facility::new(queue(), MANY, 5.0), |p| p.job.extend(jobs()));
    assert_brief(Resource::new(queue(), MANY), |p| p.seize.extend(jobs()));
    assert_brief(Delay::new(5.0), |p| p.job.extend(jobs()));
    assert_brief(Router::round_robin(2), |p| p.job.extend(jobs()));
    assert_brief(Dispatcher::shortest_queue(MANY), |p| p.job.extend(0..300));
    assert_brief(Transducer::new(|&job: &usize| job as u64), |p| p.arrived.extend(jobs()));
    assert_brief(Container::new(1e4, 1e4, |_| 1.0), |p| p.get.extend(jobs()));
    assert_brief(Batcher::new(3 * MANY), |p| p.job.extend(jobs()));
    assert_brief(Unbatcher::new(), |p| p.batch.send(jobs().collect()));
    assert_brief(Breakdowns::new(MANY, 1.0), |_| ());
}
