//! An FMU that fails ends the run, and gets only the calls that the standard still allows.

use std::fs;

use devs_runtime::Error;
use devs_runtime::federation::Federate;
use devs_runtime::fmi::{Fmu, FmuError};
use devs_runtime::prelude::*;
use tempfile::NamedTempFile;

use crate::support::*;

const WARNING: i32 = 1;
const DISCARD: i32 = 2;
const ERROR: i32 = 3;
const FATAL: i32 = 4;
const RETURNS_EARLY: i32 = 11;
const CANNOT_END: i32 = 12;

/// Runs a room that has `fault` from 1.5 on. Returns how it ended, and the FMU's last calls.
fn run_with(name: &str, fault: i32) -> (Result<(), Error>, String) {
    let journal = NamedTempFile::new().unwrap();
    let room = meter(name, 1.0).start("journal", journal.path().to_str().unwrap());
    let mut sim = start(room.start("fault", fault).start("fault_at", 1.5), Settings::new());
    let result = sim.run_until(2.0);
    drop(sim);
    (result, fs::read_to_string(journal).unwrap())
}

#[test]
fn a_bad_step_ends_the_run_with_the_words_of_the_fmu() {
    let cases = [
        (DISCARD, "was discarded", "free\n"),
        (ERROR, "failed", "free\n"),
        (FATAL, "failed fatally", ""),
    ];
    for name in ROOMS {
        for (fault, verdict, last_calls) in cases {
            let (result, calls) = run_with(name, fault);
            let Err(Error::Model { time: 2.0, cause, .. }) = result else { panic!("{result:?}") };
            let cause = cause.downcast::<FmuError>().unwrap();
            let words =
                format!("the step from 1 to 2 {verdict}: the boiler is at 100% of its limit");
            assert_eq!(cause.to_string(), format!("{}: {words}", made(name).display()));
            assert_eq!(calls, last_calls);
        }
    }
}

#[test]
fn after_a_warning_the_run_goes_on_and_the_fmu_is_ended_in_order() {
    for name in ROOMS {
        let (result, calls) = run_with(name, WARNING);
        result.unwrap();
        assert_eq!(calls, "terminate\nfree\n");
    }
}

#[test]
fn a_step_that_is_left_unfinished_is_an_error() {
    const PENDING: i32 = 5;
    assert_says(run_with("room3.fmu", RETURNS_EARLY).0, "the step from 1 to 2 was discarded");
    for name in ROOMS {
        assert_says(run_with(name, PENDING).0, "a status that is not allowed");
    }
}

#[test]
fn a_value_that_the_fmu_refuses_names_the_variable() {
    let words = "setting `power` failed: a heater cannot cool";
    for name in ROOMS {
        let room = meter(name, 1.0).start("power", -1.0).build().unwrap();
        assert_says(Simulation::new(Federate::new(room)), words);
        let mut sim = start(meter(name, 1.0), Settings::new());
        sim.inject(0.5, |input| input.power.send(-1.0)).unwrap();
        assert_says(sim.run_until(1.0), words);
    }
}

#[test]
fn an_fmu_that_makes_no_instance_does_not_start() {
    for name in ROOMS {
        let file = redescribed(name, "{room", "{hall");
        let room = Fmu::<Meter>::builder(&file, 1.0).build().unwrap();
        let words = "it refused to make an instance: the token or the table is wrong";
        assert_says(Simulation::new(Federate::new(room)), words);
    }
}

#[test]
fn a_failed_termination_is_kept_until_the_next_run() {
    let error =
        |room: &Federate<Fmu<Meter>>| room.simulator().exit_error().map(|it| it.to_string());
    for name in ROOMS {
        let room = start(meter(name, 1.0).start("fault", CANNOT_END), Settings::new()).finish();
        assert!(error(&room).unwrap().ends_with("its termination failed: the disk is full"));
        assert_eq!(error(Simulation::new(room).unwrap().model()), None);
        assert_eq!(error(&start(meter(name, 1.0), Settings::new()).finish()), None);
    }
}
