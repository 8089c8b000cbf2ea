//! One model with every part and option, on a coarse clock so that events often coincide.

use devs_runtime::prelude::*;
use devs_runtime::queueing::rand::Rng;
use devs_runtime::queueing::{
    Batcher, Breakdowns, Container, Delay, Dispatcher, Facility, Generator, Interruption, Job,
    Queue, Resource, ServerPool, Shifts, Station, Stream, Timing, Transducer, Unbatcher,
};

/// Uses no distribution, so that the stored run does not depend on another crate's version.
fn dice<J>(most: u64, name: &str) -> Timing<J> {
    let roll = move |_: &J, stream: &mut Stream| (1 + stream.next_u64() % most) as f64 / 4.0;
    Timing::random_per_job(roll, Stream::new(7, name))
}

fn by_id() -> Queue<Job> {
    Queue::priority(|job: &Job| (job.id % 3) as f64)
}

coupled! {
    #[derive(Clone, Debug)]
    pub(crate) struct Plant {
        outputs { left: Job }
        components {
            source: Generator<Job> = Generator::jobs(dice(2, "source")),
            beds: Resource<Job> = Resource::new(Queue::fifo().patience(dice(8, "beds")), 16),
            fork: Dispatcher<Job> = Dispatcher::shortest_queue(2),
            station: Station<Job> = Station::new(
                by_id().capacity(2).evicting().patience(dice(16, "station")).keep_histogram(),
                ServerPool::new(1, dice(8, "pool")),
            ),
            desk: Facility<Job> =
                Facility::new(by_id().balk_if(|_, waiting| waiting > 2), 3, dice(16, "desk"))
                    .preemptive(Interruption::Resume)
                    .on_failure(Interruption::Restart)
                    .on_shift_end(Interruption::Drop),
            roster: Shifts = Shifts::new([(4.0, 3), (2.0, 1)]),
            wear: Breakdowns = Breakdowns::new(3, dice(30, "wear")).repair_time(dice(6, "repair")),
            tank: Container<Job> = Container::new(6.0, 3.0, |_| 1.5).reorder_below(2.0),
            truck: Delay<()> = Delay::new(dice(12, "truck")),
            crates: Batcher<Job> = Batcher::new(3).timeout(2.0),
            unpack: Unbatcher<Job> = Unbatcher::new(),
            meter: Transducer<Job> = Transducer::jobs().warm_up(1.0).observe_for(25.0).keep_histogram(),
        }
        couplings {
            source.job -> beds.seize, meter.arrived;
            beds.granted -> fork.job;
            beds.dropped -> meter.dropped, self.left;
            fork.routed.filter(|r| r.to == 0).map(|r| r.job) -> station.job;
            fork.routed.filter(|r| r.to == 1).map(|r| r.job) -> desk.job;
            station.done.map(|_| 0) -> fork.left;
            station.dropped.map(|_| 0) -> fork.left;
            desk.done.map(|_| 1) -> fork.left;
            desk.dropped.map(|_| 1) -> fork.left;
            roster.on_duty -> desk.on_duty;
            wear.fail -> desk.fail;
            wear.repair -> desk.repair;
            station.done -> tank.get;
            desk.done -> tank.get;
            station.dropped -> beds.release, meter.dropped, self.left;
            desk.dropped -> beds.release, meter.dropped, self.left;
            tank.low -> truck.job;
            truck.done.map(|()| f64::INFINITY) -> tank.fill;
            tank.got -> crates.job;
            crates.batch -> unpack.batch;
            unpack.job -> beds.release, meter.done, self.left;
        }
    }
}

/// All that a run leaves behind at time 30.
#[cfg(any(feature = "serde", feature = "parallel"))]
pub(crate) fn ending<D: devs_runtime::Driver<Plant>>(mut sim: Simulation<Plant, D>) -> String {
    sim.run_until(30.0).unwrap();
    let plant = sim.model();
    let histograms = [plant.meter.histogram(), plant.station.queue.histogram()].map(Option::unwrap);
    let quantiles = histograms.map(|h| [0.0, 0.1, 0.5, 0.9, 1.0].map(|share| h.quantile(share)));
    format!("{:?}", (sim.counts(), plant, plant.meter.summary(30.0), quantiles))
}

fn assert_every_job_leaves_once(sim: &mut Simulation<Plant>) {
    let left = crate::sent(sim, 300.0, |output| &output.left);
    let mut early: Vec<u64> = left.iter().map(|(_, job)| job.id).filter(|&id| id < 500).collect();
    early.sort_unstable();
    assert_eq!(early, (0..500).collect::<Vec<_>>());
}

#[test]
fn every_job_leaves_once_and_a_second_run_starts_empty() {
    let mut sim = Simulation::new(Plant::new()).unwrap();
    assert_every_job_leaves_once(&mut sim);
    let mut sim = Simulation::new(sim.finish()).unwrap();
    let Plant { beds, fork, desk, tank, crates, meter, wear, .. } = sim.model();
    assert_eq!((beds.busy().level(), desk.busy().level(), tank.level().level()), (0.0, 0.0, 3.0));
    assert_eq!((fork.loads(), crates.held(), wear.failures()), (&[0, 0][..], 0, 0));
    assert_eq!((desk.queue().dropped(), meter.histogram().unwrap().count()), (0, 0));
    assert_every_job_leaves_once(&mut sim);
}

#[cfg(feature = "parallel")]
#[test]
fn threads_change_nothing() {
    let start = || Simulation::new(Plant::new()).unwrap();
    assert_eq!(ending(start().parallel()), ending(start()));
}

#[cfg(feature = "structure")]
#[test]
fn the_structure_check_finds_only_real_gaps() {
    use devs_runtime::structure::{Gap, Structure};

    coupled! {
        struct Line(asks: bool) {
            components {
                source: Generator<Job> = Generator::jobs(1.0),
                station: Station<Job> = Station::new(Queue::fifo(), ServerPool::new(1, 1.0)),
                queue: Queue<Job> = Queue::fifo(),
                pool: ServerPool<Job> = ServerPool::new(1, 1.0),
            }
            couplings {
                source.job -> station.job, queue.job;
                queue.next -> pool.job;
                if asks { pool.ready -> queue.request; }
            }
        }
    }

    assert_eq!(Structure::of(&Plant::new()).check(), []);
    assert_eq!(Structure::of(&Line::new(true)).check(), []);
    let [finding] = &Structure::of(&Line::new(false)).check()[..] else { panic!() };
    assert_eq!((finding.path.as_str(), &finding.gap), ("queue", &Gap::Input("request".into())));
}
