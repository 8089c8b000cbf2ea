use std::time::{Duration, Instant};

use devs_runtime::Error;
use devs_runtime::prelude::*;
use devs_runtime::realtime::{
    Clock, Ending, FakeClock, MissedDeadline, RealTime, WallClock, WhenLate,
};

use crate::models::{Ticker, fake, secs};

fn ticker_with_costs(costs: &[f64]) -> RealTime<'static, Ticker> {
    let clock = FakeClock::new();
    fake(Ticker { costs: costs.to_vec(), ..Ticker::new(1.0, &clock) }, &clock)
}

#[test]
fn the_speed_scales_the_clock_and_the_run_lasts_to_its_end() {
    let clock = FakeClock::new();
    let mut run = fake(Ticker::new(2.0, &clock), &clock).speed(4.0);
    assert_eq!(run.run_until(7.0).unwrap(), Ending::Reached);
    assert_eq!((run.simulation().now(), clock.now()), (7.0, secs(1.75)));
    assert_eq!(run.finish().ticks, [0.5, 1.0, 1.5]);
}

#[test]
fn time_flows_from_the_first_call_whatever_the_start_time() {
    let clock = FakeClock::new();
    let settings = Settings::new().start_time(-500.0);
    let sim = Simulation::with_settings(Ticker::new(1.0, &clock), settings).unwrap();
    let mut run = RealTime::with_clock(sim, clock.clone());
    clock.advance(secs(60.0));
    run.run_until(-498.0).unwrap();
    assert_eq!(run.finish().ticks, [61.0, 62.0]);
}

#[test]
fn slow_steps_cause_no_drift() {
    let mut run = ticker_with_costs(&[0.75; 10_000]);
    run.run_until(10_000.0).unwrap();
    assert_eq!((run.lateness().count(), run.lateness().max()), (10_000, Duration::ZERO));
    assert_eq!(run.finish().ticks[9_999], 10_000.0);
}

#[test]
fn a_run_in_slices_does_not_drift() {
    let clock = FakeClock::new();
    let mut run = fake(Ticker::new(1.0, &clock), &clock);
    for end in [1.0, 2.0, 3.0] {
        run.run_until(end).unwrap();
        clock.advance(secs(0.5));
    }
    assert_eq!(run.finish().ticks, [1.0, 2.0, 3.0]);
}

// In the next three, the first tick lasts from 1 to 3.5.

#[test]
fn a_late_run_catches_up() {
    let mut run = ticker_with_costs(&[2.5]);
    run.run_until(5.0).unwrap();
    let lateness = run.lateness();
    assert_eq!((lateness.count(), lateness.missed()), (5, 2));
    assert_eq!((lateness.mean(), lateness.max()), (secs(0.4), secs(1.5)));
    assert_eq!(
        lateness.to_string(),
        "2 of 5 deadlines missed; lateness: median 0.0ns, 99th percentile 1.5s, worst 1.5s"
    );
    assert_eq!(run.finish().ticks, [1.0, 3.5, 3.5, 4.0, 5.0]);
}

#[test]
fn a_late_run_can_slip() {
    let mut run = ticker_with_costs(&[2.5]).when_late(WhenLate::Slip);
    run.run_until(4.0).unwrap();
    assert_eq!(run.lateness().missed(), 1);
    assert_eq!(run.finish().ticks, [1.0, 3.5, 4.5, 5.5]);
}

#[test]
fn a_late_run_can_fail_and_then_go_on() {
    let mut run = ticker_with_costs(&[2.5]).when_late(WhenLate::Fail);
    let error = run.run_until(4.0).unwrap_err();
    assert_eq!(
        error.to_string(),
        "`Ticker` at time 1: the step at 2 is 1.5s late, and the tolerance is 10ms"
    );
    let Error::Environment { cause, .. } = error else { panic!("{error}") };
    assert_eq!(cause.downcast_ref::<MissedDeadline>().unwrap().late_by, secs(1.5));
    run.run_until(3.0).unwrap();
    assert_eq!(run.finish().ticks, [1.0, 4.5, 5.5]);
}

#[test]
fn lateness_within_the_tolerance_is_no_miss() {
    let mut run = ticker_with_costs(&[1.25]).when_late(WhenLate::Fail).tolerance(secs(0.25));
    run.run_until(3.0).unwrap();
    assert_eq!((run.lateness().missed(), run.lateness().max()), (0, secs(0.25)));
}

#[test]
fn quantiles_are_within_one_percent() {
    // Each tick makes the next 1 ms later than itself: 0, 1, ... 999 ms.
    let mut run = ticker_with_costs(&[1.001; 1000]);
    run.run_until(1000.0).unwrap();
    for (share, exact) in [(0.0, 0.0), (0.5, 0.499), (0.99, 0.989), (1.0, 0.999)] {
        let found = run.lateness().quantile(share).as_secs_f64();
        assert!((exact..=exact * 1.01).contains(&found), "{share}: {found}");
    }
}

#[test]
fn bad_settings_are_errors_that_leave_the_run_usable() {
    for speed in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let mut run = ticker_with_costs(&[]).speed(speed);
        assert_eq!(
            run.run().unwrap_err().to_string(),
            format!("`Ticker` at time 0: the speed must be positive and finite, but it is {speed}")
        );
        assert_eq!(run.speed(1.0).run_until(1.0).unwrap(), Ending::Reached);
    }
    let error = ticker_with_costs(&[]).capacity(0).run().unwrap_err();
    assert!(error.to_string().contains("capacity for input must be at least 1"), "{error}");
    for end in [-1.0, f64::NAN] {
        assert!(matches!(ticker_with_costs(&[]).run_until(end), Err(Error::InvalidTime { .. })));
    }
}

#[test]
fn a_models_error_halts_the_run() {
    let clock = FakeClock::new();
    let settings = Settings::new().max_steps_per_instant(50);
    let sim = Simulation::with_settings(Ticker::new(0.0, &clock), settings).unwrap();
    let mut run = RealTime::with_clock(sim, clock);
    assert!(matches!(run.run(), Err(Error::Illegitimate { .. })));
    assert!(matches!(run.run(), Err(Error::Halted { .. })));
    assert_eq!(run.lateness().count(), 1);
}

#[test]
fn the_wall_clock_is_never_early() {
    for clock in [WallClock::new(), WallClock::new().spin(Duration::from_micros(200))] {
        let sim = Simulation::new(Ticker::new(1.0, &FakeClock::new())).unwrap();
        let start = Instant::now();
        RealTime::with_clock(sim, clock).speed(1000.0).run_until(3.0).unwrap();
        assert!(start.elapsed() >= Duration::from_millis(3));
    }
}
