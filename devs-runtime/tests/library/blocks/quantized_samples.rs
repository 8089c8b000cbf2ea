//! A sampler reads no half-updated value, and none that its own trigger has reset.

use devs_runtime::prelude::*;
use devs_runtime::quantized::{Gain, Operand, Qss1, Qss2, Sampler, Segment, Sum, Threshold};
use devs_runtime::signals::{Pulse, Recorder, Step};

fn values(recorder: &Recorder<f64>) -> Vec<f64> {
    recorder.samples().iter().map(|sample| sample.value).collect()
}

coupled! {
    /// Samples 3u - 2u, on a trigger that takes `lag` steps.
    struct Paths(lag: usize) {
        components {
            u: Pulse = Pulse::new(1.0, 0.5, 1.0, 0.25),
            copies: [Gain<f64>] = (0..6).map(|_| Gain::new(1.0)),
            sum: Sum<f64> = Sum::new([3.0, -2.0]),
            sampler: Sampler<f64> = Sampler::new(),
            samples: Recorder<f64> = Recorder::new(),
        }
        couplings {
            u.output -> copies[0].input;
            for i in 1..6 { copies[i - 1].output -> copies[i].input; }
            u.output.map(Operand::at::<0>) -> sum.input;
            copies[2].output.map(Operand::at::<1>) -> sum.input;
            sum.output -> sampler.input;
            if lag == 0 { u.output.map(|_| ()) -> sampler.trigger; }
            if lag > 0 { copies[lag - 1].output.map(|_| ()) -> sampler.trigger; }
            sampler.output -> samples.input;
        }
    }
}

#[test]
fn a_sample_does_not_depend_on_the_length_of_any_path() {
    for lag in 0..=6 {
        let mut sim = Simulation::new(Paths::new(lag)).unwrap();
        sim.run_until(1.25).unwrap();
        assert_eq!(values(&sim.model().samples), [0.0, 1.0, 0.0, 1.0], "lag {lag}");
    }
}

/// Limits a signal to 2.
#[atomic(inputs(input: f64), outputs(output: f64), phases(Idle, Telling))]
struct Clamp(f64);

machine! {
    impl Clamp {
        to start passivate in Idle;
        when in _ and receive input(value) go to Telling { self.0 = value.min(2.0); }
        hold in Telling for 0.0;
        after Telling output output(self.0);
        from Telling go to Idle;
    }
}

coupled! {
    /// Samples 3u - 2u with users' models on one path, on a trigger that takes `lag` steps from u
    /// itself or from a clock of its own.
    struct Clamped(lag: usize, has_clock: bool) {
        components {
            u: Pulse = Pulse::new(1.0, 0.5, 1.0, 0.25),
            clock: Pulse = Pulse::new(1.0, 0.5, 1.0, 0.25),
            clamps: [Clamp] = (0..3).map(|_| Clamp(0.0)),
            lags: [Gain<f64>] = (0..6).map(|_| Gain::new(1.0)),
            sum: Sum<f64> = Sum::new([3.0, -2.0]),
            sampler: Sampler<f64> = Sampler::new(),
            samples: Recorder<f64> = Recorder::new(),
        }
        couplings {
            u.output -> clamps[0].input;
            for i in 1..3 { clamps[i - 1].output -> clamps[i].input; }
            u.output.map(Operand::at::<0>) -> sum.input;
            clamps[2].output.map(Operand::at::<1>) -> sum.input;
            sum.output -> sampler.input;
            if has_clock { clock.output -> lags[0].input; }
            if !has_clock { u.output -> lags[0].input; }
            for i in 1..6 { lags[i - 1].output -> lags[i].input; }
            lags[lag - 1].output.map(|_| ()) -> sampler.trigger;
            sampler.output -> samples.input;
        }
    }
}

#[test]
fn a_path_may_lead_through_models_of_the_user() {
    for (lag, has_clock) in (1..=6).flat_map(|lag| [(lag, false), (lag, true)]) {
        let mut sim = Simulation::new(Clamped::new(lag, has_clock)).unwrap();
        sim.run_until(1.25).unwrap();
        assert_eq!(values(&sim.model().samples), [0.0, 1.0, 0.0, 1.0], "lag {lag}, {has_clock}");
    }
}

/// An integral controller that reads its error every half unit of time.
#[atomic(inputs(error: f64), outputs(tick: (), u: f64), phases(Waiting, Reading, Acting))]
struct Control(f64);

machine! {
    impl Control {
        to start hold in Waiting for 0.5;
        after Waiting output tick;
        from Waiting go to Reading;
        passivate in Reading;
        when in Reading and receive error(error) go to Acting { self.0 += 0.5 * error; }
        hold in Acting for 0.0;
        after Acting output u(self.0);
        from Acting go to Waiting;
    }
}

coupled! {
    /// x′ = u under control. The wish jumps at a time of sampling, and the valve follows the controller.
    struct Servo {
        components {
            wish: Step = Step::new(1.0, 2.0, 3.0),
            limit: Clamp = Clamp(0.0),
            valve: Clamp = Clamp(0.0),
            shut: Step = Step::new(0.0, 99.0, 0.0),
            x: Qss1 = Qss1::new(1e-3, 0.0),
            error: Sum<f64> = Sum::new([1.0, -1.0, -0.5]),
            sampler: Sampler<f64> = Sampler::new(),
            control: Control = Control(0.0),
            samples: Recorder<f64> = Recorder::new(),
        }
        couplings {
            wish.output -> limit.input;
            shut.output -> valve.input;
            control.u -> valve.input;
            valve.output -> x.derivative;
            limit.output.map(Operand::at::<0>) -> error.input;
            x.output.map(Operand::at::<1>) -> error.input;
            valve.output.map(Operand::at::<2>) -> error.input;
            error.output -> sampler.input;
            control.tick -> sampler.trigger;
            sampler.output -> control.error, samples.input;
        }
    }
}

#[test]
fn a_control_loop_follows_its_difference_equation() {
    let mut sim = Simulation::new(Servo::new()).unwrap();
    sim.run_until(3.0).unwrap();
    let (samples, mut x, mut u) = (values(&sim.model().samples), 0.0, 0.0);
    for (index, wish) in [1.0, 1.0, 1.0, 2.0, 2.0, 2.0].into_iter().enumerate() {
        x += 0.5 * u;
        let error = wish - x - 0.5 * u;
        u += 0.5 * error;
        crate::assert_near(samples[index], error, 5e-3);
    }
}

/// Counts, and sends each count.
#[atomic(inputs(add: (), clear: ()), outputs(count: f64))]
struct Tally(f64);

impl Atomic for Tally {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.0 = if input.clear.is_empty() { self.0 + 1.0 } else { 0.0 };
        cx.hold_in(TallyPhase::Active, 0.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.count.send(self.0);
    }
}

coupled! {
    /// Each trigger also empties what it samples.
    struct Dumps {
        components {
            clock: Pulse = Pulse::new(1.0, 0.5, 1.0, 1.0),
            x: [Qss1] = [(); 2].map(|()| Qss1::new(0.25, 0.0).initial_derivative(1.0)),
            full: Threshold<f64> = Threshold::new(0.75),
            tally: Tally = Tally(0.0),
            doubles: [Gain<f64>] = [2.0; 2].map(Gain::new),
            samplers: [Sampler<f64>] = (0..3).map(|_| Sampler::new()),
            samples: [Recorder<f64>] = (0..3).map(|_| Recorder::new()),
        }
        couplings {
            x[0].output -> samplers[0].input;
            clock.output.filter(|&u| u > 0.0).map(|_| ()) -> samplers[0].trigger, samplers[2].trigger;
            clock.output.filter(|&u| u > 0.0).map(|_| 0.0) -> x[0].reset;
            x[1].output -> doubles[0].input, full.input;
            doubles[0].output -> samplers[1].input;
            full.rising -> samplers[1].trigger;
            full.rising.map(|()| 0.0) -> x[1].reset;
            clock.output.filter(|&u| u == 0.0).map(|_| ()) -> tally.add;
            clock.output.filter(|&u| u > 0.0).map(|_| ()) -> tally.clear;
            tally.count -> doubles[1].input;
            doubles[1].output -> samplers[2].input;
            for i in 0..3 { samplers[i].output -> samples[i].input; }
        }
    }
}

#[test]
fn a_trigger_may_reset_what_it_samples() {
    let mut sim = Simulation::new(Dumps::new()).unwrap();
    sim.run_until(2.0).unwrap();
    let samples: Vec<_> = sim.model().samples.iter().map(|recorder| values(recorder)).collect();
    assert_eq!(samples, [[1.0, 1.0], [1.5, 1.5], [2.0, 2.0]]);
}

coupled! {
    /// x - x, sampled as the first path has arrived. Both integrators are reset, but only at 1.
    struct Resettable {
        components {
            clock: Pulse = Pulse::new(1.0, 8.0, 9.0, 1.0),
            x: Qss1 = Qss1::new(0.375, 0.0).initial_derivative(1.0),
            rest: Qss2 = Qss2::new(1.0, 0.0),
            copy: Gain<f64> = Gain::new(1.0),
            zero: Sum<Segment> = Sum::new([1.0, -1.0, 1.0]),
            sampler: Sampler<Segment> = Sampler::new(),
            samples: Recorder<f64> = Recorder::new(),
        }
        couplings {
            clock.output.filter(|&u| u > 0.0).map(|_| 0.0) -> x.reset, rest.reset;
            x.output -> copy.input;
            x.output.map(|&x| Operand::new(0, x.into())) -> zero.input;
            copy.output.map(|&x| Operand::new(1, x.into())) -> zero.input;
            rest.output.map(Operand::at::<2>) -> zero.input;
            zero.output -> sampler.input;
            copy.output.filter(|&x| x > 0.0).map(|_| ()) -> sampler.trigger;
            sampler.output -> samples.input;
        }
    }
}

#[test]
fn a_reset_at_another_time_makes_no_difference() {
    let mut sim = Simulation::new(Resettable::new()).unwrap();
    sim.run_until(2.0).unwrap();
    assert_eq!(values(&sim.model().samples), [0.0; 4]);
}

/// The file was saved within the instant 0.375, with a half-updated value. Never rewrite it.
#[cfg(feature = "serde")]
#[test]
fn a_stored_trigger_is_still_answered() {
    let checkpoint = serde_json::from_str(include_str!("fixtures/sampler-1.json")).unwrap();
    let mut sim = Simulation::restore(Resettable::new(), &checkpoint).unwrap();
    assert_eq!((sim.now(), sim.model().samples.samples().len()), (0.375, 0));
    sim.run_until(2.0).unwrap();
    assert_eq!(values(&sim.model().samples), [0.0; 4]);
}

#[test]
fn each_of_several_triggers_at_one_instant_is_answered() {
    let mut sim = Simulation::new(Sampler::new()).unwrap();
    for value in [1.0, 2.0] {
        sim.inject(1.0, |ports| {
            ports.input.send(value);
            ports.trigger.send(());
        })
        .unwrap();
        sim.step().unwrap();
    }
    assert_eq!(sim.output().output, [1.0]);
    assert_eq!(crate::sent(&mut sim, 1.0, |ports| &ports.output), [(1.0, 2.0)]);
}
