//! Each block alone, on input whose answer can be worked out on paper.

use devs_runtime::prelude::*;
use devs_runtime::quantized::{
    Function, Gain, Integrator, Operand, Qss1, Qss2, Sampler, Segment, Signal, Sum, Threshold,
};

use crate::{assert_near, bad_parameter, failure, sent};

#[test]
fn the_plain_integrator_changes_halfway_between_multiples() {
    let mut sim = Simulation::new(Integrator::new(2.0, 1.5).initial_derivative(1.0)).unwrap();
    // The state is 5.5 when it turns round.
    sim.inject(4.0, |ports| ports.derivative.send(-2.0)).unwrap();
    let outputs = sent(&mut sim, 6.0, |ports| &ports.output);
    assert_eq!(outputs, [(0.0, 2.0), (1.5, 4.0), (3.5, 6.0), (4.25, 4.0), (5.25, 2.0)]);
    assert_eq!(sim.model().value(6.0), 1.5);
}

#[test]
fn qss1_steps_down_after_the_width_of_its_hysteresis() {
    let integrator = Qss1::new(1.0, 0.0).hysteresis(0.25).initial_derivative(1.0);
    let mut sim = Simulation::new(integrator).unwrap();
    sim.inject(1.0, |ports| ports.derivative.send(-1.0)).unwrap();
    sim.inject(3.0, |ports| ports.reset.send(7.5)).unwrap();
    let outputs = sent(&mut sim, 4.0, |ports| &ports.output);
    assert_eq!(
        outputs,
        [(0.0, 0.0), (1.0, 1.0), (1.25, 0.0), (2.25, -1.0), (3.0, 7.5), (3.25, 6.5)]
    );
}

#[test]
fn qss2_steps_at_the_first_of_the_times_when_it_is_a_quantum_off() {
    let first_step = |value, slope| {
        let mut sim = Simulation::new(Qss2::new(3.0, 0.0)).unwrap();
        sim.inject(0.0, |ports| ports.derivative.send(Segment::new(value, slope))).unwrap();
        sent(&mut sim, 9.0, |ports| &ports.output)[1]
    };
    // 4t - t² reaches 3 on its way up. 2t - t² turns back at 1, and reaches -3.
    assert_eq!(first_step(4.0, -2.0), (1.0, Segment::new(3.0, 2.0)));
    assert_eq!(first_step(2.0, -2.0), (3.0, Segment::new(-3.0, -4.0)));
    assert_eq!(first_step(-2.0, 2.0), (3.0, Segment::new(3.0, 4.0)));
}

#[test]
fn qss2_follows_a_straight_line_with_no_steps() {
    let settings = Settings::new().start_time(10.0);
    let line = Qss2::new(1e-9, 1.0).initial_derivative(2.0);
    let mut sim = Simulation::with_settings(line, settings).unwrap();
    sim.inject(15.0, |ports| ports.reset.send(0.0)).unwrap();
    let outputs = sent(&mut sim, 1e6, |ports| &ports.output);
    assert_eq!(outputs, [(10.0, Segment::new(1.0, 2.0)), (15.0, Segment::new(0.0, 2.0))]);
}

#[test]
fn a_sum_extends_the_operands_that_did_not_change() {
    let mut sim = Simulation::new(Sum::new([1.0, 10.0])).unwrap();
    sim.inject(0.0, |ports| ports.input.send(Operand::new(1, Segment::new(1.0, 2.0)))).unwrap();
    sim.inject(3.0, |ports| ports.input.send(Operand::new(0, Segment::new(5.0, 1.0)))).unwrap();
    assert_eq!(sent(&mut sim, 9.0, |ports| &ports.output), [(3.0, Segment::new(75.0, 21.0))]);
}

#[test]
fn the_slopes_of_formulas_match_their_difference_quotients() {
    let formulas: [fn(Segment) -> Segment; 8] = [
        |x| (1.0 + x) * (x - 3.0) / (x * x + 2.0),
        |x| 2.0 / x - (1.0 - x).abs(),
        |x| (-x).exp() * x.ln(),
        |x| x.sin() + 2.0 * x.cos(),
        |x| x.sqrt(),
        |x| (-x).powi(3) + x.powi(0),
        |x| x.powf(-1.5),
        |x| x.tanh(),
    ];
    for formula in formulas {
        for x in [Segment::new(0.7, 3.0), Segment::new(2.0, -0.5)] {
            let quotient = (formula(x.after(1e-6)).value - formula(x.after(-1e-6)).value) / 2e-6;
            assert_near(formula(x).slope, quotient, 1e-7);
        }
    }
    assert_eq!(Segment::new(0.0, 0.0).sqrt(), Segment::new(0.0, 0.0));
    assert_eq!(Segment::new(0.0, -2.0).abs(), Segment::new(0.0, 2.0));
}

/// The tangents that `formula` sends in 4 units of time, given time itself.
fn tangents(tolerance: f64, formula: fn(Segment) -> Segment) -> Vec<(f64, Segment)> {
    let mut sim = Simulation::new(Function::linearised(tolerance, move |[x]| formula(x))).unwrap();
    sim.inject(0.0, |ports| ports.input.send(Operand::new(0, Segment::new(0.0, 1.0)))).unwrap();
    sent(&mut sim, 4.0, |ports| &ports.output)
}

#[test]
fn a_function_keeps_its_tangents_within_the_tolerance() {
    let formulas: [fn(Segment) -> Segment; 4] = [
        |x| (3.0 * x).sin(),
        |x| x.powi(3),
        |x| (x - 1.7).abs(),
        |x| if x.value < 1.3 { x } else { 5.0 - x },
    ];
    for formula in formulas {
        let tangents = tangents(1e-3, formula);
        for time in (0..4000).map(|k| f64::from(k) / 1000.0 + 1e-4) {
            let (since, tangent) = tangents[tangents.partition_point(|t| t.0 <= time) - 1];
            assert_near(tangent.after(time - since).value, formula(time.into()).value, 1e-3);
        }
    }
}

#[test]
fn a_function_sends_few_more_tangents_than_it_must() {
    assert_eq!(tangents(1e-6, |x| 2.0 * x + 1.0).len(), 1);
    // A tangent of x² holds for the root of the tolerance.
    assert!((400..=800).contains(&tangents(1e-4, |x| x * x).len()));
}

/// The times of the rising and of the falling crossings.
fn crossings<S: Signal>(threshold: Threshold<S>, inputs: &[(f64, S)]) -> [Vec<f64>; 2] {
    [true, false].map(|rising| {
        let mut sim = Simulation::new(threshold.clone()).unwrap();
        for &(time, signal) in inputs {
            sim.inject(time, |ports| ports.input.send(signal)).unwrap();
        }
        let events = sent(&mut sim, 99.0, |p| if rising { &p.rising } else { &p.falling });
        events.into_iter().map(|(time, ())| time).collect()
    })
}

#[test]
fn a_staircase_crosses_when_it_reaches_the_level_and_only_once() {
    let stairs =
        [(0.0, 0.0), (1.0, 1.0), (2.0, 1.0), (3.0, 2.0), (4.0, 1.0), (5.0, 0.0), (6.0, 9.0)];
    assert_eq!(crossings(Threshold::new(1.0), &stairs), [vec![1.0, 6.0], vec![4.0]]);
}

#[test]
fn a_segment_that_turns_back_in_time_does_not_cross() {
    let line = Segment::new;
    let inputs = [(0.0, line(-2.0, 1.0)), (1.0, line(-1.0, -1.0)), (2.0, line(3.0, -1.0))];
    assert_eq!(crossings(Threshold::new(0.0), &inputs), [vec![2.0], vec![5.0]]);
}

#[test]
fn a_segment_sent_again_at_its_crossing_does_not_cross_twice() {
    let inputs = [(0.0, Segment::new(-1.0, 1.0)), (1.0, Segment::new(-1e-16, 1.0))];
    assert_eq!(crossings(Threshold::new(0.0), &inputs), [vec![1.0], vec![]]);
}

coupled! {
    struct Thermostat {
        outputs { switched: () }
        components {
            room: Qss2 = Qss2::new(1e-6, 20.0).initial_derivative(2.0),
            relay: Threshold<Segment> = Threshold::with_hysteresis(19.0, 22.0),
        }
        couplings {
            room.output -> relay.input;
            relay.rising.map(|()| Segment::from(-1.0)) -> room.derivative;
            relay.falling.map(|()| Segment::from(2.0)) -> room.derivative;
            relay.rising -> self.switched;
            relay.falling -> self.switched;
        }
    }
}

#[test]
fn a_thermostat_switches_at_both_ends_of_its_band() {
    let switches = sent(&mut Simulation::new(Thermostat::new()).unwrap(), 9.0, |p| &p.switched);
    assert_eq!(switches.len(), 4);
    for ((time, ()), expected) in switches.into_iter().zip([1.0, 4.0, 5.5, 8.5]) {
        assert_near(time, expected, 1e-9);
    }
}

#[test]
fn a_sampler_needs_input_and_counts_that_which_comes_with_the_trigger() {
    let mut sim = Simulation::new(Sampler::new()).unwrap();
    for time in [1.0, 2.0, 4.0] {
        sim.inject(time, |ports| ports.trigger.send(())).unwrap();
    }
    sim.inject(2.0, |ports| ports.input.send(Segment::new(5.0, 1.0))).unwrap();
    assert_eq!(sent(&mut sim, 9.0, |ports| &ports.output), [(2.0, 5.0), (4.0, 7.0)]);
}

#[test]
fn faults_end_the_run_with_their_cause() {
    let ends = |error: String, cause: &str| assert!(error.ends_with(cause), "{error}");
    let (qss1, qss2) = (|| Qss1::new(1.0, 0.0), || Qss2::new(1.0, 0.0));
    ends(failure(qss1(), |ports| ports.derivative.send(f64::NAN)), "its derivative is NaN");
    ends(failure(qss1(), |ports| ports.reset.send(f64::INFINITY)), "its reset is inf");
    ends(failure(qss2(), |ports| ports.reset.send(f64::NAN)), "its reset is NaN");
    let steep = Segment::new(0.0, f64::INFINITY);
    ends(failure(qss2(), |ports| ports.derivative.send(steep)), "slope of its derivative is inf");
    let lost = "a quantum of 1.0 is lost in rounding at a value of 1e20";
    ends(failure(qss1(), |ports| ports.reset.send(1e20)), lost);
    ends(failure(qss2(), |ports| ports.reset.send(1e20)), lost);
    let root = Function::new(|[x]| x.sqrt());
    ends(failure(root, |ports| ports.input.send(Operand::new(0, -1.0))), "its result is NaN");
    let stray = failure(Sum::new([1.0, 1.0]), |ports| ports.input.send(Operand::new(2, 0.0)));
    ends(stray, "received operand 2, but its 2 operands are numbered from 0");
    ends(failure(Gain::new(1.0), |ports| ports.input.send(f64::NAN)), "its input is NaN");
    ends(failure(Threshold::new(1.0), |ports| ports.input.send(f64::NAN)), "its input is NaN");
}

#[test]
fn bad_parameters_are_named() {
    assert_eq!(bad_parameter(Integrator::new(0.0, 0.0)), "quantum");
    assert_eq!(bad_parameter(Qss1::new(-1.0, 0.0)), "quantum");
    assert_eq!(bad_parameter(Qss1::new(1.0, f64::NAN)), "initial");
    assert_eq!(bad_parameter(Qss1::new(1.0, 0.0).hysteresis(0.0)), "hysteresis");
    assert_eq!(bad_parameter(Qss1::new(1.0, 0.0).hysteresis(1.5)), "hysteresis");
    assert_eq!(bad_parameter(Qss2::new(f64::NAN, 0.0)), "quantum");
    assert_eq!(bad_parameter(Qss2::new(1.0, f64::INFINITY)), "initial");
    let wild = Qss2::new(1.0, 0.0).initial_derivative(f64::NAN);
    assert_eq!(bad_parameter(wild), "initial_derivative");
    assert_eq!(bad_parameter(Gain::<f64>::new(f64::NAN)), "factor");
    assert_eq!(bad_parameter(Sum::<f64>::new([])), "weights");
    assert_eq!(bad_parameter(Sum::<f64>::new([1.0]).offset(f64::NAN)), "offset");
    assert_eq!(bad_parameter(Function::linearised(0.0, |[x]| x)), "tolerance");
    let blind = Function::linearised(1.0, |[x]| x).shortest_feature(0.0);
    assert_eq!(bad_parameter(blind), "shortest_feature");
    assert_eq!(bad_parameter(Threshold::<f64>::new(f64::NAN)), "level");
    assert_eq!(bad_parameter(Threshold::<f64>::with_hysteresis(2.0, 1.0)), "lower");
}
