//! Short runs whose every event can be worked out on paper.

use devs_runtime::Bag;
use devs_runtime::prelude::*;
use devs_runtime::queueing::{
    Delay, Generator, Job, Queue, Router, ServerPool, Station, Stream, Timing, Transducer,
};

use crate::{bad_parameter, failure, sent};

fn with_jobs(queue: Queue<u32>, arrivals: &[(f64, u32)]) -> Simulation<Station<u32>> {
    let mut sim = Simulation::new(Station::new(queue, ServerPool::new(1, 10.0))).unwrap();
    for &(time, job) in arrivals {
        sim.inject(time, |input| input.job.send(job)).unwrap();
    }
    sim
}

#[test]
fn each_discipline_serves_in_its_order() {
    let order = |queue| -> Vec<u32> {
        let mut sim = with_jobs(queue, &[(0.0, 50), (1.0, 31), (2.0, 10), (3.0, 30), (4.0, 20)]);
        sent(&mut sim, 50.0, |output| &output.done).into_iter().map(|(_, job)| job).collect()
    };
    assert_eq!(order(Queue::fifo()), [50, 31, 10, 30, 20]);
    assert_eq!(order(Queue::lifo()), [50, 20, 30, 10, 31]);
    assert_eq!(order(Queue::priority(|job| f64::from(job / 10))), [50, 10, 20, 31, 30]);
}

#[test]
fn a_departure_makes_room_for_an_arrival_at_the_same_time() {
    let arrivals = [(0.0, 1), (0.0, 2), (0.0, 3), (10.0, 4), (10.0, 5)];
    let mut sim = with_jobs(Queue::fifo().capacity(1), &arrivals);
    assert_eq!(sent(&mut sim, 99.0, |output| &output.dropped), [(0.0, 3), (10.0, 5)]);
    assert_eq!(sim.model().servers.completed(), 3);
}

#[test]
fn a_warm_up_is_left_out_of_the_statistics() {
    let queue = Queue::fifo().capacity(2).warm_up(15.0);
    let station = Station::new(queue, ServerPool::new(1, 10.0).warm_up(15.0));
    let mut sim = Simulation::with_settings(station, Settings::new().start_time(100.0)).unwrap();
    sim.inject(100.0, |input| input.job.extend(0..4)).unwrap();
    sim.run_until(140.0).unwrap();
    let Station { queue, servers, .. } = sim.model();
    assert_eq!((queue.dropped(), queue.waits().count(), queue.waits().mean()), (0, 1, 20.0));
    assert_eq!(queue.length().mean(140.0), 5.0 / 25.0);
    assert_eq!((servers.completed(), servers.utilisation(140.0)), (2, 15.0 / 25.0));
}

#[test]
fn a_generator_stops_starts_and_reaches_its_limit() {
    let generator = Generator::new(2.0, |number, _| number).first_after(0.0).limit(5);
    let mut sim = Simulation::new(generator).unwrap();
    for time in [1.0, 6.0, 7.0, 50.0] {
        sim.inject(time, |input| input.start.send(())).unwrap();
    }
    for time in [3.0, 6.0] {
        sim.inject(time, |input| input.stop.send(())).unwrap();
    }
    let jobs = sent(&mut sim, 99.0, |output| &output.job);
    assert_eq!(jobs, [(0.0, 0), (2.0, 1), (9.0, 2), (11.0, 3), (13.0, 4)]);
}

#[test]
fn jobs_overtake_in_a_delay_and_meet_on_a_grid() {
    let delay = Delay::new(Timing::per_job(|duration: &f64| *duration));
    let mut sim = Simulation::with_settings(delay, Settings::new().resolution(1.0)).unwrap();
    sim.inject(0.0, |input| input.job.extend([5.2, 2.0, 4.9, 0.0])).unwrap();
    let done = sent(&mut sim, 9.0, |output| &output.done);
    assert_eq!(done, [(0.0, 0.0), (2.0, 2.0), (5.0, 5.2), (5.0, 4.9)]);
}

#[test]
fn a_pool_finishes_jobs_whose_times_a_grid_has_moved() {
    let pool = ServerPool::new(2, Timing::per_job(|duration: &f64| *duration));
    let mut sim = Simulation::with_settings(pool, Settings::new().resolution(1.0)).unwrap();
    sim.inject(0.0, |input| input.job.extend([3.2, 2.9])).unwrap();
    assert_eq!(sent(&mut sim, 9.0, |output| &output.ready), [(0.0, 2), (3.0, 2)]);
}

coupled! {
    struct Classic {
        outputs { done: Job }
        components {
            source: Generator<Job> = Generator::jobs(2.0).first_after(0.0).limit(3),
            station: Station<Job> = Station::new(Queue::fifo(), ServerPool::new(1, 2.0)),
        }
        couplings { source.job -> station.job; station.done -> self.done; }
        select { source, station }
    }
}

#[test]
fn a_station_loses_nothing_when_jobs_come_before_its_own_events() {
    let done = sent(&mut Simulation::new(Classic::new()).unwrap(), 9.0, |output| &output.done);
    assert_eq!(done, [(2.0, Job::new(0, 0.0)), (4.0, Job::new(1, 2.0)), (6.0, Job::new(2, 4.0))]);
}

#[test]
fn routers_follow_their_policies() {
    let exits = |router: Router<usize>| -> Vec<usize> {
        let mut sim = Simulation::new(router).unwrap();
        sim.inject(0.0, |input| input.job.extend([5, 5, 4, 9])).unwrap();
        sent(&mut sim, 0.0, |output| &output.routed).iter().map(|(_, routed)| routed.to).collect()
    };
    assert_eq!(exits(Router::round_robin(3)), [0, 1, 2, 0]);
    assert_eq!(exits(Router::per_job(3, |job: &usize| job % 3)), [2, 2, 1, 0]);
    assert_eq!(exits(Router::random([0.0, 2.0, 0.0], Stream::new(0, ""))), [1; 4]);
}

#[test]
fn a_transducer_measures_only_its_window() {
    let meter = Transducer::new(|id: &u64| *id).warm_up(10.0).observe_for(20.0);
    let mut sim = Simulation::new(meter).unwrap();
    sim.inject(1.0, |input| input.arrived.extend([1, 2])).unwrap();
    sim.inject(2.0, |input| input.done.send(1)).unwrap();
    // Job 2 leaves and comes again, and job 3 comes and is lost.
    sim.inject(15.0, |input| {
        input.arrived.extend([2, 3]);
        input.done.send(2);
        input.dropped.send(3);
    })
    .unwrap();
    sim.inject(30.0, |input| input.done.send(2)).unwrap();
    let [(30.0, summary)] = sent(&mut sim, 99.0, |output| &output.summary)[..] else { panic!() };
    assert_eq!((summary.arrived, summary.completed(), summary.dropped), (2, 1, 1));
    assert_eq!((summary.turnaround.mean(), summary.mean_population), (14.0, 1.0));
    assert_eq!(sim.model().summary(99.0), summary);
}

#[test]
fn bad_jobs_end_the_run_with_their_cause() {
    let station = || {
        let servers = ServerPool::new(1, Timing::per_job(|job: &f64| *job));
        Station::new(Queue::priority(|job: &f64| *job), servers)
    };
    assert_eq!(
        failure(station(), |input| input.job.send(-2.0)),
        "`servers` at time 1: `service_time` must be zero or more, and finite, but it is -2.0"
    );
    assert_eq!(
        failure(station(), |input| input.job.send(f64::NAN)),
        "`queue` at time 1: `priority` must be finite, but it is NaN"
    );
    let router = Router::per_job(2, |job: &usize| *job);
    assert!(failure(router, |input| input.job.send(2)).contains("chose exit 2, but its 2 exits"));
    let meter = || Transducer::new(|id: &u64| *id);
    assert!(failure(meter(), |input| input.arrived.extend([7, 7])).contains("job 7 arrived, but"));
    assert!(failure(meter(), |input| input.done.send(7)).contains("job 7 left, but"));
}

#[test]
fn bad_parameters_are_named() {
    let stream = || Stream::new(0, "");
    assert_eq!(bad_parameter(Generator::jobs(-1.0)), "interval");
    assert_eq!(bad_parameter(Generator::jobs(0.0)), "interval");
    assert_eq!(bad_parameter(Generator::jobs(Timing::exponential(0.0, stream()))), "interval");
    assert_eq!(bad_parameter(Generator::jobs(1.0).first_after(f64::NAN)), "first_after");
    assert_eq!(bad_parameter(Delay::<u8>::new(f64::INFINITY)), "duration");
    assert_eq!(bad_parameter(Queue::<u8>::fifo().warm_up(-1.0)), "warm_up");
    assert_eq!(bad_parameter(ServerPool::<u8>::new(0, 1.0)), "servers");
    assert_eq!(bad_parameter(ServerPool::<u8>::new(1, f64::NAN)), "service_time");
    assert_eq!(bad_parameter(ServerPool::<u8>::new(1, 1.0).warm_up(f64::NAN)), "warm_up");
    assert_eq!(bad_parameter(Router::<u8>::round_robin(0)), "exits");
    assert_eq!(bad_parameter(Router::<u8>::per_job(0, |_| 0)), "exits");
    for weights in [&[][..], &[0.0], &[2.0, -1.0], &[f64::NAN], &[f64::MAX, f64::MAX]] {
        assert_eq!(bad_parameter(Router::<u8>::random(weights.to_vec(), stream())), "weights");
    }
    assert_eq!(bad_parameter(Transducer::jobs().observe_for(0.0)), "observe_for");
    assert_eq!(bad_parameter(Transducer::jobs().warm_up(-1.0)), "warm_up");
}

/// Near 2^52 ticks, a time that is snapped twice may move again.
#[test]
fn jobs_leave_late_in_a_run_with_a_fine_resolution() {
    fn count_done<M: Simulate>(
        model: M,
        job: fn(&mut M::Input) -> &mut Bag<f64>,
        done: fn(&M::Output) -> &Bag<f64>,
    ) -> usize {
        let settings = Settings::new().resolution(1e-9).max_steps_per_instant(100);
        let mut sim = Simulation::with_settings(model, settings).unwrap();
        let durations = (0..500).map(|k| 2e6 + 4_999.123_456_789 * f64::from(k));
        sim.inject(0.0, |input| job(input).extend(durations)).unwrap();
        sent(&mut sim, 5e6, done).len()
    }
    let timing = || Timing::per_job(|duration: &f64| *duration);
    assert_eq!(count_done(Delay::new(timing()), |p| &mut p.job, |p| &p.done), 500);
    assert_eq!(count_done(ServerPool::new(500, timing()), |p| &mut p.job, |p| &p.done), 500);
}

#[test]
fn a_warm_up_ends_on_the_grid() {
    let settings = Settings::new().start_time(0.1).resolution(1e-9);
    let meter = Transducer::new(|id: &u64| *id).warm_up(0.2).observe_for(0.5);
    let mut sim = Simulation::with_settings(meter, settings).unwrap();
    sim.inject(0.3, |input| input.arrived.send(1)).unwrap();
    sim.run().unwrap();
    assert_eq!(sim.model().summary(1.0).arrived, 1);
}

coupled! {
    struct Line {
        components {
            source: Generator<Job> = Generator::jobs(1.0).limit(9),
            station: Station<Job> = Station::new(Queue::fifo(), ServerPool::new(2, 3.0)),
            fork: Router<Job> = Router::round_robin(2),
            roads: [Delay<Job>] = [2.0, 7.0].map(Delay::new),
            meter: Transducer<Job> = Transducer::jobs(),
        }
        couplings {
            source.job -> station.job, meter.arrived;
            station.done -> fork.job;
            fork.routed -> roads[|routed| routed.to].job.map(|routed| routed.job);
            roads[..].done -> meter.done;
        }
    }
}

#[test]
fn a_model_from_an_earlier_run_starts_empty() {
    let run = |line, end| {
        let mut sim = Simulation::new(line).unwrap();
        sim.run_until(end).unwrap();
        sim.finish()
    };
    let results = |Line { station, meter, .. }| {
        (meter.summary(99.0), *station.queue.waits(), station.servers.completed())
    };
    let again = results(run(run(Line::new(), 7.5), 99.0));
    assert_eq!(again.0.completed(), 9);
    assert_eq!(again, results(run(Line::new(), 99.0)));
}
