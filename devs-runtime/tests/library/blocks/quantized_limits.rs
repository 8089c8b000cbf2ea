//! Blocks at the limits of the clock and of floating point.

use devs_runtime::Error;
use devs_runtime::prelude::*;
use devs_runtime::quantized::{
    Function, Gain, Integrator, Operand, Qss1, Qss2, Sampler, Segment, Sum, Threshold,
};

use crate::{assert_near, bad_parameter, failure, sent};

fn start<M: Simulate>(model: M, settings: Settings) -> Simulation<M> {
    Simulation::with_settings(model, settings.max_steps_per_instant(200)).unwrap()
}

#[test]
fn first_order_integrals_are_exact_on_a_coarse_clock() {
    // A step lasts 1.4 ticks of the resolution, and then 1.4 of the spacing of doubles.
    let late = 2.0_f64.powi(42);
    for settings in [Settings::new().resolution(1.0 / 1024.0), Settings::new().start_time(late)] {
        let quantum = 1.4 / 1024.0;
        let mut qss = start(Qss1::new(quantum, 0.0).initial_derivative(1.0), settings.clone());
        let end = qss.now() + 1.0;
        let outputs = sent(&mut qss, end, |ports| &ports.output);
        assert_near(qss.model().value(end), 1.0, 1e-12);
        assert_near(outputs.last().unwrap().1, 1.0, quantum);
        let mut plain = start(Integrator::new(quantum, 0.0).initial_derivative(1.0), settings);
        plain.run_until(end).unwrap();
        assert_near(plain.model().value(end), 1.0, 1e-12);
    }
}

coupled! {
    /// x′ = rest - x, which comes to rest between two levels.
    struct Chattering(quantum: f64, rest: f64) {
        components {
            x: Integrator = Integrator::new(quantum, 0.0),
            gap: Sum<f64> = Sum::new([-1.0]).offset(rest),
        }
        couplings { x.output.map(Operand::at::<0>) -> gap.input; gap.output -> x.derivative; }
    }
}

#[test]
fn chattering_stops_time_and_does_not_creep_on_by_rounding() {
    let plain = Settings::new;
    for settings in [plain(), plain().resolution(1e-9), plain().start_time(1e9)] {
        for k in 1..100 {
            let (quantum, rest) = (0.1 + f64::from(k % 7) / 30.0, f64::from(k) * 0.031_415_9);
            let mut sim = start(Chattering::new(quantum, rest), settings.clone());
            let error = (0..1000).find_map(|_| sim.step().err());
            assert!(matches!(error, Some(Error::Illegitimate { .. })), "{k} {settings:?}");
        }
    }
}

#[test]
fn qss2_rests_when_its_curvature_all_but_vanishes() {
    let mut sim = start(Qss2::new(1e-6, 0.0), Settings::new());
    sim.inject(0.0, |ports| ports.derivative.send(Segment::new(0.0, 1e-320))).unwrap();
    assert_eq!(sent(&mut sim, 1e9, |ports| &ports.output).len(), 1);
}

#[test]
fn a_function_steps_over_a_jump_on_a_grid() {
    let relay = Function::linearised(1e-6, |[x]| f64::from(x.value > 1.3).into());
    let mut sim = start(relay, Settings::new().resolution(1e-9));
    sim.inject(0.0, |ports| ports.input.send(Operand::new(0, Segment::new(0.0, 1.0)))).unwrap();
    let (time, last) = *sent(&mut sim, 9.0, |ports| &ports.output).last().unwrap();
    assert_eq!(last.value, 1.0);
    assert_near(time, 1.3, 3e-9);
}

#[test]
fn a_function_finds_a_hill_after_a_long_flat() {
    let mut sim = start(Function::linearised(1e-3, |[x]| (-x * x).exp()), Settings::new());
    for (time, x) in [(0.0, Segment::new(50.0, 1.0)), (1.0, Segment::new(6.0, -1.0))] {
        sim.inject(time, |ports| ports.input.send(Operand::new(0, x))).unwrap();
    }
    let (time, tangent) = *sent(&mut sim, 7.0, |ports| &ports.output).last().unwrap();
    assert_near(tangent.after(7.0 - time).value, 1.0, 1e-3);
}

#[test]
fn a_segment_sent_again_at_a_crossing_that_a_grid_has_moved_does_not_cross_twice() {
    let mut sim = start(Threshold::new(0.0), Settings::new().resolution(1e-3));
    let line = Segment::new(-1.0004, 1.0);
    for time in [0.0, 1.0] {
        sim.inject(time, |ports| ports.input.send(line.after(time))).unwrap();
    }
    assert_eq!(sent(&mut sim, 9.0, |ports| &ports.rising), [(1.0, ())]);
}

#[test]
fn no_block_passes_on_a_signal_that_is_not_finite() {
    let ends = |error: String, cause: &str| assert!(error.ends_with(cause), "{error}");
    ends(failure(Gain::new(1e200), |ports| ports.input.send(1e200)), "its result is inf");
    let sum = Sum::new([-1e200]);
    ends(failure(sum, |ports| ports.input.send(Operand::new(0, 1e200))), "its result is -inf");
    ends(failure(Sampler::new(), |ports| ports.input.send(f64::NAN)), "its input is NaN");
}

#[test]
fn a_quantum_that_is_lost_in_the_initial_value_is_refused_at_the_start() {
    assert_eq!(bad_parameter(Integrator::new(1e-300, 1e300)), "quantum");
    assert_eq!(bad_parameter(Qss1::new(1.0, 1e20)), "quantum");
    assert_eq!(bad_parameter(Qss2::new(1.0, -1e20)), "quantum");
}
