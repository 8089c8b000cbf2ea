//! A staircase that hunts about an equilibrium does not cross a level again and again.

use devs_runtime::prelude::*;
use devs_runtime::quantized::{Operand, Qss1, Sum, Threshold};
use devs_runtime::signals::{Pulse, Recorder, Step};

use crate::assert_near;

const QUANTUM: f64 = 0.01;

fn times(recorder: &Recorder<()>) -> Vec<f64> {
    recorder.samples().iter().map(|sample| sample.time).collect()
}

coupled! {
    /// A tank, and a damped spring x″ = u - x - 2x′. Both near `rest` from below, and fall from 60 on.
    struct Settling(rest: f64, level: f64) {
        components {
            u: Step = Step::new(rest, 60.0, 0.0),
            x: [Qss1] = [(); 3].map(|()| Qss1::new(QUANTUM, 0.0)),
            flow: Sum<f64> = Sum::new([1.0, -1.0]),
            force: Sum<f64> = Sum::new([1.0, -1.0, -2.0]),
            levels: [Threshold<f64>] = [level; 2].map(Threshold::new),
            events: [Recorder<()>] = (0..2).map(|_| Recorder::new()),
        }
        couplings {
            u.output.map(Operand::at::<0>) -> flow.input, force.input;
            x[0].output.map(Operand::at::<1>) -> flow.input;
            x[1].output.map(Operand::at::<1>) -> force.input;
            x[2].output.map(Operand::at::<2>) -> force.input;
            flow.output -> x[0].derivative;
            x[2].output -> x[1].derivative;
            force.output -> x[2].derivative;
            for i in 0..2 {
                x[i].output -> levels[i].input;
                levels[i].rising -> events[i].input;
                levels[i].falling -> events[i].input;
            }
        }
    }
}

#[test]
fn a_level_beside_the_equilibrium_is_crossed_once_on_the_way_up_and_once_on_the_way_down() {
    for (rest, level) in [(1.005, 1.003), (1.0037, 1.001), (1.009, 1.002), (0.5012, 0.5001)] {
        let mut sim = Simulation::new(Settling::new(rest, level)).unwrap();
        sim.run_until(80.0).unwrap();
        for events in sim.model().events.iter() {
            let times = times(events);
            assert_eq!(times.len(), 2, "{times:?} at {level}");
            assert_near(times[1], 60.0, 0.6);
        }
    }
}

coupled! {
    /// Real turns of one quantum: a thermostat with no band, and the integral of a square wave.
    struct Turning {
        components {
            heat: Step = Step::new(2.0, 99.0, 0.0),
            rate: Sum<f64> = Sum::new([1.0, -1.0]),
            square: Pulse = Pulse::new(2.0, 1.0, 2.0, 0.0),
            x: [Qss1] = [Qss1::new(0.25, 0.75), Qss1::new(1.0, 0.0)],
            levels: [Threshold<f64>] = [0.875, 0.5].map(Threshold::new),
            falls: [Recorder<()>] = (0..2).map(|_| Recorder::new()),
        }
        couplings {
            heat.output.map(Operand::at::<0>) -> rate.input;
            levels[0].rising.map(|()| Operand::new(0, 0.0)) -> rate.input;
            levels[0].falling.map(|()| Operand::new(0, 2.0)) -> rate.input;
            x[0].output.map(Operand::at::<1>) -> rate.input;
            rate.output -> x[0].derivative;
            square.output.map(|u| u - 1.0) -> x[1].derivative;
            for i in 0..2 {
                x[i].output -> levels[i].input;
                levels[i].falling -> falls[i].input;
            }
        }
    }
}

#[test]
fn a_turn_that_the_threshold_or_an_exact_signal_brings_about_is_real() {
    let mut sim = Simulation::new(Turning::new()).unwrap();
    sim.run_until(4.25).unwrap();
    let [thermostat, triangle] = [0, 1].map(|index| times(&sim.model().falls[index]));
    // A quantum takes 0.25 / 1.25 upwards, and 0.25 / 1 downwards.
    assert_eq!(thermostat.len(), 9);
    assert_near(thermostat[8], 9.0 * 0.45, 1e-9);
    assert_eq!(triangle, [2.0, 4.0]);
}
