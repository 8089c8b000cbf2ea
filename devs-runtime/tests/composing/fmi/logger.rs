//! A program may install a logger of its own.

use std::env;
use std::process::Command;
use std::sync::Mutex;

use devs_runtime::federation::Federate;
use devs_runtime::prelude::*;
use log::{Log, Metadata, Record};

use crate::support::*;

struct Notebook(Mutex<Vec<String>>);

impl Log for Notebook {
    fn enabled(&self, _: &Metadata) -> bool {
        true
    }

    fn log(&self, record: &Record) {
        self.0.lock().unwrap().push(record.args().to_string());
    }

    fn flush(&self) {}
}

#[test]
fn neither_a_build_nor_a_run_without_a_logger_takes_its_place() {
    // A process has one logger, so the test runs in a process of its own.
    const NAME: &str = "logger::neither_a_build_nor_a_run_without_a_logger_takes_its_place";
    const ALONE: &str = "RUNS_ALONE";
    static NOTEBOOK: Notebook = Notebook(Mutex::new(Vec::new()));
    if env::var_os(ALONE).is_none() {
        let mut alone = Command::new(env::current_exe().unwrap());
        let output = alone.args(["--exact", NAME]).env(ALONE, "").output().unwrap();
        let text = String::from_utf8_lossy(&output.stdout);
        return assert!(text.contains("ok. 1 passed"), "{text}");
    }
    let broken = meter(ROOMS[1], 1.0).start("power", -1.0).build().unwrap();
    start(meter(ROOMS[0], 1.0).without_logger(), Settings::new()).run_until(2.0).unwrap();
    log::set_logger(&NOTEBOOK).unwrap();
    assert_says(Simulation::new(Federate::new(broken)), "setting `power` failed");
    assert_eq!(*NOTEBOOK.0.lock().unwrap(), ["a heater cannot cool"]);
}
