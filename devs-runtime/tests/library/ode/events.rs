//! Crossings and resets.

use std::f64::consts::{PI, TAU};

use devs_runtime::prelude::*;

use crate::systems::{GRAVITY, Plain, ball};
use crate::{assert_near, sent};

#[track_caller]
fn assert_crosses<const N: usize>(system: Plain<N>, end: f64, expected: &[(f64, char)]) {
    let seen = sent(&mut Simulation::new(system.ode()).unwrap(), end, |ports| &ports.crossed);
    assert_eq!(seen.len(), expected.len(), "{seen:?}");
    for (seen, expected) in seen.iter().zip(expected) {
        assert_eq!(seen.1, expected.1);
        assert_near(seen.0, expected.0, 1e-4);
    }
}

#[test]
fn a_ball_bounces_at_the_analytic_times_and_comes_to_rest() {
    let fall = (20.0 / GRAVITY).sqrt();
    for resolution in [None, Some(0.01)] {
        let settings = resolution.map_or(Settings::new(), |tick| Settings::new().resolution(tick));
        let mut sim = Simulation::with_settings(ball(0.01), settings).unwrap();
        let impacts = sent(&mut sim, 20.0, |ports| &ports.crossed);
        // 14.007 · 0.8ⁿ first falls below 0.01 at n = 33.
        assert_eq!(impacts.len(), 33);
        for (n, (time, ())) in (1..).zip(impacts) {
            let expected = fall * (9.0 - 10.0 * 0.8_f64.powi(n));
            assert_near(time, expected, 1e-4 + resolution.unwrap_or(0.0));
        }
        assert_eq!(sim.model().state(20.0), [0.0, 0.0]);
        sim.inject(20.0, |ports| ports.input.send(GRAVITY)).unwrap();
        assert_near(sent(&mut sim, 22.5, |ports| &ports.crossed)[0].0, 22.0, 0.011);
    }
}

#[test]
fn each_direction_is_told_apart_and_a_start_at_zero_crosses() {
    let mut sine = Plain::new([0.0, 1.0], |_, [x, v], _| [v, -x]);
    sine.crossings = |_, [x, _], _, watch| {
        watch.rising(x, 'r');
        watch.falling(x, 'f');
    };
    assert_crosses(sine, 10.0, &[(0.0, 'r'), (PI, 'f'), (TAU, 'r'), (3.0 * PI, 'f')]);
}

#[test]
fn crossings_at_one_time_are_all_sent() {
    let mut ramp = Plain::new([0.0], |_, _, _| [1.0]);
    ramp.crossings = |_, [x], _, watch| {
        watch.rising(x - 2.0, 'a');
        watch.falling(2.0 - x, 'b');
    };
    assert_crosses(ramp, 1e6, &[(2.0, 'a'), (2.0, 'b')]);
}

#[test]
fn a_value_that_swings_within_one_step_is_followed() {
    let mut still = Plain::new([1.0], |_, _, _| [0.0]);
    still.crossings = |time, _, _, watch| watch.rising(time.sin() - 0.9, 'r');
    let rises = (0..1100).map(|n| (TAU * f64::from(n) + 0.9_f64.asin(), 'r'));
    assert_crosses(still, 1100.0 * TAU, &rises.collect::<Vec<_>>());
}

#[test]
fn the_list_of_crossings_may_follow_the_mode() {
    let mut shuttle = Plain::new([0.5], |_, _, u| [u]);
    shuttle.u = 1.0;
    shuttle.crossings = |_, [x], u, watch| {
        if u > 0.0 { watch.rising(x - 1.0, 't') } else { watch.falling(x, 'b') }
    };
    shuttle.cross = |_, u, _| *u = -*u;
    assert_crosses(shuttle, 3.0, &[(0.5, 't'), (1.5, 'b'), (2.5, 't')]);
}

#[test]
fn a_reset_that_jumps_over_another_level_crosses_it() {
    let mut sawtooth = Plain::new([0.0], |_, _, _| [1.0]);
    sawtooth.crossings = |_, [x], _, watch| {
        watch.rising(x - 1.0, 't');
        watch.falling(x - 0.5, 'h');
    };
    sawtooth.cross = |[x], _, _| *x = 0.0;
    assert_crosses(sawtooth, 2.5, &[(1.0, 't'), (1.0, 'h'), (2.0, 't'), (2.0, 'h')]);
}

#[test]
fn an_algebraic_variable_crosses_each_level_once() {
    for level in (20..90).map(|k| f64::from(k) / 100.0) {
        let system = Plain::new([1.0, 1.0], |_, [x, z], _| [-x, z * z * z - x]);
        let mut system = Plain { u: level, ..system.last_is_algebraic() };
        system.crossings = |_, [_, z], level, watch| {
            watch.falling(z - level, 'f');
            watch.rising(z - level, 'r');
        };
        assert_crosses(system, 5.0, &[(-3.0 * level.ln(), 'f')]);
    }
}

#[test]
fn input_that_comes_first_cancels_a_crossing() {
    let mut ramp = Plain::new([0.0], |_, _, u| [1.0 - u]);
    ramp.crossings = |_, [x], _, watch| watch.rising(x - 2.0, 'r');
    let mut sim = Simulation::new(ramp.ode()).unwrap();
    sim.inject(1.999, |ports| ports.input.send(2.0)).unwrap();
    assert_eq!(sent(&mut sim, 9.0, |ports| &ports.crossed), []);
}
