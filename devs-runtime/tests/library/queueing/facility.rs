//! Interrupted service, worked out on paper. A job is its priority, and takes 10 to serve.

use devs_runtime::prelude::*;
use devs_runtime::queueing::Interruption::{Drop, Finish, Restart, Resume};
use devs_runtime::queueing::{Facility, Generator, Loss, Queue};

use crate::{bad_parameter, failure, sent};

fn by_value() -> Queue<u32> {
    Queue::priority(|job| f64::from(job / 10))
}

fn with_jobs(facility: Facility<u32>, arrivals: &[(f64, u32)]) -> Simulation<Facility<u32>> {
    let mut sim = Simulation::new(facility).unwrap();
    for &(time, job) in arrivals {
        sim.inject(time, |input| input.job.send(job)).unwrap();
    }
    sim
}

fn done(sim: &mut Simulation<Facility<u32>>) -> Vec<(f64, u32)> {
    sent(sim, 100.0, |output| &output.done)
}

#[test]
fn a_preempted_job_resumes_restarts_or_is_dropped() {
    let run = |how| {
        let facility = Facility::new(by_value(), 1, 10.0).preemptive(how);
        done(&mut with_jobs(facility, &[(0.0, 20), (1.0, 21), (4.0, 10)]))
    };
    assert_eq!(run(Finish), [(10.0, 20), (20.0, 10), (30.0, 21)]);
    assert_eq!(run(Resume), [(14.0, 10), (20.0, 20), (30.0, 21)]);
    assert_eq!(run(Restart), [(14.0, 10), (24.0, 20), (34.0, 21)]);
    assert_eq!(run(Drop), [(14.0, 10), (24.0, 21)]);
}

#[test]
fn the_least_urgent_and_latest_job_yields_even_to_a_full_queue() {
    let facility = Facility::new(by_value().capacity(0).patience(1.0), 3, 10.0).preemptive(Resume);
    let arrivals = [(0.0, 30), (1.0, 31), (2.0, 20), (3.0, 10), (4.0, 32)];
    let start = || with_jobs(facility.clone(), &arrivals);
    assert_eq!(sent(&mut start(), 100.0, |output| &output.interrupted), [(3.0, 31)]);
    assert_eq!(sent(&mut start(), 100.0, |output| &output.dropped), [(4.0, 32)]);
    let mut sim = start();
    let started = sent(&mut sim, 100.0, |output| &output.started);
    assert_eq!(started, [(0.0, 30), (1.0, 31), (2.0, 20), (3.0, 10), (10.0, 31)]);
    let facility = sim.model();
    assert_eq!((facility.completed(), facility.interruptions()), (4, 1));
    assert_eq!((facility.queue().waits().count(), facility.queue().waits().max()), (4, 0.0));
}

#[test]
fn of_two_urgent_jobs_at_once_only_one_finds_a_server_to_take() {
    let facility = Facility::new(by_value().capacity(0), 1, 10.0).preemptive(Drop);
    let mut sim = with_jobs(facility, &[(0.0, 30), (1.0, 10), (1.0, 11)]);
    let lost = sent(&mut sim, 100.0, |output| &output.lost);
    let lost: Vec<_> = lost.iter().map(|(_, lost)| (lost.job, lost.why)).collect();
    assert_eq!(lost, [(11, Loss::Full), (30, Loss::Interrupted)]);
}

#[test]
fn under_lifo_the_later_job_preempts() {
    let facility = Facility::new(Queue::lifo(), 1, 10.0).preemptive(Resume);
    let mut sim = with_jobs(facility, &[(0.0, 1), (2.0, 2), (5.0, 3)]);
    assert_eq!(done(&mut sim), [(15.0, 3), (22.0, 2), (30.0, 1)]);
}

#[test]
fn a_server_is_down_until_each_failure_is_repaired() {
    let run = |how| {
        let facility = Facility::new(Queue::fifo(), 1, 10.0).on_failure(how);
        let mut sim = with_jobs(facility, &[(0.0, 1), (0.0, 2)]);
        for (fails, repaired) in [(4.0, 15.0), (6.0, 20.0)] {
            sim.inject(fails, |input| input.fail.send(0)).unwrap();
            sim.inject(repaired, |input| input.repair.send(0)).unwrap();
        }
        (done(&mut sim), sim.model().utilisation(100.0))
    };
    assert_eq!(run(Resume), (vec![(26.0, 1), (36.0, 2)], 0.2 / 0.84));
    assert_eq!(run(Restart), (vec![(30.0, 1), (40.0, 2)], 0.24 / 0.84));
    assert_eq!(run(Finish), (vec![(10.0, 1), (30.0, 2)], 0.2 / 0.9));
    assert_eq!(run(Drop).0, [(30.0, 2)]);
}

#[test]
fn a_shift_ends_with_overtime_or_with_a_handover() {
    let run = |how| {
        let facility = Facility::new(Queue::fifo(), 2, 10.0).on_shift_end(how);
        let mut sim = with_jobs(facility, &[(0.0, 1), (1.0, 2), (2.0, 3), (3.0, 4)]);
        sim.inject(5.0, |input| input.on_duty.send(1)).unwrap();
        sim.inject(18.0, |input| input.on_duty.send(2)).unwrap();
        done(&mut sim)
    };
    assert_eq!(run(Finish), [(10.0, 1), (11.0, 2), (20.0, 3), (28.0, 4)]);
    assert_eq!(run(Resume), [(10.0, 1), (16.0, 2), (26.0, 3), (28.0, 4)]);
}

coupled! {
    struct Classic {
        outputs { done: u32 }
        components {
            source: Generator<u32> =
                Generator::new(10.0, |n, _| 30 - 10 * n as u32).first_after(0.0).limit(3),
            desk: Facility<u32> = Facility::new(by_value(), 1, 10.0).preemptive(Restart),
        }
        couplings { source.job -> desk.job; desk.done -> self.done; }
        select { source, desk }
    }
}

#[test]
fn a_job_that_is_just_done_is_not_preempted() {
    let expected = [(10.0, 30), (20.0, 20), (30.0, 10)];
    let facility = Facility::new(by_value(), 1, 10.0).preemptive(Restart);
    assert_eq!(done(&mut with_jobs(facility, &[(0.0, 30), (10.0, 20), (20.0, 10)])), expected);
    let mut classic = Simulation::new(Classic::new()).unwrap();
    assert_eq!(sent(&mut classic, 100.0, |output| &output.done), expected);
}

#[test]
fn mistakes_are_named() {
    let facility = |servers| Facility::<u32>::new(Queue::fifo(), servers, 1.0);
    assert_eq!(bad_parameter(facility(0)), "servers");
    assert_eq!(bad_parameter(facility(usize::MAX)), "servers");
    assert_eq!(bad_parameter(facility(1).preemptive(Resume)), "queue");
    assert!(failure(facility(2), |input| input.on_duty.send(3)).contains("3 servers of 2"));
    assert!(failure(facility(2), |input| input.fail.send(2)).contains("no server 2"));
    assert!(failure(facility(2), |input| input.repair.send(1)).contains("it is not down"));
}
