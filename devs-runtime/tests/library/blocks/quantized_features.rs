//! A linearised function sees what happens between its tangents.

use devs_runtime::prelude::*;
use devs_runtime::quantized::{Function, Operand, Qss2, Segment};

use crate::assert_near;

coupled! {
    struct Tank(clock: Qss2, tap: Function<Segment>) {
        components {
            clock: Qss2 = clock,
            tap: Function<Segment> = tap,
            level: Qss2 = Qss2::new(1e3, 0.0),
        }
        couplings { clock.output.map(Operand::at::<0>) -> tap.input; tap.output -> level.derivative; }
    }
}

fn clock(start: f64, rate: f64) -> Qss2 {
    Qss2::new(1e-3, start).initial_derivative(rate)
}

fn tap(is_open: impl Fn(f64) -> bool + Send + Sync + 'static) -> Function<Segment> {
    Function::linearised(1e-6, move |[time]| f64::from(is_open(time.value)).into())
}

fn level(clock: Qss2, tap: Function<Segment>, end: f64) -> f64 {
    let mut sim = Simulation::new(Tank::new(clock, tap)).unwrap();
    sim.run_until(end).unwrap();
    sim.model().level.value(end)
}

#[test]
fn a_window_of_a_ten_thousandth_is_seen_in_any_unit_of_time() {
    let is_open = |hour: f64| (9.0..9.0009).contains(&hour) || (13.0..17.0).contains(&hour);
    for unit in [1e-9, 1.0, 1e6] {
        let in_units = level(clock(0.0, 1.0), tap(move |time| is_open(time / unit)), 24.0 * unit);
        assert_near(in_units / unit, 4.0009, 1e-12);
        let in_hours = level(clock(1.0, 1.0 / unit), tap(is_open), 23.0 * unit);
        assert_near(in_hours / unit, 4.0009, 1e-12);
    }
}

#[test]
fn a_window_is_seen_on_a_clock_that_counts_from_long_ago() {
    let epoch = 1.7e9;
    let minute = tap(move |second| (3600.0..3660.0).contains(&(second - epoch)));
    assert_near(level(clock(epoch, 1.0), minute, 86_400.0), 60.0, 1e-5);
}

#[test]
fn a_pulse_that_repeats_is_followed_for_far_more_than_ten_thousand_widths() {
    let periods = 3000.0;
    let pulses = tap(|time| (0.5..0.52).contains(&time.fract()));
    assert_near(level(clock(0.5, 1.0), pulses, periods - 0.25), 0.02 * periods, 1e-7);
}

#[test]
fn probes_do_not_land_on_whole_periods() {
    // Each of these is flat at every whole period.
    for period in [1e-9, 2e-9, 1.0] {
        let wave = move |[t]: [Segment; 1]| 1.0 - (std::f64::consts::TAU / period * t).cos();
        let area = level(clock(0.0, 1.0), Function::linearised(1e-3, wave), 3.0 * period);
        assert_near(area / period, 3.0, 3e-3);
    }
}

#[test]
fn a_narrow_bump_on_a_slope_is_integrated() {
    let bump = |[t]: [Segment; 1]| t + (-((t - 20.0) / 0.002).powi(2)).exp();
    let area = level(clock(1.0, 1.0), Function::linearised(1e-6, bump), 29.0);
    assert_near(area, 449.5 + 0.002 * std::f64::consts::PI.sqrt(), 1e-7);
}

#[test]
fn the_user_can_ask_for_a_shorter_feature() {
    let blink = tap(|time| (7.0..7.000_02).contains(&time)).shortest_feature(2e-5);
    assert_near(level(clock(0.0, 1.0), blink, 8.0), 2e-5, 1e-12);
}

#[test]
fn a_run_ends_when_the_function_has_nothing_more_to_do() {
    let tank = Tank::new(clock(0.0, 1.0), tap(|time| (9.0..17.0).contains(&time)));
    let mut sim = Simulation::new(tank).unwrap();
    sim.run().unwrap();
    assert!(sim.now() < 1000.0, "{}", sim.now());
    assert_eq!(sim.model().level.value(sim.now()), 8.0);
}
