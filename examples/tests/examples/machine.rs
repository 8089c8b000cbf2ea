//! Models declared with `machine!`.

use devs_examples::twins::{ByHandRing, DeclaredRing, RELAYS};
use devs_runtime::prelude::*;

/// The departures follow from `leave = max(arrive, previous leave) + work`, for work times 2, 3 and 1.
#[test]
fn the_protocol_drives_the_loop_to_the_result_of_a_direct_run() {
    let departures = "  station 0 released pallet 0 at 2, 2 at 4, 1 at 6, 0 at 9, 2 at 12
  station 1 released pallet 1 at 3, 0 at 6, 2 at 9, 1 at 12
  station 2 released pallet 2 at 1, 1 at 4, 0 at 7, 2 at 10";
    let expected = format!(
        "direct run: 9 steps\n{departures}\nby the protocol: 9 cycles\n{departures}\n\
         the two runs agree\n"
    );
    assert_eq!(crate::run("protocol", &[]), expected);
}

#[test]
fn a_declared_relay_and_its_twin_agree_at_every_step() {
    let mut declared = Simulation::new(DeclaredRing::new()).unwrap();
    let mut by_hand = Simulation::new(ByHandRing::new()).unwrap();
    for _ in 0..200 {
        assert_eq!(declared.step().unwrap(), by_hand.step().unwrap());
        for i in 0..RELAYS {
            assert_eq!(declared.model().relays[i].0, by_hand.model().relays[i].0);
        }
    }
    let counts = declared.counts();
    assert_eq!(counts, by_hand.counts());
    assert!(counts.internal > 0 && counts.external > 0 && counts.confluent > 0, "{counts:?}");
}
