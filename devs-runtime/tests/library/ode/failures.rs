//! What goes wrong ends the run, with the model's path, the time and the cause.

use devs_runtime::ode::{Ode, System};
use devs_runtime::prelude::*;
use devs_runtime::{Error, ParameterError};

use crate::assert_near;
use crate::systems::{Plain, ball};

#[track_caller]
fn assert_fails(model: impl Simulate, time: f64, cause: &str) -> Error {
    let error = Simulation::new(model).unwrap().run_until(100.0).unwrap_err();
    assert!(error.to_string().contains(cause), "{error}");
    assert_near(error.time(), time, 1e-3);
    error
}

coupled! {
    struct Plant(reactor: Ode<Plain<1>>) {
        components { reactor: Ode<Plain<1>> = reactor }
    }
}

/// x = 1 / (1 - t), until input stops it.
fn runaway() -> Ode<Plain<1>> {
    Plain::new([1.0], |_, [x], u| [(1.0 - u) * x * x]).ode()
}

#[test]
fn a_solution_that_blows_up_fails_when_it_does() {
    let error = assert_fails(Plant::new(runaway()), 1.0, "the solver cannot go on");
    assert_eq!(error.path().as_str(), "reactor");
}

#[test]
fn a_failure_that_input_forestalls_is_none() {
    let mut sim = Simulation::new(runaway()).unwrap();
    sim.inject(0.9, |ports| ports.input.send(1.0)).unwrap();
    sim.run_until(9.0).unwrap();
    assert_near(sim.model().state(9.0)[0], 10.0, 1e-3);
}

#[test]
fn a_value_that_is_not_a_number_is_named() {
    let at_once = Plain::new([1.0, -1.0], |_, [_, y], _| [0.0, y.ln()]);
    assert_fails(at_once.ode(), 0.0, "the derivative of its variable 1 is NaN");
    let later = Plain::new([0.0], |time, _, _| [(2.0 - time).sqrt()]);
    assert_fails(later.ode(), 2.0, "the derivative of variable 0 becomes NaN");
    let mut ramp = Plain::new([0.0], |_, _, _| [1.0]);
    ramp.crossings = |_, [x], _, watch| watch.rising((3.0 - x).sqrt() + 1.0, 'x');
    assert_fails(ramp.clone().ode(), 3.0, "one of its crossings is NaN");
    ramp.crossings = |_, [x], _, watch| watch.rising(x - 1.0, 'x');
    ramp.cross = |[x], _, _| *x = f64::INFINITY;
    assert_fails(ramp.ode(), 1.0, "its variable 0 is inf");
}

#[test]
fn algebraic_equations_that_cannot_be_solved_are_refused() {
    let cause = "no state that satisfies its algebraic equations";
    let rootless = Plain::new([1.0, 1.0], |_, [x, z], _| [-x, z * z + 1.0]);
    assert_fails(rootless.last_is_algebraic().ode(), 0.0, cause);
    let index_two = Plain::new([1.0, 1.0], |time, [x, z], _| [z, x - time.cos()]);
    assert_fails(index_two.last_is_algebraic().ode(), 0.0, cause);
    let mut swapped = Plain::new([1.0, 1.0], |_, state, _| state);
    swapped.mass = |row, column| f64::from(row != column);
    assert_fails(swapped.ode(), 0.0, "has 1 in row 0, column 1, but the zero on its diagonal");
}

#[test]
fn a_ball_that_is_never_brought_to_rest_does_not_fall_through_the_floor() {
    assert_fails(ball(f64::NEG_INFINITY), 12.8506, "bring the system to rest");
}

#[test]
fn a_switch_that_chatters_is_an_error() {
    let mut relay = Plain::new([19.0], |_, _, u| [u]);
    relay.u = 0.3;
    relay.crossings = |_, [x], _, watch| {
        watch.rising(x - 20.0, 'r');
        watch.falling(x - 20.0, 'f');
    };
    relay.cross = |_, u, event| *u = if event == 'r' { -0.7 } else { 0.3 };
    assert_fails(relay.ode(), 1.0 / 0.3, "give its switches some hysteresis");
}

#[derive(Clone)]
struct Ragged;

impl System for Ragged {
    type State = Vec<f64>;
    type Input = ();
    type Event = ();

    fn initial(&self) -> Vec<f64> {
        vec![0.0; 3]
    }

    fn derivatives(&self, _: f64, _: &Vec<f64>) -> Vec<f64> {
        vec![0.0; 2]
    }
}

#[test]
fn too_few_derivatives_are_an_error() {
    assert_fails(Ode::new(Ragged), 0.0, "it has 3 variables, but was given 2 values");
}

#[test]
fn bad_parameters_are_named() {
    fn name(model: impl Simulate) -> String {
        let Err(Error::Model { cause, .. }) = Simulation::new(model) else { panic!("it starts") };
        cause.downcast_ref::<ParameterError>().unwrap().name().to_owned()
    }
    assert_eq!(name(runaway().relative_tolerance(1e-16)), "relative_tolerance");
    assert_eq!(name(runaway().absolute_tolerance(0.0)), "absolute_tolerance");
    assert_eq!(name(runaway().absolute_tolerances([1.0, 1.0])), "absolute_tolerances");
    assert_eq!(name(runaway().max_step(f64::NAN)), "max_step");
    assert_eq!(name(runaway().sample_every(-1.0)), "period");
    assert_eq!(name(Plain::new([f64::NAN], |_, x, _| x).ode()), "initial");
    assert_eq!(name(Plain::new([], |_, x, _| x).ode()), "variables");
}
