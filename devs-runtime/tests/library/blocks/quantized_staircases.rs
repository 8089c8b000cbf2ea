//! Staircases that meet waver by their quanta. That is no crossing, but all else is.

use std::f64::consts::PI;

use devs_runtime::prelude::*;
use devs_runtime::quantized::{Function, Gain, Integrator, Operand, Qss1, Sum, Threshold};
use devs_runtime::signals::{Pulse, Ramp, Recorder, Step};

use crate::assert_near;

coupled! {
    #[derive(Clone, Debug)]
    struct Alarm(level: f64) {
        inputs { input: f64 }
        components {
            threshold: Threshold<f64> = Threshold::new(level),
            events: Recorder<()> = Recorder::new(),
        }
        couplings {
            self.input -> threshold.input;
            threshold.rising -> events.input;
            threshold.falling -> events.input;
        }
    }
}

impl Alarm {
    #[track_caller]
    fn assert_saw(&self, expected: &[f64], tolerance: f64) {
        let seen: Vec<_> = self.events.samples().iter().map(|event| event.time).collect();
        assert_eq!(seen.len(), expected.len(), "{seen:?}, not {expected:?}");
        seen.iter().zip(expected).for_each(|(&seen, &time)| assert_near(seen, time, tolerance));
    }
}

fn after<M: Simulate>(model: M, end: f64) -> M {
    let mut sim = Simulation::new(model).unwrap();
    sim.run_until(end).unwrap();
    sim.finish()
}

fn line(quantum: f64, initial: f64, slope: f64) -> Qss1 {
    Qss1::new(quantum, initial).initial_derivative(slope)
}

coupled! {
    /// x - y = (t - 4) / 20, in every way that it can be written.
    #[derive(Clone, Debug)]
    struct Race(quanta: [f64; 2]) {
        outputs { lead: f64 }
        components {
            x: Qss1 = line(quanta[0], 0.0, 1.05),
            y: Integrator = Integrator::new(quanta[1], 0.2).initial_derivative(1.0),
            sum: Sum<f64> = Sum::new([1.0, -1.0]),
            gain: Gain<f64> = Gain::new(-300.0),
            scaled: Sum<f64> = Sum::new([1.0, 1.0]),
            ratio: Function<f64> = Function::new(|[x, y]| x / y),
            late: Sum<f64> = Sum::new([1.0, -1.0]),
            alarms: [Alarm] = [0.0, 0.0, 7.0, 0.0, 1.0, 0.0, 0.0].map(Alarm::new),
        }
        couplings {
            x.output.map(Operand::at::<0>) -> sum.input, ratio.input;
            y.output.map(Operand::at::<1>) -> sum.input, ratio.input;
            x.output.map(|x| Operand::new(0, 40.0 * x)) -> scaled.input;
            y.output.map(|y| Operand::new(1, -40.0 * y)) -> scaled.input;
            x.output.map(Operand::at::<0>).delay(0.001) -> late.input;
            y.output.map(Operand::at::<1>).delay(0.001) -> late.input;
            sum.output -> alarms[0].input, gain.input, self.lead;
            gain.output -> alarms[1].input;
            sum.output.map(|lead| 7.0 + lead / 1000.0) -> alarms[2].input;
            scaled.output -> alarms[3].input;
            ratio.output -> alarms[4].input;
            late.output -> alarms[5].input;
            sum.output.delay(0.001) -> alarms[6].input;
        }
    }
}

#[test]
fn a_slow_difference_crosses_once() {
    for quanta in [[0.01, 0.01], [0.0105, 0.01], [0.003, 0.04], [0.05, 0.007]] {
        for alarm in after(Race::new(quanta), 8.0).alarms.iter() {
            alarm.assert_saw(&[4.0], 20.0 * (quanta[0] + quanta[1]));
        }
    }
}

#[cfg(feature = "serde")]
#[test]
fn a_checkpoint_keeps_what_is_known_of_the_quanta() {
    let fresh = || Race::new([0.05, 0.04]);
    let mut sim = Simulation::new(fresh()).unwrap();
    sim.run_until(3.5).unwrap();
    while sim.next_time() <= 3.9 {
        sim = Simulation::restore(fresh(), &sim.checkpoint().unwrap()).unwrap();
        sim.step().unwrap();
    }
    sim.run_until(8.0).unwrap();
    sim.model().alarms.iter().for_each(|alarm| alarm.assert_saw(&[4.0], 1.8));
}

#[cfg(feature = "network")]
#[test]
fn a_network_is_followed_too() {
    let mut network = devs_runtime::network::Network::new();
    network.add("race", Race::new([0.01, 0.01])).unwrap();
    network.add("alarm", Alarm::new(0.1)).unwrap();
    network.couple("race.lead", "alarm.input").unwrap();
    after(network, 8.0).component::<Alarm>("alarm").unwrap().assert_saw(&[6.0], 0.4);
}

coupled! {
    /// Three races, whose leads reach the alarms in a ring, backwards and with a gap.
    struct Heats {
        components {
            races: [Race] = (0..3).map(|_| Race::new([0.05, 0.04])),
            exact: [Pulse] = (0..3).map(|_| Pulse::new(0.01, 0.5, 1.0, 0.5)),
            alarms: [Alarm] = [0.005; 11].map(Alarm::new),
        }
        couplings {
            for i in 0..3 { races[i].lead -> alarms[(i + 1) % 3].input; }
            for i in 0..3 { races[i].lead -> alarms[5 - i].input; }
            for i in 0..4 { races[i / 2 * 2].lead -> alarms[6 + i].input; }
            for i in 2..3 { exact[i].output -> alarms[8 + i].input; }
        }
    }
}

#[test]
fn each_member_of_an_array_is_followed_to_its_own_source() {
    let model = after(Heats::new(), 8.0);
    model.alarms.iter().take(10).for_each(|alarm| alarm.assert_saw(&[4.1], 1.8));
    assert_eq!(model.alarms[10].events.samples().len(), 16);
}

coupled! {
    /// Two staircases of t, whose steps fall on the edges of the pulse.
    struct Edges {
        components {
            x: Qss1 = line(0.125, 0.0, 1.0),
            y: Qss1 = line(0.0625, 0.0, 1.0),
            u: Pulse = Pulse::new(1.0, 0.5, 1.0, 0.5),
            sum: Sum<f64> = Sum::new([1.0, -1.0, 1.0]),
            square: Function<f64> = Function::new(|[x, y]| (x + y).floor() % 2.0),
            alarms: [Alarm] = [0.5; 3].map(Alarm::new),
        }
        couplings {
            x.output.map(Operand::at::<0>) -> sum.input, square.input;
            y.output.map(Operand::at::<1>) -> sum.input, square.input;
            u.output.map(Operand::at::<2>) -> sum.input;
            u.output -> alarms[0].input;
            sum.output -> alarms[1].input;
            square.output -> alarms[2].input;
        }
    }
}

#[test]
fn a_pulse_or_a_square_wave_among_staircases_keeps_every_edge() {
    for alarm in after(Edges::new(), 3.2).alarms.iter() {
        alarm.assert_saw(&[0.5, 1.0, 1.5, 2.0, 2.5, 3.0], 0.0);
    }
}

coupled! {
    /// A coarse staircase, less a line that is sampled often, and less a constant.
    struct Chase {
        components {
            x: Qss1 = line(0.125, 0.0, 1.0),
            target: Ramp = Ramp::new(0.2, 0.0, 0.95, 0.01),
            gap: Sum<f64> = Sum::new([1.0, -1.0]),
            zigzag: Qss1 = line(1.0, 0.0, 1.0),
            constant: Step = Step::new(0.5, 99.0, 0.0),
            error: Sum<f64> = Sum::new([1.0, -1.0]),
            alarms: [Alarm] = [0.0; 2].map(Alarm::new),
        }
        couplings {
            x.output.map(Operand::at::<0>) -> gap.input;
            target.output.map(Operand::at::<1>) -> gap.input;
            gap.output -> alarms[0].input;
            error.output.map(|error| -2.0 * error) -> zigzag.derivative;
            zigzag.output.map(Operand::at::<0>) -> error.input;
            constant.output.map(Operand::at::<1>) -> error.input;
            error.output -> alarms[1].input;
        }
    }
}

/// The file was saved at time 5, while the gap wavered about zero. Never rewrite it.
#[cfg(feature = "serde")]
#[test]
fn a_stored_threshold_still_knows_that_it_has_crossed() {
    let checkpoint = serde_json::from_str(include_str!("fixtures/staircases-1.json")).unwrap();
    let mut sim = Simulation::restore(Chase::new(), &checkpoint).unwrap();
    sim.run_until(7.5).unwrap();
    sim.model().alarms[0].assert_saw(&[4.0], 20.0 * 0.125);
}

#[test]
fn one_staircase_wavers_against_a_signal_that_moves_or_about_its_equilibrium() {
    let model = after(Chase::new(), 7.5);
    model.alarms[0].assert_saw(&[4.0], 20.0 * 0.125);
    model.alarms[1].assert_saw(&[1.0], 0.0);
}

coupled! {
    /// Arrivals less departures: exact counts, which look just like staircases.
    struct Counts {
        components {
            came: Ramp = Ramp::new(0.0, 0.0, 1.0, 1.0),
            left: Ramp = Ramp::new(0.0, 0.5, 1.0, 1.0),
            inside: Sum<f64> = Sum::new([1.0, -1.0]),
            alarm: Alarm = Alarm::new(0.5),
        }
        couplings {
            came.output.map(Operand::at::<0>) -> inside.input;
            left.output.map(Operand::at::<1>) -> inside.input;
            inside.output -> alarm.input;
        }
    }
}

#[test]
fn a_difference_of_exact_values_returns_every_time() {
    after(Counts::new(), 3.0).alarm.assert_saw(&[1.0, 1.5, 2.0, 2.5, 3.0], 0.0);
}

coupled! {
    /// x = t + 0.03 sin t and y = t, with quanta of 0.01 and 0.007.
    struct Ripple {
        components {
            clock: Qss1 = line(0.01, 0.0, 1.0),
            x: Qss1 = Qss1::new(0.01, 0.0),
            y: Qss1 = line(0.007, 0.0, 1.0),
            lead: Sum<f64> = Sum::new([1.0, -1.0]),
            alarm: Alarm = Alarm::new(0.0),
        }
        couplings {
            clock.output.map(|t| 1.0 + 0.03 * t.cos()) -> x.derivative;
            x.output.map(Operand::at::<0>) -> lead.input;
            y.output.map(Operand::at::<1>) -> lead.input;
            lead.output -> alarm.input;
        }
    }
}

#[test]
fn an_oscillation_larger_than_the_quanta_is_seen() {
    let model = after(Ripple::new(), 14.0);
    // It starts on the level, where its first step may go either way.
    let seen = model.alarm.events.samples().iter().filter(|event| event.time > 1.5);
    let half_turns: Vec<_> = seen.map(|event| (event.time / PI).round()).collect();
    assert_eq!(half_turns, [1.0, 2.0, 3.0, 4.0]);
}
