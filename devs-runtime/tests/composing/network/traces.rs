use devs_runtime::network::{Change, Network, Opaque};
use devs_runtime::observe::{Filter, Message, Observer, Removal, Transition};
use devs_runtime::{Cause, prelude::*};

use crate::models::{Log, logged, managed, room, timer};

#[derive(Debug, Default, PartialEq)]
pub struct Lines(pub Vec<String>);

impl Observer for Lines {
    fn output(&mut self, m: &Message<'_>) -> Result<(), Cause> {
        self.0.push(format!("{} {}.{} sends {:?}", m.time, m.path, m.port, m.value));
        Ok(())
    }

    fn input(&mut self, m: &Message<'_>) -> Result<(), Cause> {
        self.0.push(format!("{} {}.{} gets {:?}", m.time, m.path, m.port, m.value));
        Ok(())
    }

    fn transition(&mut self, t: &Transition<'_>) -> Result<(), Cause> {
        self.0.push(format!("{} {} {} until {}", t.time, t.path, t.kind, t.deadline));
        Ok(())
    }

    fn removal(&mut self, removal: &Removal<'_>) -> Result<(), Cause> {
        self.0.push(format!("{} {} leaves", removal.time, removal.path));
        Ok(())
    }
}

/// What two observers see of a run, which must be the same.
fn trace(network: Network) -> Vec<String> {
    let filtered = || Filter::new().except("boss").apply(Lines::default());
    let mut sim = Simulation::new(network).unwrap().observe(filtered()).observe(filtered());
    sim.run().unwrap();
    let (sim, outer) = sim.detach();
    let inner = sim.close().unwrap().1.into_inner();
    assert_eq!(outer.unwrap().into_inner(), inner);
    inner.0
}

#[test]
fn every_message_on_a_named_port_is_reported_and_delivered_once() {
    let mut inner = Network::new();
    inner.add_input::<u32>("value").unwrap();
    inner.add("log", Log::default()).unwrap();
    inner.couple("self.value", "log.value").unwrap();
    let mut network = room();
    network.add("timer", timer(1.0, 7)).unwrap();
    network.add("hidden", Opaque(timer(1.0, 8))).unwrap();
    network.add("inner", inner).unwrap();
    network.couple("timer.out", "inner.value").unwrap();
    network.couple("hidden.out", "self.out").unwrap();
    let mut sim = Simulation::new(network).unwrap().observe(Lines::default());
    sim.run().unwrap();
    let (network, lines) = sim.close().unwrap();
    let expected = [
        "0 timer initial until 1",
        "0 inner.log initial until inf",
        "1 timer.out sends 7",
        "1 Network.out sends 8",
        "1 inner.value gets 7",
        "1 inner.log.value gets 7",
        "1 timer internal until inf",
        "1 inner.log external until inf",
    ];
    assert_eq!(lines.0, expected);
    assert_eq!(logged(network.component::<Network>("inner").unwrap()), [(1.0, vec![7])]);
}

#[test]
fn a_removed_model_shows_its_last_transition_before_its_successor_appears() {
    let mut network = managed(vec![
        (1.0, Change::remove("timer")),
        (1.0, Change::add("timer", || timer(2.0, 8))),
    ]);
    network.add("timer", timer(1.0, 7)).unwrap();
    let expected = [
        "1 timer.out sends 7",
        "1 timer internal until inf",
        "1 timer leaves",
        "1 timer initial until 3",
        "3 timer.out sends 8",
        "3 timer internal until inf",
    ];
    assert_eq!(trace(network)[2..], expected);
}

#[test]
fn a_move_between_idle_networks_is_a_removal_and_one_arrival() {
    let mut left = room();
    left.add("car", timer(5.0, 7)).unwrap();
    let mut network = managed(vec![
        (1.0, Change::relocate("left.car", "new.car")),
        (1.0, Change::add("new", room)),
        (2.0, Change::relocate("new.car", "left.car")),
    ]);
    network.add("left", left).unwrap();
    let expected = [
        "1 left.car leaves",
        "1 new.car initial until 5",
        "2 new.car leaves",
        "2 left.car initial until 5",
        "5 left.car.out sends 7",
        "5 left.car internal until inf",
    ];
    assert_eq!(trace(network)[2..], expected);
}

#[test]
fn what_comes_and_goes_in_an_opaque_network_stays_out_of_traces() {
    let mut network = managed(vec![
        (1.0, Change::add("hidden.new", || timer(1.0, 7))),
        (1.0, Change::relocate("car", "hidden.car")),
        (3.0, Change::remove("hidden.new")),
        (3.0, Change::relocate("hidden.car", "car")),
        (4.0, Change::remove("hidden")),
    ]);
    network.add("car", timer(5.0, 8)).unwrap();
    network.add("hidden", Opaque(room())).unwrap();
    let expected =
        ["1 car leaves", "3 car initial until 5", "5 car.out sends 8", "5 car internal until inf"];
    assert_eq!(trace(network)[2..], expected);
}
