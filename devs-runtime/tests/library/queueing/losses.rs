//! Jobs that balk, give up or are evicted, in each model that has a queue.

use devs_runtime::prelude::*;
use devs_runtime::queueing::{Facility, Loss, Queue, ServerPool, Station, Stream, Timing};

use crate::{bad_parameter, failure, sent};

/// The jobs that one server with a service time of 10 loses. A station and a facility must agree.
fn lost(queue: Queue<u32>, arrivals: &[(f64, u32)]) -> Vec<(f64, u32, Loss)> {
    let mut station =
        Simulation::new(Station::new(queue.clone(), ServerPool::new(1, 10.0))).unwrap();
    let mut facility = Simulation::new(Facility::new(queue, 1, 10.0)).unwrap();
    for &(time, job) in arrivals {
        station.inject(time, |input| input.job.send(job)).unwrap();
        facility.inject(time, |input| input.job.send(job)).unwrap();
    }
    let lost = sent(&mut facility, 999.0, |output| &output.lost);
    let jobs: Vec<_> = lost.iter().map(|(time, lost)| (*time, lost.job)).collect();
    assert_eq!(sent(&mut station, 999.0, |output| &output.dropped), jobs);
    for queue in [&station.model().queue, facility.model().queue()] {
        assert_eq!(queue.dropped(), lost.len() as u64);
        assert_eq!(queue.dropped() + queue.waits().count(), arrivals.len() as u64);
        for why in [Loss::Full, Loss::Balked, Loss::Evicted, Loss::Reneged] {
            assert_eq!(queue.lost(why), lost.iter().filter(|(_, l)| l.why == why).count() as u64);
        }
    }
    lost.into_iter().map(|(time, lost)| (time, lost.job, lost.why)).collect()
}

fn by_value() -> Queue<u32> {
    Queue::priority(|job| f64::from(*job))
}

#[test]
fn a_job_gives_up_unless_its_turn_has_come() {
    let queue = Queue::fifo().patience(Timing::per_job(|job| f64::from(*job)));
    // The turn of 9 comes just as its patience ends, and that of 50 long before.
    let arrivals = [(0.0, 0), (1.0, 9), (2.0, 50), (3.0, 4), (4.0, 0), (5.0, 24)];
    let expected = [(4.0, 0, Loss::Reneged), (7.0, 4, Loss::Reneged), (29.0, 24, Loss::Reneged)];
    assert_eq!(lost(queue, &arrivals), expected);
    assert_eq!(lost(Queue::lifo().patience(f64::INFINITY), &arrivals), []);
}

#[test]
fn a_job_balks_only_if_it_would_wait() {
    let arrivals = [(0.0, 1), (1.0, 2), (2.0, 3), (3.0, 4), (10.0, 5)];
    let queue = Queue::fifo().balk_if(|_, waiting| waiting >= 2);
    assert_eq!(lost(queue, &arrivals), [(3.0, 4, Loss::Balked)]);
    let jobs: Vec<u32> =
        lost(Queue::fifo().balk_if(|_, _| true), &arrivals).iter().map(|l| l.1).collect();
    assert_eq!(jobs, [2, 3, 4]);
}

#[test]
fn an_urgent_job_evicts_the_last_and_an_equal_does_not() {
    let arrivals = [(0.0, 9), (1.0, 5), (2.0, 7), (3.0, 7), (4.0, 1), (5.0, 6)];
    let expected = [(3.0, 7, Loss::Full), (4.0, 7, Loss::Evicted), (5.0, 6, Loss::Full)];
    assert_eq!(lost(by_value().capacity(2).evicting().patience(27.0), &arrivals), expected);
    let oldest = lost(Queue::lifo().capacity(1).evicting(), &arrivals[..3]);
    assert_eq!(oldest, [(2.0, 5, Loss::Evicted)]);
    let no_room = lost(by_value().capacity(0).evicting(), &arrivals[..2]);
    assert_eq!(no_room, [(1.0, 5, Loss::Full)]);
}

#[test]
fn patience_ends_on_the_grid() {
    let queue = Queue::fifo().patience(2.4);
    let mut sim = Simulation::with_settings(queue, Settings::new().resolution(1.0)).unwrap();
    sim.inject(1.0, |input| input.job.send('a')).unwrap();
    assert_eq!(sent(&mut sim, 9.0, |output| &output.dropped), [(3.0, 'a')]);
}

#[test]
fn bad_options_are_named() {
    assert_eq!(bad_parameter(Queue::<u8>::fifo().patience(-1.0)), "patience");
    assert_eq!(bad_parameter(Queue::<u8>::fifo().evicting()), "queue");
    let queue = Queue::fifo().patience(Timing::per_job(|job: &f64| *job));
    assert!(failure(queue, |input| input.job.send(f64::NAN)).contains("`patience` must be zero"));
    let queue = Queue::fifo().balk_randomly(|job: &f64, _| *job, Stream::new(0, ""));
    assert!(failure(queue, |input| input.job.send(1.5)).contains("between 0 and 1, but it is 1.5"));
}
