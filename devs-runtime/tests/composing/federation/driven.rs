use devs_runtime::federation::Protocol;
use devs_runtime::{Error, prelude::*};

use crate::models::{Logged, LoggedInput};

fn value(value: u32) -> LoggedInput {
    let mut input = LoggedInput::default();
    input.value.send(value);
    input
}

#[test]
fn asking_for_the_outputs_twice_gives_receivers_one_copy() {
    let mut sim = Simulation::new(Logged::new(2.0)).unwrap();
    assert_eq!(sim.compute_output(2.0).unwrap().tick, [1]);
    assert_eq!(sim.compute_output(2.0).unwrap().tick, [1]);
    assert_eq!(sim.step().unwrap(), Some(2.0));
    assert_eq!(sim.model().log.bags, [(2.0, vec![1])]);
    assert_eq!((sim.counts().steps, sim.next_time()), (1, 4.0));
}

#[test]
fn events_injections_and_stored_input_share_one_bag() {
    let mut sim = Simulation::new(Logged::new(2.0)).unwrap();
    sim.inject(2.0, |input| input.value.send(10)).unwrap();
    sim.compute_output(2.0).unwrap();
    sim.store_input(&value(20)).unwrap();
    sim.store_input(&value(30)).unwrap();
    assert!(sim.model().log.bags.is_empty());
    sim.apply_transition().unwrap();
    assert_eq!(sim.model().log.bags, [(2.0, vec![1, 10, 20, 30])]);
}

#[test]
fn a_step_before_the_next_event_has_no_output_and_keeps_the_deadline() {
    let mut sim = Simulation::new(Logged::new(2.0)).unwrap();
    assert!(sim.compute_output(0.5).unwrap().tick.is_empty());
    assert_eq!(Protocol::next_time(&sim), 0.5);
    sim.store_input(&value(9)).unwrap();
    sim.apply_transition().unwrap();
    assert_eq!(sim.model().log.bags, [(0.5, vec![9])]);
    assert_eq!(Protocol::next_time(&sim), 2.0);
}

#[test]
fn a_message_stays_on_its_port_and_empty_input_is_none() {
    let mut sim = Simulation::new(Logged::new(2.0)).unwrap();
    let mut input = LoggedInput::default();
    for time in [0.5, 1.0] {
        sim.compute_output(time).unwrap();
        sim.store_input(&input).unwrap();
        sim.apply_transition().unwrap();
        input.other.send(1);
    }
    assert_eq!(sim.counts().transitions(), 0);
}

#[test]
fn a_call_out_of_turn_is_refused_and_the_run_goes_on() {
    let mut sim = Simulation::new(Logged::new(2.0)).unwrap();
    for time in [-1.0, 2.5, f64::NAN, f64::INFINITY] {
        assert!(matches!(sim.compute_output(time), Err(Error::InvalidTime { .. })), "{time}");
    }
    let not_open = "`Logged` at time 0: no step is open: call `compute_output` first";
    assert_eq!(sim.store_input(&value(1)).unwrap_err().to_string(), not_open);
    assert_eq!(sim.apply_transition().unwrap_err().to_string(), not_open);
    sim.compute_output(1.0).unwrap();
    assert!(matches!(sim.compute_output(2.0), Err(Error::InvalidTime { requested: 2.0, .. })));
    sim.run().unwrap();
    assert_eq!(sim.model().log.bags, [(2.0, vec![1]), (4.0, vec![2]), (6.0, vec![3])]);
}

#[test]
fn a_failed_transition_halts_the_run() {
    let mut sim = Simulation::new(Logged::new(2.0)).unwrap();
    sim.compute_output(1.0).unwrap();
    sim.store_input(&value(13)).unwrap();
    assert_eq!(sim.apply_transition().unwrap_err().to_string(), "`log` at time 1: unlucky");
    assert!(matches!(sim.compute_output(2.0), Err(Error::Halted { .. })));
    assert!(matches!(sim.apply_transition(), Err(Error::Halted { .. })));
}
