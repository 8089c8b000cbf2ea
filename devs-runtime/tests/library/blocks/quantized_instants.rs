//! A value that stands for no time raises no crossing and no error.

use devs_runtime::Error;
use devs_runtime::prelude::*;
use devs_runtime::quantized::{
    Function, Gain, Integrator, Operand, Qss1, Qss2, Sampler, Segment, Sum, Threshold,
};
use devs_runtime::signals::{Pulse, Recorder};

coupled! {
    /// u - u, with one of the two paths `length` steps longer.
    struct Zero(length: usize) {
        outputs { u: f64, zero: f64 }
        components {
            u: Pulse = Pulse::new(1.0, 0.5, 1.0, 0.25),
            copies: [Gain<f64>] = (0..length).map(|_| Gain::new(1.0)),
            difference: Sum<f64> = Sum::new([1.0, -1.0]),
        }
        couplings {
            u.output -> copies[0].input, self.u;
            for i in 1..length { copies[i - 1].output -> copies[i].input; }
            u.output.map(Operand::at::<0>) -> difference.input;
            copies[length - 1].output.map(Operand::at::<1>) -> difference.input;
            difference.output -> self.zero;
        }
    }
}

coupled! {
    struct Alarms(length: usize) {
        components {
            source: Zero = Zero::new(length),
            plain: [Threshold<f64>] = [0.5, -0.5, 0.0].map(Threshold::new),
            sloped: Threshold<Segment> = Threshold::new(0.5),
            real: Threshold<f64> = Threshold::new(0.5),
            false_alarms: Recorder<()> = Recorder::new(),
            alarms: Recorder<()> = Recorder::new(),
        }
        couplings {
            source.zero -> plain[..].input;
            source.zero.map(|&zero| Segment::new(zero, 0.1)) -> sloped.input;
            source.u -> real.input;
            plain[..].rising -> false_alarms.input;
            plain[..].falling -> false_alarms.input;
            sloped.rising -> false_alarms.input;
            real.rising -> alarms.input;
        }
    }
}

fn assert_only_real_alarms(mut sim: Simulation<Alarms>) {
    sim.run_until(2.25).unwrap();
    assert_eq!(sim.model().false_alarms.samples(), []);
    let times: Vec<_> = sim.model().alarms.samples().iter().map(|alarm| alarm.time).collect();
    assert_eq!(times[times.len() - 3..], [0.25, 1.25, 2.25]);
}

#[test]
fn only_a_jump_that_lasts_is_a_crossing_and_it_keeps_its_time() {
    let plain = Settings::new;
    for settings in [plain(), plain().resolution(0.25), plain().start_time(-3.0)] {
        for length in [1, 2, 500] {
            let sim = Simulation::with_settings(Alarms::new(length), settings.clone());
            assert_only_real_alarms(sim.unwrap());
        }
    }
}

#[cfg(feature = "network")]
#[test]
fn a_threshold_in_a_network_keeps_the_time_of_a_jump() {
    let mut network = devs_runtime::network::Network::new();
    network.add("alarms", Alarms::new(3)).unwrap();
    let mut sim = Simulation::new(network).unwrap();
    sim.run_until(0.25).unwrap();
    let model: &Alarms = sim.model().component::<Alarms>("alarms").unwrap();
    assert_eq!((model.false_alarms.samples().len(), model.alarms.samples()[0].time), (0, 0.25));
}

coupled! {
    /// Each block is given NaN for a moment at each edge of the pulse.
    struct Roots {
        components {
            source: Zero = Zero::new(3),
            root: Function<f64> = Function::new(|[x]| (-x * x).sqrt() + 2.0),
            sloped_root: Function<Segment> = Function::linearised(1e-3, |[x]| (-x * x).sqrt()),
            gain: Gain<f64> = Gain::new(1.0),
            sum: Sum<f64> = Sum::new([1.0]),
            threshold: Threshold<f64> = Threshold::new(5.0),
            sampler: Sampler<f64> = Sampler::new(),
            plain: Integrator = Integrator::new(0.25, 0.0),
            first: Qss1 = Qss1::new(0.25, 0.0),
            second: Qss2 = Qss2::new(0.25, 0.0),
            results: Recorder<f64> = Recorder::new(),
        }
        couplings {
            source.zero.map(Operand::at::<0>) -> root.input;
            source.zero.map(|&x| Operand::new(0, x.into())) -> sloped_root.input;
            source.zero.map(two) -> gain.input, threshold.input, sampler.input;
            source.zero.map(two) -> plain.derivative, first.derivative;
            source.zero.map(|x| Operand::new(0, two(x))) -> sum.input;
            source.zero.map(|x| two(x).into()) -> second.derivative;
            root.output -> results.input;
            gain.output -> results.input;
            sum.output -> results.input;
        }
    }
}

fn two(zero: &f64) -> f64 {
    if *zero == 0.0 { 2.0 } else { f64::NAN }
}

#[test]
fn a_value_that_is_not_finite_for_no_time_is_no_error_and_goes_no_further() {
    let mut sim = Simulation::new(Roots::new()).unwrap();
    sim.run_until(3.0).unwrap();
    let model = sim.model();
    let results: Vec<_> = model.results.samples().iter().map(|result| result.value).collect();
    assert_eq!(results, [2.0; 3 * 7]);
    assert_eq!([model.plain.value(3.0), model.first.value(3.0), model.second.value(3.0)], [6.0; 3]);
}

#[test]
fn a_value_that_stays_not_finite_is_an_error_at_its_own_time() {
    let mut sim = Simulation::new(Function::new(|[x]| x.ln())).unwrap();
    sim.inject(1.0, |ports| ports.input.send(Operand::new(0, -1.0))).unwrap();
    assert_eq!(sim.run_until(1.0).unwrap_err().time(), 1.0);
}

coupled! {
    /// The level falls below zero only until the alarm refills it.
    struct Refilled {
        components {
            level: Qss1 = Qss1::new(1.0, 1.5).initial_derivative(-1.0),
            root: Function<f64> = Function::new(|[level]| level.sqrt()),
            empty: Threshold<f64> = Threshold::new(0.0),
        }
        couplings {
            level.output -> empty.input;
            level.output.map(Operand::at::<0>) -> root.input;
            empty.falling.map(|()| 1.5) -> level.reset;
        }
    }
}

#[test]
fn a_crossing_can_put_a_value_right_before_it_is_an_error() {
    let mut sim = Simulation::new(Refilled::new()).unwrap();
    sim.run_until(6.5).unwrap();
    assert_eq!(sim.model().level.value(6.5), 1.0);
}

coupled! {
    struct Sampled {
        components {
            source: Zero = Zero::new(4),
            late: Gain<f64> = Gain::new(1.0),
            zero: Sampler<f64> = Sampler::new(),
            u: Sampler<f64> = Sampler::new(),
            error: Sum<f64> = Sum::new([1.0, -1.0]),
            alarm: Threshold<f64> = Threshold::new(0.5),
            samples: Recorder<f64> = Recorder::new(),
        }
        couplings {
            source.u -> late.input, u.input;
            source.zero -> zero.input;
            late.output.map(|_| ()) -> zero.trigger, u.trigger;
            source.u.map(Operand::at::<0>) -> error.input;
            u.output.map(Operand::at::<1>) -> error.input;
            error.output -> alarm.input;
            zero.output -> samples.input;
            alarm.rising.map(|()| 99.0) -> samples.input;
        }
    }
}

#[test]
fn a_sampler_reads_the_last_value_of_its_instant_before_any_threshold_acts() {
    let mut sim = Simulation::new(Sampled::new()).unwrap();
    sim.run_until(1.25).unwrap();
    let samples = sim.model().samples.samples().iter().map(|sample| (sample.time, sample.value));
    assert_eq!(samples.collect::<Vec<_>>(), [(0.0, 0.0), (0.25, 0.0), (0.75, 0.0), (1.25, 0.0)]);
}

coupled! {
    /// A relay that reverses its own input.
    struct Buzzer {
        inputs { start: f64 }
        components { relay: Threshold<f64> = Threshold::new(0.0), wire: Gain<f64> = Gain::new(1.0) }
        couplings {
            self.start -> wire.input;
            wire.output -> relay.input;
            relay.rising.map(|()| -1.0) -> wire.input;
            relay.falling.map(|()| 1.0) -> wire.input;
        }
    }
}

#[test]
fn a_relay_that_buzzes_stops_time_and_does_not_creep_on() {
    let settings = Settings::new().max_steps_per_instant(100);
    let mut sim = Simulation::with_settings(Buzzer::new(), settings).unwrap();
    sim.inject(0.0, |ports| ports.start.send(-1.0)).unwrap();
    sim.inject(1.0, |ports| ports.start.send(1.0)).unwrap();
    let error = sim.run_steps(1000).unwrap_err();
    assert!(matches!(error, Error::Illegitimate { time: 1.0, .. }), "{error}");
}
