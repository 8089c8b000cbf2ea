//! Whole systems against their analytic solutions.

use devs_runtime::Error;
use devs_runtime::prelude::*;
use devs_runtime::quantized::{Function, Gain, Integrator, Operand, Qss1, Qss2, Segment, Sum};

use crate::{assert_near, sent};

coupled! {
    struct Decay1(x: Qss1) {
        outputs { x: f64 }
        components { x: Qss1 = x, negate: Gain<f64> = Gain::new(-1.0) }
        couplings { x.output -> negate.input, self.x; negate.output -> x.derivative; }
    }
}

// ANCHOR: decay
coupled! {
    /// x′ = -x, from x = 1.
    struct Decay2(quantum: f64) {
        outputs { x: Segment }
        components {
            x: Qss2 = Qss2::new(quantum, 1.0),
            negate: Gain<Segment> = Gain::new(-1.0),
        }
        couplings {
            x.output -> negate.input, self.x;
            negate.output -> x.derivative;
        }
    }
}
// ANCHOR_END: decay

/// The greatest `error` at 2,000 times up to `end`.
fn worst<M: Simulate>(model: M, end: f64, error: impl Fn(&M, f64) -> f64) -> f64 {
    let mut sim = Simulation::new(model).unwrap();
    (1..=2000).map(|k| end * f64::from(k) / 2000.0).fold(0.0, |worst, time| {
        sim.run_until(time).unwrap();
        worst.max(error(sim.model(), time).abs())
    })
}

/// For x′ = -x the global bound of Kofman's theorem is one quantum. The lower bound shows that the
/// error really is of that size.
#[test]
fn decay_stays_within_the_error_bound() {
    for quantum in [1e-1, 1e-2, 1e-3, 1e-4] {
        let first =
            |x: Qss1| worst(Decay1::new(x), 15.0, |m, time| m.x.value(time) - (-time).exp());
        let errors = [
            first(Qss1::new(quantum, 1.0)),
            first(Qss1::new(quantum, 1.0).hysteresis(quantum / 4.0)),
            worst(Decay2::new(quantum), 15.0, |m, time| m.x.value(time) - (-time).exp()),
        ];
        for error in errors {
            assert!((0.1 * quantum..=quantum).contains(&error), "{errors:?} at {quantum}");
        }
    }
}

/// QSS1 steps once per quantum of travel. QSS2 steps at the rate sqrt(|x″| / 2q).
#[test]
fn steps_grow_as_one_over_the_quantum_and_over_its_root() {
    const END: f64 = 4.0;
    for quantum in [1e-3, 1e-4] {
        let mut sim = Simulation::new(Decay1::new(Qss1::new(quantum, 1.0))).unwrap();
        let steps = sent(&mut sim, END, |ports| &ports.x).len() as f64;
        assert_near(steps, (1.0 - (-END).exp()) / quantum, 2.0);
    }
    for quantum in [1e-4, 1e-6, 1e-8] {
        let mut sim = Simulation::new(Decay2::new(quantum)).unwrap();
        let steps = sent(&mut sim, END, |ports| &ports.x).len() as f64;
        assert_near(steps, (2.0 / quantum).sqrt() * (1.0 - (-END / 2.0).exp()), 4.0);
    }
}

coupled! {
    /// x″ = 1 - 3x′ - 2x, from rest.
    struct Damped(quantum: f64) {
        components {
            x: Qss2 = Qss2::new(quantum, 0.0),
            v: Qss2 = Qss2::new(quantum, 0.0),
            force: Sum<Segment> = Sum::new([-2.0, -3.0]).offset(1.0),
        }
        couplings {
            x.output.map(Operand::at::<0>) -> force.input;
            v.output.map(Operand::at::<1>) -> force.input;
            force.output -> v.derivative;
            v.output -> x.derivative;
        }
    }
}

/// The bound is |V| |V⁻¹| q for the eigenvectors V = [[1, 1], [-1, -2]], which is 5q for x.
#[test]
fn a_second_order_system_stays_within_its_error_bound() {
    let exact = |time: f64| 0.5 - (-time).exp() + 0.5 * (-2.0 * time).exp();
    assert!(worst(Damped::new(1e-5), 20.0, |m, time| m.x.value(time) - exact(time)) <= 5e-5);
}

// ANCHOR: logistic
coupled! {
    /// x′ = x (1 - x), from x = 1/2.
    struct Logistic {
        components {
            x: Qss2 = Qss2::new(1e-6, 0.5),
            growth: Function<Segment> = Function::linearised(1e-6, |[x]| x * (1.0 - x)),
        }
        couplings {
            x.output.map(Operand::at::<0>) -> growth.input;
            growth.output -> x.derivative;
        }
    }
}
// ANCHOR_END: logistic

#[test]
fn logistic_growth_follows_its_curve_from_the_point_of_inflection() {
    let error = worst(Logistic::new(), 10.0, |m, t| m.x.value(t) - 1.0 / (1.0 + (-t).exp()));
    assert!(error < 5e-6, "{error}");
}

coupled! {
    struct Forced {
        components {
            time: Qss2 = Qss2::new(1e-6, 0.0).initial_derivative(1.0),
            force: Function<Segment> = Function::linearised(1e-5, |[time]| time.cos()),
            x: Qss2 = Qss2::new(1e-6, 0.0),
        }
        couplings {
            time.output.map(Operand::at::<0>) -> force.input;
            force.output -> x.derivative;
        }
    }
}

/// The derivative is off by at most the tolerance, so the error grows by at most that per unit time.
#[test]
fn a_function_of_time_alone_integrates_to_its_antiderivative() {
    assert!(worst(Forced::new(), 10.0, |m, time| (m.x.value(time) - time.sin()) / time) <= 1e-5);
}

coupled! {
    /// x′ = 0.3 - x, whose rest lies between two levels, with and without hysteresis.
    struct Settling(hysteresis: bool) {
        components {
            plain: Option<Integrator> = (!hysteresis).then(|| Integrator::new(1.0, 0.0)),
            qss: Option<Qss1> = hysteresis.then(|| Qss1::new(1.0, 0.0)),
            gap: Sum<f64> = Sum::new([-1.0]).offset(0.3),
        }
        couplings {
            plain.output.map(Operand::at::<0>) -> gap.input;
            qss.output.map(Operand::at::<0>) -> gap.input;
            gap.output -> plain.derivative, qss.derivative;
        }
    }
}

#[test]
fn hysteresis_keeps_time_moving_where_plain_quantization_stops_it() {
    let run = |hysteresis| {
        let settings = Settings::new().max_steps_per_instant(1000);
        Simulation::with_settings(Settling::new(hysteresis), settings)?.run_until(100.0)
    };
    let stuck = run(false).unwrap_err();
    assert!(matches!(stuck, Error::Illegitimate { .. }), "{stuck}");
    assert_near(stuck.time(), 0.5 / 0.3, 1e-12);
    run(true).unwrap();
}
