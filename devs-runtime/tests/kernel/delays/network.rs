use devs_runtime::network::{Change, Network, NetworkErrorKind};
use devs_runtime::prelude::*;

use crate::models::{Station, listener, sender};

/// `a` sends at 1, and `b` gets it at 3. The changes come at 2.
fn heard_after(changes: Vec<Change>) -> Vec<(f64, Vec<u32>)> {
    let mut network = Network::new();
    let change = network.add_input::<Change>("change").unwrap();
    network.couple_delayed("self.change", "executive", 1.5).unwrap();
    network.add("a", sender(1.0, &[1, 2])).unwrap();
    network.add("b", listener()).unwrap();
    network.couple_delayed("a.output", "a.input", 0.5).unwrap();
    network.couple_delayed_with("a.output", "b.input", 2.0, |m: &u32| Some(m * 10)).unwrap();
    let mut sim = Simulation::new(network).unwrap();
    sim.inject(0.5, |input| changes.into_iter().for_each(|it| change.send(input, it))).unwrap();
    sim.run().unwrap();
    sim.model().component::<Station>("b").unwrap().heard.clone()
}

#[test]
fn a_message_under_way_outlives_its_sender_and_its_coupling() {
    for changes in
        [vec![], vec![Change::remove("a")], vec![Change::uncouple("a.output", "b.input")]]
    {
        assert_eq!(heard_after(changes), [(3.0, vec![10, 20])]);
    }
}

#[test]
fn it_does_not_reach_the_successor_of_its_receiver() {
    assert_eq!(heard_after(vec![Change::remove("b"), Change::add("b", listener)]), []);
}

#[test]
fn a_change_can_make_a_delayed_coupling() {
    let changes = vec![
        Change::add("c", || sender(2.5, &[5])),
        Change::couple_delayed("c.output", "b.input", 0.5),
    ];
    assert_eq!(heard_after(changes), [(3.0, vec![10, 20, 5])]);
}

#[test]
fn a_bad_delay_is_refused() {
    let mut network = Network::new();
    network.add("a", listener()).unwrap();
    let error = network.couple_delayed("a.output", "a.input", 0.0).unwrap_err();
    assert_eq!(error.kind(), NetworkErrorKind::InvalidDelay);
    assert_eq!(network.couplings().count(), 0);
}
