use devs_runtime::checkpoint::Checkpoint;
use devs_runtime::prelude::*;

use crate::models::Star;

const LATENCIES: [f64; 3] = [3.0, 1.0, 2.0];

fn assert_continues(checkpoint: &Checkpoint) {
    let mut sim = Simulation::restore(Star::new(&LATENCIES), checkpoint).unwrap();
    sim.run().unwrap();
    let heard: Vec<_> = sim.model().leaves.iter().map(|leaf| leaf.heard.clone()).collect();
    assert_eq!(heard, [4.0, 2.0, 3.0].map(|time| [(time, vec![7, 8])]));
}

#[test]
fn messages_under_way_are_saved() {
    let mut sim = Simulation::new(Star::new(&LATENCIES)).unwrap();
    sim.run_until(2.5).unwrap();
    assert_continues(&sim.checkpoint().unwrap());
}

#[test]
fn a_stored_checkpoint_with_messages_under_way_opens() {
    assert_continues(&serde_json::from_str(include_str!("fixtures/delays-1.json")).unwrap());
}
