use devs_runtime::discrete::{Function, Mealy, Method, Moore, Operand, Source};
use devs_runtime::prelude::*;

use crate::{assert_near, bad_parameter, failure, sent};

// ANCHOR: control
coupled! {
    /// A controller closes half of the gap between a target and a level in each step.
    struct Control {
        outputs { level: f64 }
        components {
            target: Source<f64, f64> = Source::new(1.0, 16.0, |target| *target, |target| *target),
            controller: Function<f64, f64> = Function::new(|[target, level]| (target - level) / 2.0),
            tank: Moore<f64, f64, f64> = Moore::new(1.0, 0.0, |level, flow| level + flow, |x| *x),
        }
        couplings {
            target.output.map(Operand::at::<0>) -> controller.input;
            tank.output.map(Operand::at::<1>) -> controller.input;
            controller.output -> tank.input;
            tank.output -> self.level;
        }
    }
}
// ANCHOR_END: control

#[test]
fn a_feedback_loop_follows_its_difference_equation() {
    let levels = sent(&mut Simulation::new(Control::new()).unwrap(), 4.0, |ports| &ports.level);
    assert_eq!(levels, [(0.0, 0.0), (1.0, 8.0), (2.0, 12.0), (3.0, 14.0), (4.0, 15.0)]);
}

fn accumulator(step: f64) -> Moore<i32, i32, i32> {
    Moore::new(step, 0, |sum, input| sum + input, |sum| *sum)
}

#[test]
fn a_moore_system_samples_its_input_at_each_step_and_holds_it() {
    let mut sim = Simulation::new(accumulator(1.0)).unwrap();
    for (time, value) in [(0.5, 1000), (0.7, 1), (3.0, 10), (3.5, 100)] {
        sim.inject(time, |ports| ports.input.send(value)).unwrap();
    }
    let sums: Vec<i32> = sent(&mut sim, 5.0, |ports| &ports.output).iter().map(|s| s.1).collect();
    assert_eq!(sums, [0, 0, 1, 2, 12, 112]);
}

coupled! {
    /// The count k reaches `square` by two paths of unequal length, so k² comes after a glitch.
    struct Squares(step: f64) {
        components {
            count: Source<i32, i32> = Source::new(step, 0, |k| k + 1, |k| *k),
            detour: Function<i32, i32> = Function::new(|[k]| k),
            square: Function<i32, i32> = Function::new(|[a, b]| a * b),
            moore: Moore<i32, i32, i32> = accumulator(step),
            mealy: Mealy<i32, i32, i32> = Mealy::new(0, |sum, x| sum + x, |sum, x| sum + x),
        }
        couplings {
            count.output.map(Operand::at::<0>) -> detour.input, square.input;
            detour.output.map(Operand::at::<1>) -> square.input;
            square.output -> moore.input, mealy.input;
        }
    }
}

#[test]
fn only_the_settled_input_of_an_instant_counts() {
    for settings in [Settings::new(), Settings::new().resolution(0.01)] {
        let mut sim = Simulation::with_settings(Squares::new(1.0 / 3.0), settings).unwrap();
        sim.run_until(101.0 / 3.0 + 0.1).unwrap();
        let sum_to_100 = 100 * 101 * 201 / 6;
        assert_eq!(*sim.model().moore.state(), sum_to_100);
        assert_eq!(*sim.model().mealy.state(), sum_to_100);
    }
}

#[test]
fn a_function_waits_for_every_operand_and_can_skip_repeats() {
    let answers = |function: Function<i32, i32>| {
        let mut sim = Simulation::new(function).unwrap();
        for (time, index, value) in [(1.0, 0, 7), (2.0, 1, 3), (3.0, 1, 3), (4.0, 0, 9)] {
            sim.inject(time, |ports| ports.input.send(Operand::new(index, value))).unwrap();
        }
        sent(&mut sim, 9.0, |ports| &ports.output)
    };
    let subtract = Function::new(|[a, b]| a - b);
    assert_eq!(answers(subtract.clone()), [(2.0, 4), (3.0, 4), (4.0, 6)]);
    assert_eq!(answers(subtract.on_change()), [(2.0, 4), (4.0, 6)]);
}

#[test]
fn each_method_converges_at_its_order() {
    for (method, order) in [(Method::Euler, 1.0), (Method::Heun, 2.0), (Method::RungeKutta4, 4.0)] {
        let error = |step| {
            // x′ = x cos t has the solution exp(sin t).
            let equation = Source::ode(method, step, [1.0], |time, &[x]| [x * time.cos()]);
            let mut sim = Simulation::new(equation).unwrap();
            sim.run_until(1.0).unwrap();
            sim.model().state()[0] - 1.0_f64.sin().exp()
        };
        assert_near((error(1.0 / 64.0) / error(1.0 / 128.0)).log2(), order, 0.1);
    }
}

#[test]
fn an_equation_with_input_has_its_step_response() {
    // ANCHOR: ode
    let lag = Moore::ode(Method::RungeKutta4, 0.125, [0.0], |_time, &[x], input| [input - x]);
    let mut sim = Simulation::new(lag.initial_input(1.0)).unwrap();
    // ANCHOR_END: ode
    sim.inject(1.0, |ports| ports.input.send(0.0)).unwrap();
    sim.run_until(3.0).unwrap();
    assert_near(sim.model().state()[0], (1.0 - f64::exp(-1.0)) * f64::exp(-2.0), 1e-6);
}

#[test]
fn faults_end_the_run_with_their_cause() {
    let stiff = Source::ode(Method::Euler, 1.0, [1.0, 1.0], |_, &[_, y]| [0.0, -1e100 * y]);
    assert!(failure(stiff, |_| ()).contains("variable 1 has become inf"));
    let short = Source::ode(Method::Heun, 1.0, vec![1.0, 1.0], |_, _| vec![0.0]);
    assert!(failure(short, |_| ()).contains("the derivative has 1 values, but the state has 2"));
    let unary = Function::new(|[x]: [u8; 1]| x);
    assert!(failure(unary, |ports| ports.input.send(Operand::new(1, 0))).contains("operand 1"));
}

#[test]
fn bad_parameters_are_named() {
    assert_eq!(bad_parameter(accumulator(0.0)), "step");
    assert_eq!(bad_parameter(Source::new(f64::NAN, (), |_| (), |_| ())), "step");
    assert_eq!(bad_parameter(Source::ode(Method::Euler, 1.0, [f64::NAN], |_, x| *x)), "initial");
    let forced = Moore::ode(Method::Euler, 1.0, [f64::INFINITY], |_, x, (): &()| *x);
    assert_eq!(bad_parameter(forced), "initial");
    assert_eq!(bad_parameter(Function::new(|[]: [u8; 0]| 0)), "operands");
}
