//! Checkpoints from the command line.

use std::fs;

use clap::Parser;
use devs_runtime::Error;
use devs_runtime::cli::Resumable;
use devs_runtime::prelude::*;

use crate::{Folder, Wall};

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    runner: Resumable,
}

impl Folder {
    fn resumable(&self, line: &str) -> Resumable {
        Arguments::parse_from(self.arguments(line)).runner
    }

    /// Returns the ticks of the left clock, and the steps of the whole run.
    fn resume(&self, age: u32, line: &str) -> Result<(u32, u64), Error> {
        let runner = self.resumable(line);
        let (sim, outcome) = runner.try_run(runner.try_start(Wall::new(age), Simulation::new)?);
        outcome.map(|()| (sim.model().left.ticks, sim.counts().steps))
    }
}

#[test]
fn one_command_line_starts_a_job_and_continues_it() {
    let folder = Folder::new();
    // Only the first age counts, since a checkpoint replaces the state.
    for (age, until, expected) in [(10, 2.5, (12, 2)), (0, 7.0, (17, 7)), (0, 7.0, (17, 7))] {
        let line = format!("--checkpoint @a.json --resume --until {until}");
        assert_eq!(folder.resume(age, &line).unwrap(), expected);
    }
    let saved = folder.read("a.json");
    assert_eq!(folder.resume(0, "--resume @a.json --until 9").unwrap(), (19, 9));
    assert_eq!(folder.read("a.json"), saved);
    assert_eq!(folder.resume(0, "--checkpoint @a.json --until 1").unwrap(), (1, 1));
}

#[test]
fn a_resumed_run_writes_beside_the_earlier_files() {
    let folder = Folder::new();
    for until in [1, 2, 3] {
        let files = "--checkpoint @a.json --resume --trace @a.csv --report @a.html";
        folder.resume(0, &format!("{files} --until {until}")).unwrap();
    }
    for (stem, tick) in
        [("a", "1,0,left,tick,0"), ("a.2", "2,0,left,tick,1"), ("a.3", "3,0,left,tick,2")]
    {
        let trace = folder.read(&format!("{stem}.csv"));
        assert!(trace.lines().filter(|row| row.contains("left,tick")).eq([tick]), "{trace}");
        assert!(folder.read(&format!("{stem}.html")).ends_with("</html>\n"));
    }
}

#[test]
fn a_failed_run_leaves_the_checkpoint_of_an_interval() {
    for pace in ["", "--realtime 1e9"] {
        let folder = Folder::new();
        let line = format!("--checkpoint @a.json --checkpoint-every 0 {pace}");
        assert!(folder.resume(99_990, &line).unwrap_err().to_string().ends_with("worn out"));
        let sim = folder.resumable("--resume @a.json").try_start(Wall::new(0), Simulation::new);
        assert!((99_991..100_000).contains(&sim.unwrap().model().left.ticks));
    }
}

#[test]
fn a_bad_option_names_its_cause_and_replaces_no_file() {
    for (options, cause) in [
        ("--resume", "`--resume` needs a file, or `--checkpoint`"),
        ("--resume @none.json", "none.json: "),
        ("--checkpoint @a.csv --resume", "a.csv: not a whole checkpoint"),
        ("--checkpoint @a.csv", "a.csv` is named twice"),
        ("--checkpoint @missing/a.json", "missing/a.json`: "),
    ] {
        let folder = Folder::new();
        fs::write(folder.0.path().join("a.csv"), "precious").unwrap();
        let error = folder.resume(0, &format!("--until 1 --trace @a.csv {options}")).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert_eq!(folder.read("a.csv"), "precious");
    }
}

#[test]
fn a_run_that_bypasses_start_cannot_replace_the_one_to_resume() {
    let folder = Folder::new();
    fs::write(folder.0.path().join("a.json"), "precious").unwrap();
    let runner = folder.resumable("--checkpoint @a.json --resume --until 1");
    let error = runner.try_run(Simulation::new(Wall::new(0)).unwrap()).1.unwrap_err();
    assert!(error.to_string().ends_with("that `Resumable::start` gives"), "{error}");
    assert_eq!(folder.read("a.json"), "precious");
}

#[test]
fn a_session_has_json_values_and_invariants_and_a_breach_keeps_the_checkpoint() {
    let folder = Folder::new();
    let run = |until: u32| {
        let files = "--checkpoint @a.json --resume --trace @a.jsonl --json-values";
        let runner = folder.resumable(&format!("{files} --until {until}"));
        let session = runner.session(runner.try_start(Wall::new(7), Simulation::new).unwrap());
        session.serializable().always("young", |wall| wall.left.ticks < 11).try_run().1
    };
    run(1).unwrap();
    run(2).unwrap();
    assert!(folder.read("a.2.jsonl").contains(r#""state":{"ticks":9,"#));
    let error = run(9).unwrap_err().to_string();
    assert!(error.contains("at time 4: the invariant `young` is broken"), "{error}");
    let sim = folder.resumable("--resume @a.json").try_start(Wall::new(0), Simulation::new);
    assert_eq!(sim.unwrap().now(), 2.0);
}
