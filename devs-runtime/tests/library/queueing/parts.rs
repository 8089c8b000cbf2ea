//! Resources, containers, batches, rosters, breakdowns, dispatchers and timers, on paper.

use devs_runtime::prelude::*;
use devs_runtime::queueing::{
    Batcher, Breakdowns, Container, Dispatcher, Generator, GeneratorPhase, Job, Queue, Resource,
    ServerPool, Shifts, Station, Stream, Timer, Timers, Timing,
};

use crate::{bad_parameter, failure, sent};

const FOR_EVER: f64 = f64::INFINITY;

#[test]
fn a_resource_that_shrinks_takes_no_unit_from_a_job() {
    let mut sim = Simulation::new(Resource::new(Queue::fifo().capacity(1), 2)).unwrap();
    sim.inject(0.0, |input| input.seize.extend([1, 2, 3, 4])).unwrap();
    sim.inject(1.0, |input| input.on_duty.send(1)).unwrap();
    sim.inject(2.0, |input| input.release.send(1)).unwrap();
    sim.inject(3.0, |input| {
        input.seize.send(5);
        input.release.send(2);
    })
    .unwrap();
    sim.inject(4.0, |input| input.on_duty.send(3)).unwrap();
    let granted = sent(&mut sim, 5.0, |output| &output.granted);
    assert_eq!(granted, [(0.0, 1), (0.0, 2), (3.0, 3), (4.0, 5)]);
    let resource = sim.model();
    assert_eq!((resource.queue().dropped(), resource.busy().mean(5.0)), (1, 8.0 / 5.0));
    assert_eq!(resource.available().mean(5.0), 9.0 / 5.0);
}

fn tank(capacity: f64, level: f64) -> Container<f64> {
    Container::new(capacity, level, |amount| *amount)
}

#[test]
fn taking_and_adding_make_way_for_each_other_in_turn() {
    let mut sim = Simulation::new(tank(10.0, 8.0)).unwrap();
    sim.inject(1.0, |input| input.put.extend([6.0, 1.0])).unwrap();
    sim.inject(3.0, |input| input.get.extend([5.0, 7.0, 4.0, 0.5])).unwrap();
    sim.inject(7.0, |input| input.fill.send(2.0)).unwrap();
    assert_eq!(sent(&mut sim, 9.0, |output| &output.level), [(3.0, 3.0), (7.0, 0.5)]);
    let tank = sim.model();
    assert_eq!((tank.put_waits().mean(), tank.get_waits().mean()), (2.0, 2.0));
    assert_eq!(tank.level().mean(9.0), (24.0 + 12.0 + 1.0) / 9.0);
}

#[test]
fn a_container_reorders_once_for_each_delivery() {
    let mut sim = Simulation::new(tank(10.0, 10.0).reorder_below(4.0)).unwrap();
    for (time, amount) in [(1.0, 6.0), (2.0, 1.0), (3.0, 1.0), (6.0, 5.0), (7.0, 6.0)] {
        sim.inject(time, |input| input.get.send(amount)).unwrap();
    }
    sim.inject(4.0, |input| input.fill.send(1.0)).unwrap();
    sim.inject(5.0, |input| input.fill.send(FOR_EVER)).unwrap();
    assert_eq!(sent(&mut sim, 9.0, |output| &output.low), [(2.0, ()), (4.0, ()), (7.0, ())]);
}

#[test]
fn rounding_leaves_no_job_waiting_for_the_last_drop() {
    let mut sim = Simulation::new(tank(1.0, 0.3)).unwrap();
    sim.inject(1.0, |input| input.get.extend([0.1; 4])).unwrap();
    assert_eq!(sent(&mut sim, 9.0, |output| &output.got).len(), 3);
    assert_eq!(sim.model().level().level(), 0.0);
}

#[test]
fn a_batch_leaves_when_it_is_full_or_its_first_job_has_waited() {
    let mut sim = Simulation::new(Batcher::new(3).timeout(5.0)).unwrap();
    for (time, jobs) in [(0.0, 0..1), (2.0, 1..7), (7.0, 7..8), (9.0, 8..9)] {
        sim.inject(time, |input| input.job.extend(jobs)).unwrap();
    }
    let expected = [(2.0, vec![0, 1, 2]), (2.0, vec![3, 4, 5]), (7.0, vec![6, 7]), (14.0, vec![8])];
    assert_eq!(sent(&mut sim, 99.0, |output| &output.batch), expected);
}

#[test]
fn shifts_follow_the_clock_from_any_start() {
    let run = |shifts: [(f64, usize); 2], start| {
        let settings = Settings::new().start_time(start);
        let mut sim = Simulation::with_settings(Shifts::new(shifts), settings).unwrap();
        sent(&mut sim, start + 24.0, |output| &output.on_duty)
    };
    assert_eq!(run([(8.0, 0), (16.0, 3)], 56.0), [(56.0, 3), (72.0, 0), (80.0, 3)]);
    assert_eq!(run([(8.0, 0), (16.0, 3)], -1.0), [(-1.0, 3), (0.0, 0), (8.0, 3)]);
    assert_eq!(run([(8.0, 0), (FOR_EVER, 3)], 1.0), [(1.0, 0), (8.0, 3)]);
    // 0.1 + 0.2 is a little more than 0.3, but on the grid that shift is over.
    let settings = Settings::new().resolution(0.1).start_time(0.3);
    let mut sim = Simulation::with_settings(Shifts::new([(0.1, 1), (0.2, 2)]), settings).unwrap();
    assert_eq!(sent(&mut sim, 0.4, |output| &output.on_duty), [(0.3, 1), (0.4, 2)]);
}

#[test]
fn breakdowns_wait_for_a_repair_from_outside_or_make_their_own() {
    let uptime = Timing::per_job(|&server| [3.0, FOR_EVER][server]);
    let mut sim = Simulation::new(Breakdowns::new(2, uptime.clone())).unwrap();
    sim.inject(10.0, |input| input.repaired.send(0)).unwrap();
    assert_eq!(sent(&mut sim, 99.0, |output| &output.fail), [(3.0, 0), (13.0, 0)]);
    let mut sim = Simulation::new(Breakdowns::new(2, uptime).repair_time(0.0)).unwrap();
    assert_eq!(sent(&mut sim, 7.0, |output| &output.repair), [(3.0, 0), (6.0, 0)]);
}

#[test]
fn a_dispatcher_counts_its_own_choices_and_departures_first() {
    let mut sim = Simulation::new(Dispatcher::shortest_queue(3)).unwrap();
    sim.inject(0.0, |input| input.job.extend([(); 4])).unwrap();
    sim.inject(1.0, |input| {
        input.job.extend([(); 2]);
        input.left.send(2);
    })
    .unwrap();
    let routed = sent(&mut sim, 9.0, |output| &output.routed);
    assert_eq!(routed.iter().map(|(_, routed)| routed.to).collect::<Vec<_>>(), [0, 1, 2, 0, 2, 1]);
    assert_eq!(sim.model().loads(), [2, 2, 1]);
}

// ANCHOR: dispatcher
coupled! {
    struct Checkout {
        components {
            door: Generator<Job> = Generator::jobs(1.0).limit(9),
            usher: Dispatcher<Job> = Dispatcher::shortest_queue(2),
            tills: [Station<Job>] =
                [100.0, 1.5].map(|time| Station::new(Queue::fifo(), ServerPool::new(1, time))),
        }
        couplings {
            door.job -> usher.job;
            usher.routed -> tills[|routed| routed.to].job.map(|routed| routed.job);
            tills[..].done.map(|_, at| at.sender()) -> usher.left;
        }
    }
}
// ANCHOR_END: dispatcher

#[test]
fn a_slow_till_gets_a_job_only_when_the_fast_one_is_as_full() {
    let mut sim = Simulation::new(Checkout::new()).unwrap();
    sim.run().unwrap();
    // The slow one gets the jobs of times 1, 3 and 7.
    let tills = &sim.model().tills;
    assert_eq!([0, 1].map(|till| tills[till].servers.completed()), [3, 6]);
}

#[test]
fn an_infinite_interval_ends_a_source() {
    let intervals = Timing::per_job(|&number| if number < 2 { 1.5 } else { FOR_EVER });
    let mut sim = Simulation::new(Generator::jobs(intervals)).unwrap();
    sim.run().unwrap();
    assert_eq!((sim.now(), sim.model().sent(), sim.phase()), (3.0, 2, GeneratorPhase::Stopped));

    let stream = || Stream::new(1, "");
    let opening = Timing::rates([(5.0, 0.0), (2.0, 50.0), (FOR_EVER, 0.0)], stream());
    let mut sim = Simulation::new(Generator::jobs(opening)).unwrap();
    assert!(sim.next_time() > 5.0);
    sim.run().unwrap();
    assert!((6.8..7.0).contains(&sim.now()));
    for never in [Timing::rates([(1.0, 0.0)], stream()), Timing::exponential(FOR_EVER, stream())] {
        assert_eq!(Simulation::new(Generator::jobs(never)).unwrap().next_time(), FOR_EVER);
    }
}

// ANCHOR: timers
/// Rings after each `delay`. A message on `undo` cancels the latest.
#[atomic(inputs(delay: f64, undo: ()), outputs(ring: f64), phases(Set))]
#[derive(Default)]
struct Alarms {
    timers: Timers<f64>,
    latest: Option<Timer>,
}

impl Atomic for Alarms {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        for &delay in &input.delay {
            self.latest = Some(self.timers.add(cx, delay, delay));
        }
        if let Some(timer) = self.latest.filter(|_| !input.undo.is_empty()) {
            self.timers.cancel(timer);
        }
        cx.hold_until(AlarmsPhase::Set, self.timers.next_time());
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        output.ring.extend(self.timers.due(cx.now()).copied());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        while self.timers.take_due(cx.now()).is_some() {}
        cx.hold_until(AlarmsPhase::Set, self.timers.next_time());
    }
}
// ANCHOR_END: timers

#[test]
fn timers_fall_due_on_the_grid_in_the_order_of_adding() {
    let settings = Settings::new().resolution(1.0);
    let mut sim = Simulation::with_settings(Alarms::default(), settings).unwrap();
    sim.inject(1.0, |input| input.delay.extend([3.2, FOR_EVER, 0.0, 2.9, 3.0])).unwrap();
    for time in [2.0, 3.0] {
        sim.inject(time, |input| input.undo.send(())).unwrap();
    }
    assert_eq!(sent(&mut sim, 99.0, |output| &output.ring), [(1.0, 0.0), (4.0, 3.2), (4.0, 2.9)]);
    assert_eq!(sim.model().timers.len(), 1);
}

#[test]
fn mistakes_are_named() {
    let rates =
        |steps: &[(f64, f64)]| Generator::jobs(Timing::rates(steps.to_vec(), Stream::new(0, "")));
    assert_eq!(bad_parameter(rates(&[])), "rates");
    assert_eq!(bad_parameter(rates(&[(FOR_EVER, 1.0), (1.0, 1.0)])), "rates");
    assert_eq!(bad_parameter(rates(&[(1.0, -1.0)])), "rate");
    let curve = |peak| Generator::jobs(Timing::rate_curve(peak, |_| 2.0, Stream::new(0, "")));
    assert_eq!(bad_parameter(curve(1.0)), "rate");
    assert_eq!(bad_parameter(curve(FOR_EVER)), "peak");
    assert_eq!(bad_parameter(Shifts::new([(0.0, 1)])), "shifts");
    assert_eq!(bad_parameter(Breakdowns::new(1, 0.0)), "time_to_failure");
    assert_eq!(bad_parameter(Breakdowns::new(1, 1.0).repair_time(-1.0)), "repair_time");
    assert_eq!(bad_parameter(Batcher::<u8>::new(0)), "size");
    assert_eq!(bad_parameter(Batcher::<u8>::new(1).timeout(f64::NAN)), "timeout");
    assert_eq!(bad_parameter(Dispatcher::<u8>::shortest_queue(0)), "exits");
    assert_eq!(bad_parameter(tank(f64::NAN, 0.0)), "capacity");
    assert_eq!(bad_parameter(tank(1.0, 2.0)), "level");

    let errors = [
        (failure(tank(1.0, 0.0), |input| input.get.send(2.0)), "`amount` must be at most the"),
        (failure(tank(1.0, 0.0), |input| input.fill.send(-1.0)), "`fill` must be zero or more"),
        (failure(tank(FOR_EVER, 0.0), |input| input.fill.send(FOR_EVER)), "`fill` must be finite"),
        (failure(Resource::new(Queue::fifo(), 1), |input| input.release.send(())), "than held (0)"),
        (failure(Breakdowns::new(1, 5.0), |input| input.repaired.send(0)), "awaits no repair"),
        (failure(Dispatcher::<u8>::shortest_queue(1), |input| input.left.send(0)), "none is there"),
        (failure(Alarms::default(), |input| input.delay.send(-1.0)), "`delay` must be zero"),
    ];
    for (error, cause) in errors {
        assert!(error.contains(cause), "{error}");
    }
}
