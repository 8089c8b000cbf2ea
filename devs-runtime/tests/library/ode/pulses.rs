//! The solver does not step over what happens in the equations.

use std::f64::consts::PI;

use devs_runtime::prelude::*;

use crate::assert_near;
use crate::stiff::state_at;
use crate::systems::Plain;

#[test]
fn a_window_of_a_thousandth_is_seen_in_any_unit_of_time() {
    for unit in [1e-9, 1.0, 1e6] {
        let mut tap = Plain::new([0.0], |time, _, unit| {
            [f64::from((20.0..20.02).contains(&(time / unit))) / unit]
        });
        tap.u = unit;
        assert_near(state_at(tap.ode(), 24.0 * unit)[0], 0.02, 1e-6);
    }
}

#[test]
fn a_window_is_seen_whenever_the_run_starts() {
    for start in [-30.0, 1.7e9] {
        let mut tap =
            Plain::new([0.0], |time, _, start| [f64::from((20.0..20.5).contains(&(time - start)))]);
        tap.u = start;
        let settings = Settings::new().start_time(start);
        let mut sim = Simulation::with_settings(tap.ode(), settings).unwrap();
        sim.run_until(start + 24.0).unwrap();
        assert_near(sim.model().state(sim.now())[0], 0.5, 1e-5);
    }
}

#[test]
fn an_infusion_adds_to_a_drug_that_is_being_cleared() {
    let blood =
        Plain::new([1.0], |time, [x], _| [f64::from((20.0..20.1).contains(&time)) - 0.01 * x]);
    let exact = f64::exp(-0.24) + 100.0 * (f64::exp(-0.039) - f64::exp(-0.04));
    assert_near(state_at(blood.ode(), 24.0)[0], exact, 1e-5);
}

#[test]
fn a_smooth_bump_is_seen_in_time_or_along_a_variable() {
    let in_time = Plain::new([0.0], |time, _, _| [f64::exp(-4.0 * (time - 12.0).powi(2))]);
    assert_near(state_at(in_time.ode(), 24.0)[0], PI.sqrt() / 2.0, 1e-5);
    let on_the_road = Plain::new([0.0; 2], |_, [x, _], _| [2.0, f64::exp(-(x - 30.0).powi(2))]);
    assert_near(state_at(on_the_road.ode(), 24.0)[1], PI.sqrt() / 2.0, 1e-5);
}

#[test]
fn a_pulse_is_seen_in_a_stiff_or_an_algebraic_equation() {
    fn pulse(time: f64) -> f64 {
        f64::exp(-100.0 * (time - 9.0).powi(2))
    }
    let stiff = Plain::new([0.0; 2], |time, [_, z], _| [z, 1e8 * (pulse(time) - z)]);
    let algebraic = Plain::new([0.0; 2], |time, [_, z], _| [z, pulse(time) - z]);
    for system in [stiff, algebraic.last_is_algebraic()] {
        assert_near(state_at(system.ode(), 24.0)[0], PI.sqrt() / 10.0, 1e-5);
    }
}

#[test]
fn a_pulse_that_repeats_is_followed_for_far_more_than_a_thousand_widths() {
    let daily = Plain::new([0.0], |time, _, _| [f64::from((0.4..0.41).contains(&time.fract()))]);
    assert_near(state_at(daily.ode(), 40.0)[0], 0.4, 1e-4);
}

#[test]
fn a_longest_step_sees_a_shorter_pulse() {
    let tap = Plain::new([0.0], |time, _, _| [f64::from((9.0..9.004).contains(&time))]);
    assert_near(state_at(tap.ode().max_step(0.004), 10.0)[0], 0.004, 1e-6);
}

#[test]
fn a_coarse_clock_is_not_taken_for_a_pulse() {
    // At this time the clock ticks in steps of 0.002.
    let start = 1e13;
    let swing = Plain::new([1.0, 0.0], |_, [x, v], _| [v, -x]);
    let settings = Settings::new().start_time(start);
    let mut sim = Simulation::with_settings(swing.ode(), settings).unwrap();
    sim.run_until(start + 20.0).unwrap();
    assert_near(sim.model().state(sim.now())[0], f64::cos(20.0), 4e-3);
    assert!(sim.counts().steps < 20, "{}", sim.counts().steps);
}
