//! The end of an instant, and a missing operand, are the same however a model is run.

use devs_runtime::federation::Federate;
use devs_runtime::prelude::*;
use devs_runtime::quantized::{Gain, Operand, Sum, Threshold};
use devs_runtime::realtime::{FakeClock, RealTime, WithActivities};
use devs_runtime::signals::{Pulse, Recorder, Step};

fn hosted<M: Simulate>(model: M) -> Federate<Simulation<M>>
where
    Simulation<M>: devs_runtime::federation::Protocol,
{
    Federate::new(Simulation::new(model).unwrap())
}

fn pulse() -> Pulse {
    Pulse::new(1.0, 0.5, 1.0, 0.25)
}

coupled! {
    /// Passes its input on after `length` steps.
    struct Wire(length: usize) {
        inputs { input: f64 }
        outputs { output: f64 }
        components { copies: [Gain<f64>] = (0..length).map(|_| Gain::new(1.0)) }
        couplings {
            self.input -> copies[0].input;
            for i in 1..length { copies[i - 1].output -> copies[i].input; }
            copies[length - 1].output -> self.output;
        }
    }
}

coupled! {
    /// Two thresholds, of which the first watches u - u and the second u.
    struct Alarms {
        inputs { zero: f64, u: f64 }
        outputs { rising: usize }
        components { levels: [Threshold<f64>] = [0.5; 2].map(Threshold::new) }
        couplings {
            self.zero -> levels[0].input;
            self.u -> levels[1].input;
            levels[0].rising.map(|()| 0) -> self.rising;
            levels[1].rising.map(|()| 1) -> self.rising;
        }
    }
}

coupled! {
    struct Wrapped {
        components {
            u: Pulse = pulse(),
            wire: Wire = Wire::new(5),
            zero: Sum<f64> = Sum::new([1.0, -1.0]),
            guest: Federate<Simulation<Federate<Simulation<Alarms>>>> = hosted(hosted(Alarms::new())),
            worker: WithActivities<Threshold<f64>> = WithActivities::new(Threshold::new(0.5)),
            log: Recorder<usize> = Recorder::new(),
        }
        couplings {
            u.output -> wire.input, guest.u, worker.input;
            u.output.map(Operand::at::<0>) -> zero.input;
            wire.output.map(Operand::at::<1>) -> zero.input;
            zero.output -> guest.zero;
            guest.rising -> log.input;
            worker.rising.map(|()| 2) -> log.input;
        }
    }
}

#[test]
fn a_hosted_or_wrapped_threshold_acts_at_the_end_of_the_whole_instant() {
    for settings in [Settings::new(), Settings::new().resolution(0.25)] {
        let mut sim = Simulation::with_settings(Wrapped::new(), settings).unwrap();
        sim.run_until(1.25).unwrap();
        let log: Vec<_> = sim.model().log.samples().iter().map(|it| (it.time, it.value)).collect();
        assert_eq!(log, [(0.25, 1), (0.25, 2), (1.25, 1), (1.25, 2)]);
    }
}

coupled! {
    /// The alarm needs fewer steps than the wire, but waits for it.
    struct Race(has_alarm: bool) {
        components {
            near: Pulse = pulse(),
            alarm: Option<Threshold<f64>> = has_alarm.then(|| Threshold::new(0.5)),
            far: Pulse = pulse(),
            wire: Wire = Wire::new(5),
            log: Recorder<char> = Recorder::new(),
        }
        couplings {
            near.output -> alarm.input;
            far.output -> wire.input;
            alarm.rising.map(|()| 'a').delay(1.0) -> log.input;
            wire.output.map(|_| 'w').delay(1.0) -> log.input;
        }
    }
}

#[test]
fn threads_take_the_same_steps_and_tell_why_they_have_no_windows() {
    let start = |has_alarm| Simulation::new(Race::new(has_alarm)).unwrap();
    let (mut plain, mut threads) = (start(true), start(true).always_parallel());
    plain.run_until(50.0).unwrap();
    threads.run_until(50.0).unwrap();
    assert_eq!(threads.counts(), plain.counts());
    assert_eq!(threads.model().log.samples(), plain.model().log.samples());
    let reason = threads.lookahead().unwrap_err().to_string();
    assert!(reason.contains("waits for all parts to end an instant"), "{reason}");
    assert!(start(false).always_parallel().lookahead().is_ok());
}

coupled! {
    /// Only a run can tell that operand 1 never comes.
    struct Frozen {
        components {
            u: Step = Step::new(1.0, 0.5, 2.0),
            sum: WithActivities<Sum<f64>> = WithActivities::new(Sum::new([1.0, 1.0])),
        }
        couplings {
            u.output.map(Operand::at::<0>) -> sum.input;
            u.output.filter(|&u| u < 0.0).map(Operand::at::<1>) -> sum.input;
        }
    }
}

#[test]
fn every_way_to_run_reports_a_missing_operand() {
    let start = || Simulation::new(Frozen::new()).unwrap();
    let real = || RealTime::with_clock(start(), FakeClock::new());
    for error in [
        start().run_steps(100).unwrap_err(),
        start().run_while(|_| true).unwrap_err(),
        start().always_parallel().run().unwrap_err(),
        real().run().unwrap_err(),
        real().run_until(9.0).unwrap_err(),
        Simulation::new(hosted(Frozen::new())).unwrap().run().unwrap_err(),
    ] {
        let text = error.to_string();
        assert!(text.contains("`sum`") && text.ends_with("it lacks operand 1"), "{text}");
    }
}
