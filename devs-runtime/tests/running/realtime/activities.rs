use std::sync::mpsc;
use std::thread;

use devs_runtime::Error;
use devs_runtime::prelude::*;
use devs_runtime::realtime::{Activity, Ending, FakeClock, RealTime, WhenLate, WithActivities};

use crate::models::{fake, secs};
use crate::worker::{Order, Site, Worker, square, worker};

pub fn site_with(orders: impl IntoIterator<Item = (f64, Order)>) -> Simulation<Site> {
    let mut sim = Simulation::new(Site::new()).unwrap();
    for (time, order) in orders {
        sim.inject(time, |input| input.order.send(order)).unwrap();
    }
    sim
}

fn in_real_time(sim: Simulation<Site>) -> RealTime<'static, Site> {
    RealTime::with_clock(sim, FakeClock::new())
}

fn linger(timeout: f64) -> (Order, mpsc::Receiver<bool>) {
    let (cancelled, report) = mpsc::channel();
    (Order::Linger { timeout, cancelled }, report)
}

#[test]
fn a_result_reaches_a_model_deep_inside_as_input() {
    let mut run = in_real_time(site_with([(1.0, square(7))]));
    assert_eq!(run.run().unwrap(), Ending::Idle);
    let counts = run.simulation().counts();
    assert_eq!((counts.steps, counts.external, counts.internal), (2, 2, 0));
    assert_eq!(run.finish().third_worker().answers, [(1.0, 0.0, 49)]);
}

/// Waits for a signal from the test, and notes the thread on which it did so.
#[atomic(inputs(done: thread::ThreadId))]
struct Gated {
    gate: Option<mpsc::Receiver<()>>,
    virtual_duration: f64,
    done: Option<(f64, thread::ThreadId)>,
}

impl Atomic for Gated {
    fn init(&mut self, cx: &mut Context<Self>) {
        let gate = self.gate.take().unwrap();
        let waiting = Activity::new(
            move |_| gate.recv().map(|()| thread::current().id()),
            |input: &mut GatedInput, thread| input.done.extend(thread),
        );
        let waiting = waiting.virtual_duration(self.virtual_duration);
        cx.hold_in_with(GatedPhase::Active, f64::INFINITY, waiting);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.done = Some((cx.now(), input.done[0]));
    }
}

fn gated(virtual_duration: f64) -> (WithActivities<Gated>, mpsc::Sender<()>) {
    let (open, gate) = mpsc::channel();
    (WithActivities::new(Gated { gate: Some(gate), virtual_duration, done: None }), open)
}

#[test]
fn work_from_init_runs_on_another_thread_and_takes_its_real_time() {
    let (clock, (model, open)) = (FakeClock::new(), gated(1.0));
    clock.at(secs(4.0), move || open.send(()).unwrap());
    let mut run = fake(model, &clock).speed(2.0);
    run.run().unwrap();
    let (time, thread) = run.finish().done.unwrap();
    assert_eq!(time, 8.0);
    assert_ne!(thread, thread::current().id());
}

#[test]
fn work_under_way_carries_over_into_virtual_time() {
    let (model, open) = gated(5.0);
    let mut run = fake(model, &FakeClock::new());
    run.run_until(2.0).unwrap();
    let mut sim = run.into_simulation();
    open.send(()).unwrap();
    sim.run().unwrap();
    assert_eq!(sim.model().done.unwrap().0, 5.0);
}

#[test]
fn a_timeout_cancels_the_work_and_its_late_result_is_dropped() {
    let (order, cancelled) = linger(5.0);
    let mut run = in_real_time(site_with([(1.0, order), (2.0, Order::Nothing)]));
    run.run_until(5.5).unwrap();
    assert!(cancelled.try_recv().is_err(), "input that keeps the phase keeps the activity");
    run.run_until(7.0).unwrap();
    assert!(cancelled.recv().unwrap());
    assert_eq!(run.run().unwrap(), Ending::Idle);
    let site = run.finish();
    assert_eq!(
        (site.third_worker().answers.len(), &*site.third_worker().timeouts),
        (0, &[6.0][..])
    );
}

#[test]
fn a_new_activity_replaces_the_old_one_in_the_same_phase() {
    let (order, cancelled) = linger(f64::INFINITY);
    let mut run = in_real_time(site_with([(1.0, order), (2.0, square(3))]));
    run.run().unwrap();
    assert!(cancelled.recv().unwrap());
    assert_eq!(run.finish().third_worker().answers, [(2.0, 0.0, 9)]);
}

#[test]
fn the_end_of_a_run_cancels_the_work() {
    for finish in [true, false] {
        let (order, cancelled) = linger(f64::INFINITY);
        let mut run = fake(worker(Some(order)), &FakeClock::new());
        run.run_until(1.0).unwrap();
        let _kept = finish.then(|| run.finish());
        assert!(cancelled.recv().unwrap());
    }
}

#[test]
fn a_panic_is_an_error_that_names_the_model() {
    let expected = "`crew.workers[2]` at time 1: the activity of phase `Working` panicked: no 42";
    let mut run = in_real_time(site_with([(1.0, Order::Panic)]));
    assert_eq!(run.run().unwrap_err().to_string(), expected);
    assert!(matches!(run.run(), Err(Error::Halted { .. })));
    assert_eq!(site_with([(1.0, Order::Panic)]).run().unwrap_err().to_string(), expected);
}

#[test]
fn in_virtual_time_a_result_takes_its_virtual_duration_and_keeps_the_deadline() {
    let mut sim = site_with([(1.0, Order::Square { number: 4, timeout: 10.0 })]);
    sim.run().unwrap();
    assert_eq!(sim.model().third_worker().answers, [(4.0, 3.0, 16)]);
    assert_eq!(sim.model().third_worker().timeouts, [11.0]);
}

#[test]
fn a_result_sends_no_output() {
    let mut sim = Simulation::new(worker(Some(square(2)))).unwrap();
    assert_eq!((sim.step().unwrap(), sim.output().gave_up.len()), (Some(3.0), 0));
}

#[test]
fn in_virtual_time_work_whose_phase_ends_first_never_runs() {
    let (order, cancelled) = linger(2.0);
    let mut sim = site_with([(0.0, order), (5.0, square(2)), (6.0, Order::Rest)]);
    sim.run().unwrap();
    assert_eq!((sim.now(), sim.model().third_worker().answers.len()), (6.0, 0));
    assert_eq!(cancelled.try_recv(), Err(mpsc::TryRecvError::Disconnected));
}

#[test]
fn a_result_shares_a_transition_with_a_deadline_and_with_other_input() {
    let mut sim = site_with([(0.0, Order::Square { number: 5, timeout: 3.0 }), (3.0, square(6))]);
    sim.run().unwrap();
    assert_eq!(sim.model().third_worker().answers, [(3.0, 0.0, 25), (6.0, 3.0, 36)]);
    assert_eq!((sim.counts().steps, sim.counts().confluent), (3, 1));
}

#[test]
fn misuse_is_an_error() {
    let bare = Worker { first: Some(square(1)), ..Worker::default() };
    assert_eq!(
        Simulation::new(bare).unwrap_err().to_string(),
        "`Worker` at time 0: to start an activity, wrap the model in `WithActivities::new`"
    );
    for duration in [-1.0, f64::NAN] {
        let error = Simulation::new(gated(duration).0).unwrap_err();
        assert!(error.to_string().contains("`virtual_duration` must be zero or more"), "{error}");
    }
    let hasty = worker(Some(Order::Square { number: 1, timeout: -1.0 }));
    assert!(matches!(Simulation::new(hasty), Err(Error::InvalidDuration { .. })));
}

#[test]
fn a_result_that_a_resolution_rounds_down_is_not_late() {
    let (clock, (model, open)) = (FakeClock::new(), gated(1.0));
    clock.at(secs(4.4), move || open.send(()).unwrap());
    let sim = Simulation::with_settings(model, Settings::new().resolution(1.0)).unwrap();
    let mut run = RealTime::with_clock(sim, clock).when_late(WhenLate::Fail);
    run.run().unwrap();
    assert_eq!(run.finish().done.unwrap().0, 4.0);
}

/// Its result comes at time 2.
#[atomic(inputs(value: u32))]
struct Fetcher(Vec<(f64, Vec<u32>)>);

impl Atomic for Fetcher {
    fn init(&mut self, cx: &mut Context<Self>) {
        let work = Activity::new(|_| 42, |input: &mut FetcherInput, it| input.value.send(it));
        cx.hold_in_with(FetcherPhase::Active, 3.0, work.virtual_duration(2.0));
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.0.push((cx.now(), input.value.to_vec()));
    }
}

#[test]
fn a_result_comes_before_an_injection_in_one_bag_however_often_the_model_is_wrapped() {
    let twice = WithActivities::new(WithActivities::new(Fetcher(Vec::new())));
    let mut sim = Simulation::new(twice).unwrap();
    sim.inject(2.0, |input| input.value.extend([1, 2])).unwrap();
    sim.run().unwrap();
    assert_eq!((sim.now(), &sim.model().0[..]), (3.0, &[(2.0, vec![42, 1, 2])][..]));
}
