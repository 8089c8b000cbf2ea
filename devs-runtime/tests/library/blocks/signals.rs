use devs_runtime::prelude::*;
use devs_runtime::signals::{Pulse, Ramp, Recorder, Step};

use crate::{assert_near, bad_parameter, sent};

#[test]
fn a_step_counts_its_time_from_the_start() {
    let settings = Settings::new().start_time(100.0);
    let mut sim = Simulation::with_settings(Step::new(1.0, 5.0, -2.0), settings).unwrap();
    assert_eq!(sent(&mut sim, 999.0, |ports| &ports.output), [(100.0, 1.0), (105.0, -2.0)]);
}

#[test]
fn the_xdevs_manuals_pulse_has_its_edges() {
    let mut sim = Simulation::new(Pulse::new(10.0, 3.0, 5.0, 5.0)).unwrap();
    let (times, values): (Vec<f64>, Vec<f64>) =
        sent(&mut sim, 30.0, |ports| &ports.output).into_iter().unzip();
    assert_eq!(times, [0, 5, 8, 10, 13, 15, 18, 20, 23, 25, 28, 30].map(f64::from));
    assert_eq!(values, [0.0, 10.0].repeat(6));
}

#[test]
fn a_pulse_does_not_drift() {
    let mut sim = Simulation::new(Pulse::new(1.0, 0.03, 0.1, 0.0)).unwrap();
    assert_eq!(sent(&mut sim, 1000.0, |ports| &ports.output).last(), Some(&(1000.0, 1.0)));
}

#[test]
fn a_pulse_survives_a_width_within_rounding_of_its_period() {
    let mut sim = Simulation::new(Pulse::new(1.0, 0.1_f64.next_down(), 0.1, 0.0)).unwrap();
    let edges = sent(&mut sim, 9.95, |ports| &ports.output);
    assert_eq!(edges.iter().filter(|(_, value)| *value == 1.0).count(), 100);
}

#[test]
fn the_xdevs_manuals_ramp_lies_on_its_line() {
    let mut sim = Simulation::new(Ramp::new(2.0, 10.0, 2.0, 0.1)).unwrap();
    let samples = sent(&mut sim, 30.0, |ports| &ports.output);
    assert_eq!(samples[..2], [(0.0, 2.0), (10.0, 2.0)]);
    assert_eq!((samples.len(), samples.last()), (202, Some(&(30.0, 42.0))));
    for &(time, value) in &samples[1..] {
        assert_near(value, 2.0 + 2.0 * (time - 10.0), 1e-13);
    }
}

#[test]
fn a_ramp_that_starts_at_once_sends_each_value_once() {
    let mut sim = Simulation::new(Ramp::new(0.0, 0.0, -1.0, 2.0)).unwrap();
    assert_eq!(sent(&mut sim, 4.0, |ports| &ports.output), [(0.0, 0.0), (2.0, -2.0), (4.0, -4.0)]);
}

#[test]
fn a_recorder_keeps_whole_bags_and_holds_the_last_value() {
    let mut sim = Simulation::new(Recorder::new()).unwrap();
    sim.inject(1.0, |ports| ports.input.extend(['a', 'b'])).unwrap();
    sim.inject(3.0, |ports| ports.input.send('c')).unwrap();
    sim.run().unwrap();
    let recorder = sim.finish();
    let samples: Vec<_> = recorder.samples().iter().map(|s| (s.time, s.value)).collect();
    assert_eq!(samples, [(1.0, 'a'), (1.0, 'b'), (3.0, 'c')]);
    let held = [0.0, 1.0, 2.0, 3.0].map(|time| recorder.value_at(time).copied());
    assert_eq!(held, [None, Some('b'), Some('b'), Some('c')]);
}

#[test]
fn bad_parameters_are_named() {
    assert_eq!(bad_parameter(Step::new(f64::NAN, 1.0, 1.0)), "initial_value");
    assert_eq!(bad_parameter(Step::new(0.0, -1.0, 1.0)), "step_time");
    assert_eq!(bad_parameter(Step::new(0.0, 1.0, f64::INFINITY)), "final_value");
    assert_eq!(bad_parameter(Pulse::new(f64::NAN, 1.0, 2.0, 0.0)), "amplitude");
    assert_eq!(bad_parameter(Pulse::new(1.0, 0.0, 2.0, 0.0)), "width");
    assert_eq!(bad_parameter(Pulse::new(1.0, 2.0, 2.0, 0.0)), "width");
    assert_eq!(bad_parameter(Pulse::new(1.0, 1.0, 0.0, 0.0)), "period");
    assert_eq!(bad_parameter(Pulse::new(1.0, 1.0, 2.0, -1.0)), "delay");
    assert_eq!(bad_parameter(Ramp::new(f64::NAN, 0.0, 1.0, 1.0)), "initial_value");
    assert_eq!(bad_parameter(Ramp::new(0.0, -1.0, 1.0, 1.0)), "start_time");
    assert_eq!(bad_parameter(Ramp::new(0.0, 0.0, f64::NAN, 1.0)), "slope");
    assert_eq!(bad_parameter(Ramp::new(0.0, 0.0, 1.0, 0.0)), "sample_time");
}

#[test]
fn a_recorder_from_an_earlier_run_starts_empty() {
    let mut sim = Simulation::new(Recorder::new()).unwrap();
    sim.inject(5.0, |ports| ports.input.send('a')).unwrap();
    sim.run().unwrap();
    assert_eq!(Simulation::new(sim.finish()).unwrap().model().samples(), []);
}
