//! A smooth crossing is one event, and a real return is another.

use std::f64::consts::PI;

use devs_runtime::prelude::*;
use devs_runtime::quantized::{Function, Gain, Operand, Qss2, Segment, Sum, Threshold};
use devs_runtime::signals::Recorder;

use crate::assert_near;

coupled! {
    /// Records `true` for a rise.
    struct Alarm(level: f64) {
        inputs { input: Segment }
        components {
            threshold: Threshold<Segment> = Threshold::new(level),
            events: Recorder<bool> = Recorder::new(),
        }
        couplings {
            self.input -> threshold.input;
            threshold.rising.map(|()| true) -> events.input;
            threshold.falling.map(|()| false) -> events.input;
        }
    }
}

impl Alarm {
    #[track_caller]
    fn assert_saw(&self, expected: &[(f64, bool)], tolerance: f64) {
        let seen = self.events.samples();
        assert_eq!(seen.len(), expected.len(), "{seen:?}, not {expected:?}");
        for (seen, &(time, rises)) in seen.iter().zip(expected) {
            assert_eq!(seen.value, rises);
            assert_near(seen.time, time, tolerance);
        }
    }
}

fn after<M: Simulate>(model: M, end: f64) -> M {
    let mut sim = Simulation::new(model).unwrap();
    sim.run_until(end).unwrap();
    sim.finish()
}

coupled! {
    /// x = e⁻ᵗ, watched as it is and through each kind of block.
    struct Decay(quantum: f64, level: f64) {
        components {
            x: Qss2 = Qss2::new(quantum, 1.0),
            negate: Gain<Segment> = Gain::new(-1.0),
            by_hand: Function<Segment> = Function::linearised(quantum, |[x]| {
                Segment::new(100.0 * x.value * x.value, 200.0 * x.value * x.slope)
            }),
            plain: Alarm = Alarm::new(level),
            negated: Alarm = Alarm::new(-level),
            mapped: Alarm = Alarm::new(50.0 * level),
            squared: Alarm = Alarm::new(100.0 * level * level),
        }
        couplings {
            x.output -> negate.input, plain.input;
            x.output.map(|x| 50.0 * *x) -> mapped.input;
            x.output.map(Operand::at::<0>) -> by_hand.input;
            negate.output -> x.derivative, negated.input;
            by_hand.output -> squared.input;
        }
    }
}

#[test]
fn a_decay_crosses_each_level_once() {
    for quantum in [1e-2, 1e-3] {
        for level in (200..900).step_by(7).map(|k| f64::from(k) / 1000.0) {
            let model = after(Decay::new(quantum, level), 1.8);
            let (time, tolerance) = (-level.ln(), 2.5 * quantum / level);
            model.plain.assert_saw(&[(time, false)], tolerance);
            model.negated.assert_saw(&[(time, true)], tolerance);
            model.mapped.assert_saw(&[(time, false)], tolerance);
            model.squared.assert_saw(&[(time, false)], tolerance);
        }
    }
}

coupled! {
    /// Two parabolas, whose difference t / 100 - gap is far slower than their tangents' errors.
    struct Race(gap: f64) {
        components {
            slow_speed: Qss2 = Qss2::new(1.0, 0.0).initial_derivative(2.0),
            fast_speed: Qss2 = Qss2::new(1.0, 0.01).initial_derivative(2.0),
            slow: Qss2 = Qss2::new(1e-3, gap),
            fast: Qss2 = Qss2::new(1.7e-3, 0.0),
            lead: Sum<Segment> = Sum::new([1.0, -1.0]),
            alarm: Alarm = Alarm::new(0.0),
        }
        couplings {
            slow_speed.output -> slow.derivative;
            fast_speed.output -> fast.derivative;
            fast.output.map(Operand::at::<0>) -> lead.input;
            slow.output.map(Operand::at::<1>) -> lead.input;
            lead.output -> alarm.input;
        }
    }
}

#[test]
fn a_slow_difference_of_fast_signals_crosses_once() {
    for gap in [0.02, 0.031, 0.047] {
        after(Race::new(gap), 8.0).alarm.assert_saw(&[(100.0 * gap, true)], 0.27);
    }
}

coupled! {
    /// x = -cos t.
    struct Swing(level: f64) {
        components {
            x: Qss2 = Qss2::new(1e-5, -1.0),
            v: Qss2 = Qss2::new(1e-7, 0.0),
            negate: Gain<Segment> = Gain::new(-1.0),
            alarm: Alarm = Alarm::new(level),
        }
        couplings {
            x.output -> negate.input, alarm.input;
            negate.output -> v.derivative;
            v.output -> x.derivative;
        }
    }
}

#[test]
fn a_peak_of_a_few_quanta_is_seen_to_rise_and_to_fall() {
    for level in [0.5, 1.0 - 5e-5] {
        let half = f64::acos(level);
        let expected = [(PI - half, true), (PI + half, false)];
        after(Swing::new(level), 5.0).alarm.assert_saw(&expected, 4e-3);
    }
}

coupled! {
    /// A straight line needs no small quantum, and its reset is far less than this one.
    struct Sawtooth {
        components {
            x: Qss2 = Qss2::new(100.0, 0.0).initial_derivative(1.0),
            top: Threshold<Segment> = Threshold::new(1.0),
            alarm: Alarm = Alarm::new(0.75),
        }
        couplings { x.output -> top.input, alarm.input; top.rising.map(|()| 0.0) -> x.reset; }
    }
}

#[test]
fn a_reset_is_a_real_return_however_small() {
    let expected = [(0.75, true), (1.0, false), (1.75, true), (2.0, false)];
    after(Sawtooth::new(), 2.0).alarm.assert_saw(&expected, 0.0);
}
