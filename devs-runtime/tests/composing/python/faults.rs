use devs_runtime::Error;
use devs_runtime::federation::Federate;
use devs_runtime::prelude::*;
use devs_runtime::python::PythonAdapter;

use crate::models::*;

fn failure(stage: Hosted) -> Error {
    let settings = Settings::new().max_steps_per_instant(100);
    let sim = Simulation::with_settings(Line::new(&[1.0], stage), settings);
    sim.and_then(|mut sim| sim.run()).unwrap_err()
}

#[track_caller]
fn assert_says(error: &Error, parts: &[&str]) {
    let text = error.to_string();
    assert!(parts.iter().all(|part| text.contains(part)), "{text}");
    assert!(!text.contains("<devs_runtime>"), "{text}");
}

fn sending(output: &str) -> Error {
    failure(Federate::new(guest("Sender").arg(output.to_owned())))
}

#[test]
fn an_exception_gives_the_path_the_time_and_the_traceback() {
    let places = [
        ("XdevsBroken", "the xDEVS model `delay` raised"),
        ("xdevs_nested_broken", "the xDEVS model `outer.inner.delay` raised"),
        ("SimpyBroken", "Python raised"),
    ];
    for (name, culprit) in places {
        let error = failure(delay(name, 2.0));
        assert!(matches!(error, Error::Model { .. }));
        let traceback = ["Traceback", "guests.py\", line", "in jam", "RuntimeError: jammed"];
        assert_says(&error, &traceback);
        assert_says(&error, &["`stage` at time 3: ", culprit]);
    }
}

#[test]
fn a_traceback_quotes_code_that_has_no_file() {
    let model = PythonAdapter::from_source("def make():\n    return 1 / 0\n", "make");
    assert_says(&failure(Federate::new(model)), &["at time 0", "return 1 / 0", "ZeroDivision"]);
}

#[test]
fn sys_exit_ends_the_run_and_not_the_program() {
    assert_says(&sending("__import__('sys').exit(3)"), &["at time 0.5", "SystemExit: 3"]);
}

#[test]
fn wrong_output_names_the_port() {
    let wrong_field = ["the port `done` needs", "Job`", "in `id`", "string \"seven\""];
    assert_says(&sending("{'done': [{'id': 'seven', 'size': 1}]}"), &wrong_field);
    assert_says(&sending("{'done': [7]}"), &["the port `done` needs", "but got 7"]);
    assert_says(&sending("{'done': {'id': 1, 'size': 1}}"), &["`done` needs a list of messages"]);
    assert_says(&sending("{'dome': []}"), &["no output `dome`; did you mean `done`?"]);
    assert_says(&sending("[1]"), &["must return a dict of lists, not [1]"]);
}

#[test]
fn input_that_does_not_suit_an_xdevs_port_names_the_port() {
    let error = failure(delay("xdevs_for_text", 2.0));
    assert_says(&error, &["`stage` at time 1", "the port `job` needs `str`"]);
}

#[test]
fn output_before_the_next_event_is_refused_and_not_lost() {
    assert_says(&failure(delay("Hasty", 2.0)), &["at time 1", "before its next event, at inf"]);
}

#[test]
fn a_bad_next_time_is_refused() {
    let with = |time: &'static str| failure(Federate::new(guest("Sender").arg("None").arg(time)));
    assert_says(&with("None"), &["the result of `next_time` needs `f64`, but got None"]);
    assert!(matches!(with("-1"), Error::InvalidDeadline { .. }));
    assert!(matches!(with("float('nan')"), Error::InvalidDeadline { .. }));
}

#[test]
fn a_simpy_loop_without_delay_is_found() {
    assert!(matches!(failure(delay("SimpyRestless", 0.0)), Error::Illegitimate { .. }));
}

#[test]
fn a_model_that_cannot_be_made_says_why() {
    let cases = [
        (PythonAdapter::import("no_such_module", "Model"), "No module named 'no_such_module'"),
        (PythonAdapter::from_file("no_such_file.py", "Model"), "no_such_file.py"),
        (PythonAdapter::from_source("def (", "Model"), "SyntaxError"),
        (guest("PlainDelai"), "did you mean `PlainDelay`?"),
        (guest("PlainDelay"), "missing 1 required positional argument: 'delay'"),
        (guest("xdevs_initialised"), "the coordinator has been initialised"),
        (guest("Job").arg(1), "lacks the protocol's `next_time`, `compute_output`"),
    ];
    for (model, reason) in cases {
        assert_says(&failure(Federate::new(model)), &["`stage` at time 0", reason]);
    }
}

#[test]
fn an_exception_in_one_exit_is_kept_and_stops_no_other() {
    coupled! {
        struct Pair {
            components {
                stages: [Hosted] = ["XdevsStubborn", "XdevsDelay"].map(|name| delay(name, 1.0)),
            }
        }
    }
    let pair = Simulation::new(Pair::new()).unwrap().finish();
    assert_eq!(pair.stages[1].simulator().evaluate::<u8>("model.exits").unwrap(), 1);
    let error = |stage: &Hosted| stage.simulator().exit_error().map(ToString::to_string);
    assert!(error(&pair.stages[0]).unwrap().contains("RuntimeError: jammed"));
    assert_eq!(error(&pair.stages[1]), None);
    assert_eq!(error(&Simulation::new(pair).unwrap().model().stages[0]), None);
}

#[test]
fn a_declared_port_must_exist() {
    #[atomic(inputs(jobs: Job))]
    struct Misspelt;

    for name in ["XdevsDelay", "SimpyDelay"] {
        let error = Simulation::new(Federate::new(guest::<Misspelt>(name).arg(1))).unwrap_err();
        assert_says(&error, &["input `jobs`; did you mean `job`?"]);
    }
}

#[test]
fn an_environment_with_a_clock_of_its_own_is_refused() {
    let model = Federate::new(guest::<Delay>("simpy_with_own_environment"));
    let sim = Simulation::new(model).unwrap();
    let error = Simulation::with_settings(sim.finish(), Settings::new().start_time(8.0));
    assert_says(&error.unwrap_err(), &["SimPy's clock reads 0, but the model starts at 8"]);
}
