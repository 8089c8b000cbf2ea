//! What a network did in one run leaves no mark on the next.

use devs_runtime::network::{Change, Network};
use devs_runtime::prelude::*;

use crate::models::{logged, managed, run, timer};

/// In its last step, its input `value` made way for another of that name.
fn renewed() -> Network {
    let mut network = managed(vec![
        (1.0, Change::remove_input("value")),
        (1.0, Change::add_input::<u32>("value")),
        (1.0, Change::couple("self.value", "log.value")),
    ]);
    network.add_input::<u32>("value").unwrap();
    run(network)
}

#[test]
fn a_port_that_was_renewed_keeps_the_couplings_of_a_later_run() {
    let mut outer = Network::new();
    outer.add("inner", renewed()).unwrap();
    outer.add("timer", timer(2.0, 7)).unwrap();
    outer.couple("timer.out", "inner.value").unwrap();
    let mut sim = Simulation::new(outer).unwrap();
    sim.run().unwrap();
    assert_eq!(logged(sim.model().component::<Network>("inner").unwrap()), [(2.0, vec![7])]);
}
