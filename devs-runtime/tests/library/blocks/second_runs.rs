//! A discrete block that runs again keeps its state, but neither input nor times.

use devs_runtime::discrete::{Mealy, Moore};
use devs_runtime::prelude::*;

use crate::sent;

fn accumulator() -> Moore<i32, i32, i32> {
    Moore::new(1.0, 0, |sum, input| sum + input, |sum| *sum)
}

/// What `block` sends until 2 in a second run, when it got a 5 at time 1 in a first that ended at 2.
fn second_run(block: Moore<i32, i32, i32>) -> Vec<(f64, i32)> {
    let mut first = Simulation::new(block).unwrap();
    first.inject(1.0, |input| input.input.send(5)).unwrap();
    first.run_until(2.0).unwrap();
    sent(&mut Simulation::new(first.finish()).unwrap(), 2.0, |ports| &ports.output)
}

#[test]
fn a_moore_system_waits_for_input_again() {
    assert_eq!(second_run(accumulator()), [(0.0, 5), (1.0, 5), (2.0, 5)]);
}

#[test]
fn a_moore_system_assumes_its_initial_input_again() {
    assert_eq!(second_run(accumulator().initial_input(1)), [(0.0, 6), (1.0, 7), (2.0, 8)]);
}

#[test]
fn a_mealy_system_does_not_take_input_for_a_correction_of_the_run_before() {
    let mut sum = Mealy::new(0, |sum, input: &i32| sum + input, |sum, input| sum + input);
    for expected in [5, 10, 15] {
        let mut sim = Simulation::new(sum).unwrap();
        sim.inject(1.0, |input| input.input.send(5)).unwrap();
        assert_eq!(sent(&mut sim, 2.0, |ports| &ports.output), [(1.0, expected)]);
        sum = sim.finish();
    }
}
