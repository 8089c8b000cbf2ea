//! Invariants and breakpoints under the runner.

use std::env;
use std::process::Command;

use clap::Parser;
use devs_runtime::prelude::*;

use crate::{Arguments, Folder};

/// Green for 3 and red for 2, with a bell at each change.
#[atomic(outputs(bell: (), spare: ()), phases(Green, Red))]
#[derive(Debug)]
struct Light(f64);

machine! {
    impl Light {
        to start hold in Green for 3.0 * self.0;
        from Green go to Red;
        hold in Red for 2.0 * self.0;
        after Red output bell;
        from Red go to Green;
    }
}

coupled! {
    struct Crossing {
        outputs { bell: () }
        components { lights: [Light] = [2.0, 1.0].map(Light) }
        couplings { lights[0].bell -> self.bell; }
    }
}

coupled! {
    struct Town {
        components { crossing: Crossing = Crossing::new() }
    }
}

fn stops_at(options: &str) -> Result<f64, String> {
    let folder = Folder::new();
    let Arguments { runner, .. } = Arguments::parse_from(folder.arguments(options));
    let (sim, outcome) = runner.or_until(50.0).try_run(Simulation::new(Town::new()).unwrap());
    outcome.map(|()| sim.now()).map_err(|error| error.to_string())
}

#[test]
fn a_run_stops_after_the_step_that_meets_a_breakpoint() {
    for (options, time) in [
        ("--stop-on-phase crossing.lights[0]:Red", 6.0),
        ("--stop-on-phase crossing.lights:Red", 3.0),
        ("--stop-on-phase *.lights[1]:Green", 5.0),
        ("--stop-on-output crossing.lights.bell", 5.0),
        ("--stop-on-output crossing.bell", 10.0),
        ("--stop-on-output crossing.bell --stop-on-phase crossing.lights[0]:Red", 6.0),
        ("--stop-on-output crossing.bell --realtime 1e6", 10.0),
        ("--stop-on-output crossing.bell --trace @a.csv --only crossing.lights[1]", 10.0),
        ("--stop-on-output crossing.lights.spare", 50.0),
    ] {
        assert_eq!(stops_at(options), Ok(time), "{options}");
    }
}

#[test]
fn staying_in_a_phase_is_not_entering_it() {
    assert_eq!(Folder::new().run("--stop-on-phase left:Active").0.now(), 3.0);
}

#[test]
fn a_breakpoint_that_could_never_be_met_is_refused() {
    for (options, cause) in [
        ("--stop-on-phase crossing.lights:Amber", "has no phase `Amber`; it has `Green`, `Red`"),
        ("--stop-on-phase crossing:Red", "`crossing` has no phase `Red`; it has none"),
        ("--stop-on-output crossing.spare", "has no output `spare`; it has `bell`"),
        ("--stop-on-output crosing.bell", "`crosing` covers no model"),
    ] {
        let message = stops_at(options).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
    let error = Arguments::try_parse_from(["town", "--stop-on-phase", "Red"]).err().unwrap();
    assert!(error.to_string().contains("a path, a colon and a phase"), "{error}");
}

#[test]
fn a_trace_holds_the_step_that_breaks_an_invariant() {
    let folder = Folder::new();
    let Arguments { runner, .. } = Arguments::parse_from(folder.arguments("--trace @a.csv"));
    let one_is_green =
        |town: &Town| town.crossing.lights.iter().any(|it| it.phase() == LightPhase::Green);
    let session = runner.session(Simulation::new(Town::new()).unwrap());
    let error = session.always("one is green", one_is_green).try_run().1.unwrap_err();
    assert!(error.to_string().starts_with("`Town` at time 8: the invariant `one is green` is"));
    let trace = folder.read("a.csv");
    assert!(trace.lines().any(|row| row.starts_with("8,") && row.contains("Red")), "{trace}");
}

#[test]
#[ignore = "the next test runs it, as a process of its own"]
fn panicking_child() {
    if env::var_os("CHILD").is_some() {
        drop(Folder::new().run("--age 199998 --list-lost"));
    }
}

#[test]
fn lost_messages_are_listed_after_a_panic() {
    let mut child = Command::new(env::current_exe().unwrap());
    child.args(["--exact", "checks::panicking_child", "--ignored"]).env("CHILD", "");
    let output = child.output().unwrap();
    let text = String::from_utf8(output.stderr).unwrap();
    assert!(!output.status.success());
    assert_eq!(text.matches("2 from `left.tick` found no coupling").count(), 1, "{text}");
}
