//! The runner: its options, its files, and how it ends.
#![cfg(feature = "cli")]

mod checks;
mod refusals;
#[cfg(feature = "serde")]
mod resuming;
mod runs;
mod series;
#[cfg(unix)]
mod signals;

use std::cell::Cell;
use std::path::PathBuf;
use std::{fmt, fs};

use clap::Parser;
use devs_runtime::Error;
use devs_runtime::cli::Runner;
use devs_runtime::prelude::*;
use tempfile::TempDir;

/// Ticks once in each unit of time, fails at 100,000 and panics at 200,000.
#[atomic(outputs(tick: u32))]
#[derive(Default, serde::Serialize, serde::Deserialize)]
struct Clock {
    ticks: u32,
    times_shown: Cell<u32>,
}

impl fmt::Debug for Clock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.times_shown.set(self.times_shown.get() + 1);
        f.write_str("Clock")
    }
}

impl Atomic for Clock {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(ClockPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.tick.send(self.ticks);
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut devs_runtime::Quantities) {
        show.value("ticks", self.ticks);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.ticks += 1;
        assert_ne!(self.ticks, 200_000);
        if self.ticks == 100_000 { cx.fail("worn out") } else { self.init(cx) }
    }
}

coupled! {
    struct Wall(age: u32) {
        components {
            left: Clock = Clock { ticks: age, ..Clock::default() },
            right: Clock = Clock::default(),
        }
    }
}

#[derive(Parser)]
struct Arguments {
    #[arg(long, default_value_t = 0)]
    age: u32,
    #[command(flatten)]
    runner: Runner,
}

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// In `line`, a word that starts with `@` is a file in this folder.
    fn arguments(&self, line: &str) -> Vec<PathBuf> {
        let words = ["wall", "--quiet"].into_iter().chain(line.split_whitespace());
        let in_folder = |name| self.0.path().join(name);
        words.map(|word| word.strip_prefix('@').map_or(word.into(), in_folder)).collect()
    }

    fn run(&self, line: &str) -> (Simulation<Wall>, Result<(), Error>) {
        let Arguments { age, runner } = Arguments::parse_from(self.arguments(line));
        runner.or_until(3.0).try_run(Simulation::new(Wall::new(age)).unwrap())
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}
