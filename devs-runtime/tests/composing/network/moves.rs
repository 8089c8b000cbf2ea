use devs_runtime::network::{Change, Network};
use devs_runtime::{Error, NESTING_LIMIT, prelude::*};

use crate::models::{Timer, TimerPhase, logged, managed, room, run, timer};

/// Two rooms, whose outputs reach the log with 100 and 200 added. A `car` in `left` fires at 5.
fn rooms(changes: Vec<(f64, Change)>) -> Network {
    let mut left = room();
    left.add("car", timer(5.0, 7)).unwrap();
    left.couple("car.out", "self.out").unwrap();
    let mut network = managed(changes);
    network.add("left", left).unwrap();
    network.add("right", room()).unwrap();
    network.couple_with("left.out", "log.value", |n: &u32| Some(100 + n)).unwrap();
    network.couple_with("right.out", "log.value", |n: &u32| Some(200 + n)).unwrap();
    network
}

#[test]
fn a_moved_model_keeps_its_state_and_deadline() {
    let mut sim = Simulation::new(rooms(vec![
        (2.0, Change::relocate("left.car", "right.guest")),
        (2.0, Change::couple("guest.out", "self.out").within("right")),
    ]))
    .unwrap();
    sim.run_until(3.0).unwrap();
    let guest = sim.model().component::<Timer>("right.guest").unwrap();
    assert_eq!((guest.value, guest.phase(), guest.deadline()), (7, TimerPhase::Active, 5.0));
    assert_eq!(sim.model().component::<Network>("left").unwrap().deadline(), f64::INFINITY);
    sim.run().unwrap();
    assert_eq!(logged(sim.model()), [(5.0, vec![207])]);
}

#[test]
fn a_whole_network_moves_with_what_is_pending_in_it() {
    let network = rooms(vec![
        (2.0, Change::relocate("left", "right.annex")),
        (2.0, Change::couple("annex.out", "self.out").within("right")),
    ]);
    assert_eq!(logged(&run(network)), [(5.0, vec![207])]);
}

#[test]
fn a_model_can_leave_a_network_that_goes_for_one_that_comes() {
    let network = run(rooms(vec![
        (2.0, Change::remove("left")),
        (2.0, Change::relocate("left.car", "new.car")),
        (2.0, Change::couple("car.out", "self.out").within("new")),
        (2.0, Change::couple("new.out", "log.value")),
        (2.0, Change::add("new", room)),
    ]));
    assert_eq!(logged(&network), [(5.0, vec![7])]);
    assert!(network.names().eq(["log", "boss", "right", "new"]));
}

#[test]
fn two_models_can_swap_names() {
    let swap =
        vec![(2.0, Change::relocate("left", "right")), (2.0, Change::relocate("right", "left"))];
    assert_eq!(run(rooms(swap)).component::<Timer>("right.car").unwrap().value, 7);
}

#[test]
fn a_model_with_nowhere_to_go_can_still_be_read() {
    for (from, to) in [("left.car", "rihgt.car"), ("left", "left.inside"), ("left.car", "log")] {
        let mut sim = Simulation::new(rooms(vec![(2.0, Change::relocate(from, to))])).unwrap();
        let error = sim.run().unwrap_err().to_string();
        assert!(error.starts_with(&format!("`boss` at time 2: cannot move `{from}` to `{to}`")));
        assert_eq!(sim.model().component::<Timer>("left.car").unwrap().deadline(), 5.0);
    }
}

#[test]
fn a_move_respects_the_nesting_limit() {
    let mut tower = Network::new();
    for _ in 2..NESTING_LIMIT {
        let inner = std::mem::take(&mut tower);
        tower.add("inner", inner).unwrap();
    }
    let mut network = rooms(vec![(2.0, Change::relocate("tower", "right.tower"))]);
    network.add("tower", tower).unwrap();
    let error = Simulation::new(network).unwrap().run().unwrap_err();
    assert!(matches!(error, Error::TooDeep { time: 2.0, .. }), "{error}");
}

#[test]
fn a_model_cannot_both_move_and_go() {
    let (moving, going) =
        (Change::relocate("left.car", "car"), Change::remove("car").within("left"));
    for [first, second] in [[moving.clone(), going.clone()], [going, moving]] {
        let mut sim = Simulation::new(rooms(vec![(2.0, first), (2.0, second)])).unwrap();
        let error = sim.run().unwrap_err().to_string();
        assert!(error.ends_with("another change of this step moves or removes it"), "{error}");
        assert!(sim.model().component::<Timer>("left.car").is_ok());
    }
}
