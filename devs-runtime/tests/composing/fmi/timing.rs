//! When an input takes effect, and when an output is sent.

use devs_runtime::federation::{Federate, Protocol};
use devs_runtime::prelude::*;

use crate::support::*;

#[test]
fn an_input_takes_effect_when_it_comes_if_the_step_may_vary() {
    for name in ROOMS {
        let mut sim = start(meter(name, 1.0), Settings::new());
        let readings = readings(&mut sim, &[(0.25, 8.0), (0.5, 4.0), (2.0, 1.0)], 3.0);
        assert_eq!(readings, [(0.0, 0.0), (1.0, 4.0), (2.0, 8.0), (3.0, 9.0)]);
    }
}

#[test]
fn otherwise_the_last_input_takes_effect_at_the_next_point() {
    for name in RIGID_ROOMS {
        let mut sim = start(meter(name, 1.0), Settings::new());
        let readings = readings(&mut sim, &[(0.25, 8.0), (0.5, 4.0), (2.0, 1.0)], 3.0);
        assert_eq!(readings, [(0.0, 0.0), (1.0, 0.0), (2.0, 4.0), (3.0, 5.0)]);
    }
}

#[test]
fn the_last_message_of_a_bag_overrides_the_start_value_from_the_start() {
    for name in ROOMS {
        let mut sim = start(meter(name, 1.0).start("power", 9.0), Settings::new());
        sim.inject(0.0, |input| input.power.extend([1.0, 2.0])).unwrap();
        assert_eq!(readings(&mut sim, &[], 1.0), [(0.0, 0.0), (1.0, 2.0)]);
    }
}

#[test]
fn an_input_within_rounding_of_a_point_counts_as_on_it() {
    // The third point lies just after 0.3, or just before 0.9. The FMU refuses a tiny step.
    for name in ROOMS.into_iter().chain(RIGID_ROOMS) {
        for (step, time) in [(0.1, 0.3), (0.3, 0.9)] {
            let mut sim = start(meter(name, step), Settings::new());
            let readings = readings(&mut sim, &[(time, 1.0)], 4.5 * step);
            assert_near(&readings[3..], &[(time, 0.0), (time + step, step)]);
        }
    }
}

#[test]
fn the_points_count_from_the_start_time_and_do_not_drift() {
    for name in ROOMS.into_iter().chain(RIGID_ROOMS) {
        let mut sim = start(meter(name, 0.1), Settings::new().start_time(-7.25));
        let times: Vec<_> = readings(&mut sim, &[], 22.8).iter().map(|&(time, _)| time).collect();
        assert_eq!(times, (0..=300).map(|k| -7.25 + f64::from(k) * 0.1).collect::<Vec<_>>());
    }
}

#[test]
fn under_a_resolution_the_outputs_lie_on_the_grid() {
    for name in ROOMS.into_iter().chain(RIGID_ROOMS) {
        let mut sim = start(meter(name, 0.1), Settings::new().resolution(1e-3));
        let readings = readings(&mut sim, &[(0.3, 10.0)], 0.5);
        assert_eq!(readings[3].0, 0.3);
        assert_near(&readings[3..], &[(0.3, 0.0), (0.4, 1.0), (0.5, 2.0)]);
    }
}

#[test]
fn under_a_coarse_resolution_the_fmu_keeps_its_own_time() {
    let mut sim =
        start(meter("room3.fmu", 0.7).start("power", 1.0), Settings::new().resolution(1.0));
    assert_near(&readings(&mut sim, &[], 2.0), &[(0.0, 0.0), (1.0, 0.7), (1.0, 1.4), (2.0, 2.1)]);
}

#[test]
fn there_is_no_point_after_the_stop_time() {
    for name in ROOMS.into_iter().chain(RIGID_ROOMS) {
        for stop in [0.3, 0.38] {
            let mut sim = start(meter(name, 0.1).stop_time(stop), Settings::new());
            let readings = readings(&mut sim, &[(0.2, 10.0), (0.35, 1.0), (5.0, 1.0)], 9.0);
            assert_near(&readings[2..], &[(0.2, 0.0), (0.3, 1.0)]);
            assert_eq!(sim.next_time(), f64::INFINITY);
        }
    }
}

#[test]
fn an_fmu_that_ends_its_run_sends_once_more_and_is_then_passive() {
    const ENDS: i32 = 10;
    for name in ROOMS {
        let ending = || meter(name, 1.0).start("fault", ENDS).start("fault_at", 1.25);
        let mut sim = start(ending(), Settings::new());
        let at_a_point = readings(&mut sim, &[(0.0, 2.0), (2.5, 7.0)], 9.0);
        assert_eq!(at_a_point, [(0.0, 0.0), (1.0, 2.0), (2.0, 4.0)]);

        let mut sim = start(ending(), Settings::new());
        let between_points = readings(&mut sim, &[(0.0, 2.0), (1.5, 7.0), (1.75, 8.0)], 9.0);
        assert_eq!(between_points, [(0.0, 0.0), (1.0, 2.0), (2.0, 3.0)]);
    }
}

#[test]
fn times_that_cannot_work_are_refused() {
    for step in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_says(meter("room3.fmu", step).build(), "step must be positive and finite");
    }
    let room = || meter("room3.fmu", 1.0);
    assert_says(room().tolerance(0.0).build(), "tolerance must be positive and finite");
    assert_says(room().stop_time(f64::NAN).build(), "stop time must be finite");
    let backwards = Federate::new(room().stop_time(-1.0).build().unwrap());
    assert_says(Simulation::new(backwards), "the stop time -1 lies before the start time 0");
    assert_says(start(room(), Settings::new().start_time(1e17)).run(), "too small to advance");
}

#[test]
fn a_program_can_drive_it_but_only_in_order() {
    let mut fmu = meter("room2.fmu", 1.0).start("power", 3.0).build().unwrap();
    assert_says(fmu.compute_output(0.0), "call `init` first");
    fmu.init(0.0).unwrap();
    assert_says(fmu.store_input(&MeterInput::default()), "no step is open");
    assert_says(fmu.compute_output(0.5), "between the last step and the next event");
    for (time, energy) in [(0.0, 0.0), (1.0, 3.0)] {
        assert_eq!(fmu.compute_output(time).unwrap().energy, [energy]);
        assert_eq!(fmu.compute_output(time).unwrap().energy, [energy]);
        fmu.apply_transition().unwrap();
    }
    fmu.exit();
    assert_eq!(fmu.next_time(), f64::INFINITY);
}
