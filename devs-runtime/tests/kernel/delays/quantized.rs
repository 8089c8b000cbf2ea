//! Continuous blocks behind delays. Some of them act at the end of an instant.

use devs_runtime::prelude::*;
use devs_runtime::quantized::{Qss1, Threshold};

use crate::models::{Station, listener};
use crate::windows::on_threads;

coupled! {
    /// x′(t) = -x(t - 1), with x = 1 until time 0. Each member takes the other's past.
    struct Lagging {
        components { x: [Qss1] = [(); 2].map(|()| Qss1::new(1e-3, 1.0).initial_derivative(-1.0)) }
        couplings { x[..].output.map(|x| -x).delay(1.0) -> x[|_, at| 1 - at.sender()].derivative; }
    }
}

#[test]
fn a_delay_differential_equation_runs_in_windows() {
    on_threads(2, || {
        let mut sim = Simulation::new(Lagging::new()).unwrap().always_parallel();
        assert_eq!(sim.lookahead().unwrap(), 1.0);
        sim.run_until(3.0).unwrap();
        // By the method of steps, x(3) = -1/6.
        assert!(sim.model().x.iter().all(|x| (x.value(3.0) + 1.0 / 6.0).abs() < 5e-3));
    });
}

/// Sends a level of -1, and at time 1 `repeats` times a level of 1, each in a step of its own.
#[atomic(outputs(level: f64))]
struct Switch {
    repeats: u32,
}

impl Atomic for Switch {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(SwitchPhase::Passive, 0.0);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        output.level.send(if cx.phase_is(SwitchPhase::Active) { 1.0 } else { -1.0 });
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        if self.repeats > 0 {
            self.repeats -= 1;
            cx.hold_until(SwitchPhase::Active, 1.0);
        }
    }
}

coupled! {
    struct Alarms {
        components {
            switches: [Switch] = [4, 1].map(|repeats| Switch { repeats }),
            sensors: [Threshold<f64>] = [(); 2].map(|()| Threshold::new(0.0)),
            logs: [Station] = [listener(), listener()],
        }
        couplings {
            for i in 0..2 { switches[i].level -> sensors[i].input; }
            sensors[..].rising.map(|_, at| at.sender() as u32).delay(0.5) -> logs[..].input;
        }
    }
}

#[test]
fn thresholds_in_different_parts_still_act_together() {
    on_threads(2, || {
        let mut sim = Simulation::new(Alarms::new()).unwrap().always_parallel();
        sim.run().unwrap();
        assert_eq!(sim.model().logs[0].heard, [(1.5, vec![0, 1])]);
        assert!(sim.lookahead().unwrap_err().to_string().contains("`Threshold`"));
    });
}
