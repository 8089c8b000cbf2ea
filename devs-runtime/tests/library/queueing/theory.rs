//! Long random runs against the closed forms. Each tolerance is several standard errors.

use devs_runtime::prelude::*;
use devs_runtime::queueing::rand_distr::Uniform;
use devs_runtime::queueing::{
    Delay, Generator, Job, Queue, Router, ServerPool, Station, Stream, Summary, Timing, Transducer,
};

use crate::{assert_near, assert_within_percent};

const SEED: u64 = 1;
/// Jobs arrive at a rate of one.
pub(crate) const END: f64 = 40_000.0;

pub(crate) fn exponential<J>(mean: f64, name: &str) -> Timing<J> {
    Timing::exponential(mean, Stream::new(SEED, name))
}

coupled! {
    struct Study(queue: Queue<Job>, servers: ServerPool<Job>) {
        components {
            source: Generator<Job> = Generator::jobs(exponential(1.0, "arrivals")),
            station: Station<Job> = Station::new(queue, servers),
            meter: Transducer<Job> = Transducer::jobs(),
        }
        couplings {
            source.job -> station.job, meter.arrived;
            station.done -> meter.done;
            station.dropped -> meter.dropped;
        }
    }
}

pub(crate) fn run<M: Simulate>(model: M) -> M {
    let mut sim = Simulation::new(model).unwrap();
    sim.run_until(END).unwrap();
    sim.finish()
}

fn share_lost(summary: Summary) -> f64 {
    summary.dropped as f64 / summary.arrived as f64
}

fn erlang_b(servers: u32, load: f64) -> f64 {
    (1..=servers).fold(1.0, |b, n| load * b / (f64::from(n) + load * b))
}

#[test]
fn mm1_has_the_same_means_in_any_order_of_service() {
    let [fifo, lifo] = [Queue::fifo(), Queue::lifo()]
        .map(|queue| run(Study::new(queue, ServerPool::new(1, exponential(0.5, "service")))));
    for study in [&fifo, &lifo] {
        let summary = study.meter.summary(END);
        assert_within_percent(summary.mean_population, 1.0, 6.0);
        assert_within_percent(summary.turnaround.mean(), 1.0, 6.0);
        assert_within_percent(summary.throughput(), 1.0, 2.0);
        assert_within_percent(study.station.queue.length().mean(END), 0.5, 9.0);
        assert_within_percent(study.station.servers.utilisation(END), 0.5, 3.0);
    }
    // The second moment of the wait is 1 under FIFO, and 1 / (1 - load) times that under LIFO.
    assert_within_percent(fifo.station.queue.waits().variance(), 1.0 - 0.25, 20.0);
    assert_within_percent(lifo.station.queue.waits().variance(), 2.0 - 0.25, 20.0);
}

#[test]
fn a_seeded_mm1_has_the_very_waits_of_lindleys_recursion() {
    use devs_runtime::queueing::Tally;
    use devs_runtime::queueing::rand_distr::{Distribution, Exp1};

    let study = run(Study::new(Queue::fifo(), ServerPool::new(1, exponential(0.9, "service"))));
    let samples = |name| Exp1.sample_iter(Stream::new(SEED, name)).map(|sample: f64| sample);
    let (mut arrival, mut departure) = (0.0, 0.0_f64);
    let (mut waits, mut turnaround) = (Tally::new(), Tally::new());
    for (interval, service) in samples("arrivals").zip(samples("service")) {
        arrival += interval;
        let start = departure.max(arrival);
        if start > END {
            break;
        }
        departure = start + 0.9 * service;
        waits.record(start - arrival);
        turnaround.extend((departure <= END).then_some(departure - arrival));
    }
    assert_eq!(
        (*study.station.queue.waits(), study.meter.summary(END).turnaround),
        (waits, turnaround)
    );
}

#[test]
fn mmc_waits_as_erlang_c_says() {
    let (servers, load) = (3.0, 2.0);
    let study = run(Study::new(Queue::fifo(), ServerPool::new(3, exponential(load, "service"))));
    let b = erlang_b(3, load);
    let erlang_c = servers * b / (servers - load * (1.0 - b));
    assert_near(erlang_c, 4.0 / 9.0, 1e-12);
    let wait = erlang_c * load / (servers - load);
    assert_within_percent(study.station.queue.waits().mean(), wait, 12.0);
    assert_within_percent(study.station.queue.length().mean(END), wait, 12.0);
    assert_within_percent(study.station.servers.busy().mean(END), load, 3.0);
    assert_eq!(study.station.servers.dropped(), 0);
}

#[test]
fn a_station_with_no_room_loses_what_erlang_b_says_for_any_distribution() {
    let uniform = Timing::random(Uniform::new(1.0, 5.0).unwrap(), Stream::new(SEED, "service"));
    let study = run(Study::new(Queue::fifo().capacity(0), ServerPool::new(4, uniform)));
    assert_within_percent(share_lost(study.meter.summary(END)), erlang_b(4, 3.0), 5.0);
    assert_eq!(study.station.queue.length().max(END), 0.0);
}

#[test]
fn mm1k_loses_the_share_of_time_that_it_is_full() {
    let load: f64 = 0.9;
    let servers = ServerPool::new(1, exponential(load, "service"));
    let study = run(Study::new(Queue::fifo().capacity(3), servers));
    let full = (1.0 - load) * load.powi(4) / (1.0 - load.powi(5));
    assert_within_percent(share_lost(study.meter.summary(END)), full, 7.0);
    assert_eq!(study.station.queue.length().max(END), 3.0);
}

#[test]
fn shortest_job_first_waits_as_cobham_says() {
    use devs_runtime::queueing::rand::RngExt;
    // ANCHOR: priority
    fn size(job: &Job) -> f64 {
        if Stream::new(SEED, "size").numbered(job.id).random() { 0.1 } else { 1.1 }
    }
    let (queue, server) = (Queue::priority(size), ServerPool::new(1, Timing::per_job(size)));
    // ANCHOR_END: priority
    let study = run(Study::new(queue, server));
    let residual = (0.5 * 0.1 * 0.1 + 0.5 * 1.1 * 1.1) / 2.0;
    let (short, long) = (residual / (1.0 - 0.05), residual / ((1.0 - 0.05) * (1.0 - 0.6)));
    assert_within_percent(study.station.queue.waits().mean(), (short + long) / 2.0, 7.0);
}

// ANCHOR: network
coupled! {
    /// A job takes the first station with probability 1/4, and then travels for a while.
    struct Network {
        components {
            source: Generator<Job> = Generator::jobs(exponential(1.0, "arrivals")),
            router: Router<Job> = Router::random([1.0, 3.0], Stream::new(SEED, "router")),
            stations: [Station<Job>] = [(2.0, "slow"), (0.5, "fast")].map(|(mean, name)| {
                Station::new(Queue::fifo(), ServerPool::new(1, exponential(mean, name)))
            }),
            road: Delay<Job> = Delay::new(exponential(3.0, "road")),
            meter: Transducer<Job> = Transducer::jobs(),
        }
        couplings {
            source.job -> router.job, meter.arrived;
            router.routed -> stations[|routed| routed.to].job.map(|routed| routed.job);
            stations[..].done -> road.job;
            road.done -> meter.done;
        }
    }
}
// ANCHOR_END: network

#[test]
fn a_network_has_jacksons_product_form() {
    let network = run(Network::new());
    let loads = [0.25 * 2.0, 0.75 * 0.5];
    for (index, load) in loads.into_iter().enumerate() {
        assert_within_percent(network.stations[index].servers.utilisation(END), load, 6.0);
    }
    let population = loads.iter().map(|load| load / (1.0 - load)).sum::<f64>() + 3.0;
    assert_within_percent(network.meter.summary(END).mean_population, population, 4.0);
}
