use std::cell::RefCell;
use std::rc::Rc;

use devs_runtime::network::{Change, Network, NetworkError, NetworkErrorKind};
use devs_runtime::{Error, prelude::*};

use crate::models::{
    Log, Script, TimerInput, TimerOutput, failure, logged, managed, room, run, timer,
};

fn with_timers(mut network: Network, timers: &[(&str, f64, u32)]) -> Network {
    for &(name, delay, value) in timers {
        network.add(name, timer(delay, value)).unwrap();
        network.couple(&format!("{name}.out"), "log.value").unwrap();
    }
    network
}

#[test]
fn a_removed_model_never_fires_and_the_rest_go_on() {
    let network = managed(vec![(1.0, Change::remove("doomed"))]);
    let mut sim =
        Simulation::new(with_timers(network, &[("doomed", 2.0, 1), ("kept", 3.0, 2)])).unwrap();
    sim.run().unwrap();
    assert_eq!(logged(sim.model()), [(3.0, vec![2])]);
    assert_eq!(sim.counts().steps, 2);
}

#[test]
fn a_model_that_is_due_again_at_once_is_removed_in_time() {
    let mut network = managed(vec![(1.0, Change::remove("echo"))]);
    network = with_timers(network, &[("source", 1.0, 1), ("echo", 0.0, 2)]);
    network.couple("source.out", "echo.set").unwrap();
    assert_eq!(logged(&run(network)), [(0.0, vec![2]), (1.0, vec![1])]);
}

#[test]
fn a_new_model_starts_at_the_current_time_in_any_order_of_requests() {
    let network = managed(vec![
        (4.0, Change::couple("new.out", "log.value")),
        (4.0, Change::add("new", || timer(1.5, 7))),
        (6.0, Change::add("instant", || timer(0.0, 8))),
        (6.0, Change::couple_with("instant.out", "log.value", |n: &u32| Some(n * 10))),
    ]);
    assert_eq!(logged(&run(network)), [(5.5, vec![7]), (6.0, vec![80])]);
}

#[test]
fn the_messages_of_a_step_follow_the_structure_before_it() {
    let mut network = managed(vec![
        (1.0, Change::remove("leaving")),
        (1.0, Change::uncouple("cut.out", "log.value")),
        (1.0, Change::couple("joining.out", "log.value")),
    ]);
    network = with_timers(network, &[("leaving", 1.0, 1)]);
    network.add("cut", Script(vec![(1.0, 2_u32), (2.0, 3)])).unwrap();
    network.add("joining", Script(vec![(1.0, 4_u32), (2.0, 5)])).unwrap();
    network.couple("cut.out", "log.value").unwrap();
    assert_eq!(logged(&run(network)), [(1.0, vec![1, 2]), (2.0, vec![5])]);
}

#[test]
fn a_name_can_pass_to_a_new_model_within_one_step() {
    let network = managed(vec![
        (1.0, Change::add("timer", || timer(5.0, 2))),
        (1.0, Change::couple("timer.out", "log.value")),
        (1.0, Change::remove("timer")),
    ]);
    assert_eq!(logged(&run(with_timers(network, &[("timer", 3.0, 1)]))), [(6.0, vec![2])]);
}

#[atomic]
#[derive(Debug)]
struct Mortal(Rc<RefCell<Vec<f64>>>);

impl Atomic for Mortal {
    fn exit(&mut self, cx: &Context<Self>) {
        self.0.borrow_mut().push(cx.now());
    }
}

#[test]
fn a_removed_model_exits_once_and_is_dropped() {
    let exits = Rc::default();
    let mut network = managed(vec![(2.0, Change::remove("mortal"))]);
    network.add("mortal", Mortal(Rc::clone(&exits))).unwrap();
    let mut sim = Simulation::new(network).unwrap();
    sim.run_until(9.0).unwrap();
    assert_eq!(Rc::strong_count(&exits), 1);
    sim.finish();
    assert_eq!(*exits.borrow(), [2.0]);
}

#[test]
fn ports_come_and_go_with_their_couplings() {
    let mut network = managed(vec![
        (1.0, Change::couple("self.set", "inner.value")),
        (1.0, Change::couple("self.value", "log.value").within("inner")),
        (1.0, Change::add_input::<u32>("inner.value")),
        (1.0, Change::add_input::<u32>("set")),
        (3.0, Change::remove_input("inner.value")),
        (5.0, Change::remove_input("set")),
    ]);
    network.add("inner", managed(vec![])).unwrap();
    let mut sim = Simulation::new(network).unwrap();
    sim.run_until(1.0).unwrap();
    let set = sim.model().input::<u32>("set").unwrap();
    for time in [2, 3, 4, 6] {
        sim.inject(time.into(), |input| set.send(input, time)).unwrap();
    }
    let error = sim.run().unwrap_err().to_string();
    assert_eq!(
        error,
        "`Network` at time 6: cannot deliver input: `self` has no input `set`; there are none"
    );
    let inner = sim.model().component::<Network>("inner").unwrap();
    assert_eq!(logged(inner), [(2.0, vec![2]), (3.0, vec![3])]);
    assert!(inner.couplings().chain(sim.model().couplings()).eq(["boss.out -> executive"; 2]));
}

#[test]
fn a_port_that_a_network_replaces_loses_its_outer_couplings() {
    let mut inner = managed(vec![
        (1.0, Change::remove_output("out")),
        (1.0, Change::add_output::<bool>("out")),
        (1.0, Change::couple("flags.out", "self.out")),
    ]);
    inner.add_output::<u32>("out").unwrap();
    inner.add("flags", Script(vec![(2.0, true)])).unwrap();
    let mut outer = managed(vec![]);
    outer.add("inner", inner).unwrap();
    outer.couple("inner.out", "log.value").unwrap();
    let outer = run(outer);
    assert!(logged(&outer).is_empty());
    assert!(outer.couplings().eq(["boss.out -> executive"]));
}

#[test]
fn a_change_can_come_from_outside() {
    let mut network = room();
    let orders = network.add_input::<Change>("orders").unwrap();
    network.couple("self.orders", "executive").unwrap();
    let mut sim = Simulation::new(network).unwrap();
    sim.inject(1.0, |input| orders.send(input, Change::add("timer", || timer(2.0, 7)))).unwrap();
    sim.step().unwrap();
    assert_eq!(sim.next_time(), 3.0);
    sim.inject(2.0, |input| orders.send(input, Change::remove("nobody"))).unwrap();
    assert_eq!(sim.run().unwrap_err().path(), "Network");
}

#[test]
fn a_refused_change_names_its_sender_and_the_cause() {
    let cases = [
        (Change::remove("lag"), "remove `lag`: there is no component `lag`; did you mean `log`?"),
        (Change::add("log", Log::default), "add `log`: there is already a component of that name"),
        (
            Change::remove("log.x"),
            "remove `log.x`: `log` is not a network, so its structure is fixed",
        ),
        (
            Change::remove_input("set").within("typed"),
            "remove the input `set` within `typed`: this network's inputs are fixed by its type",
        ),
        (
            Change::couple("log.value", "typed.set"),
            "couple `log.value` to `typed.set`: `log.value` is an input, but an output must stand there",
        ),
    ];
    for (change, expected) in cases {
        let mut inner = managed(vec![(2.0, change)]);
        inner.add("typed", Network::<TimerInput, TimerOutput>::default()).unwrap();
        let mut outer = Network::new();
        outer.add("inner", inner).unwrap();
        assert_eq!(failure(outer), format!("`inner.boss` at time 2: cannot {expected}"));
    }
}

#[test]
fn a_refused_change_keeps_its_kind_and_halts_the_run() {
    let mut sim = Simulation::new(managed(vec![(1.0, Change::remove("nobody"))])).unwrap();
    let Err(Error::Model { cause, .. }) = sim.run() else { panic!("the change must be refused") };
    assert_eq!(cause.downcast_ref().map(NetworkError::kind), Some(NetworkErrorKind::UnknownName));
    assert!(matches!(sim.run(), Err(Error::Halted { .. })));
}

#[test]
fn a_new_model_that_fails_to_start_is_named() {
    let mut network = managed(vec![(2.0, Change::add("inner.hasty", || timer(-1.0, 0)))]);
    network.add("inner", room()).unwrap();
    assert!(failure(network).starts_with("`inner.hasty` at time 2: cannot hold for -1"));
}

#[test]
fn two_requests_to_remove_the_same_thing_count_as_one() {
    let removals = || {
        [
            Change::remove("inner.prey"),
            Change::remove_output("out").within("inner"),
            Change::uncouple("other.out", "log.value"),
        ]
        .map(|change| (1.0, change))
        .to_vec()
    };
    let mut inner = room();
    inner.add("prey", timer(2.0, 7)).unwrap();
    let mut network = managed(removals());
    network.add("rival", Script(removals())).unwrap();
    network.add("inner", inner).unwrap();
    network.add("other", timer(2.0, 8)).unwrap();
    network.couple("rival.out", "executive").unwrap();
    network.couple("other.out", "log.value").unwrap();
    let network = run(network);
    let inner = network.component::<Network>("inner").unwrap();
    assert!(inner.is_empty() && inner.output::<u32>("out").is_err() && logged(&network).is_empty());
}

#[test]
fn a_path_with_an_empty_name_is_refused_before_anything_changes() {
    for change in [
        Change::remove("").within("inner"),
        Change::remove(".inner"),
        Change::add("inner..late", room),
        Change::relocate("inner", ".moved"),
        Change::add_input::<u32>("set").within("inner."),
    ] {
        let mut network = managed(vec![(1.0, Change::remove("log")), (1.0, change)]);
        network.add("inner", room()).unwrap();
        let mut sim = Simulation::new(network).unwrap();
        let Err(Error::Model { cause, .. }) = sim.run() else { panic!("it must be refused") };
        let kind = cause.downcast_ref().map(NetworkError::kind);
        assert_eq!(kind, Some(NetworkErrorKind::InvalidName), "{cause}");
        assert!(sim.model().names().eq(["log", "boss", "inner"]));
    }
}

#[test]
fn no_output_can_pass_for_the_executive() {
    let error = room().add_output::<Change>("executive").unwrap_err();
    assert_eq!(error.kind(), NetworkErrorKind::InvalidName);
}
