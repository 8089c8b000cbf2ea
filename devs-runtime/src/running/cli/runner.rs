use std::path::PathBuf;
use std::time::Instant;

use clap::{Args, Parser};
use indicatif::HumanCount;

use super::companion::Companion;
use super::drive::{Outcome, drive};
use super::files::Files;
use super::interrupt::Interrupt;
use super::{fail, say};
use crate::observe::Observable;
use crate::trace::time::Time;
use crate::{Cause, Driver, Error, Path, Simulate, Simulation};

/// The options of a run, as `clap` arguments.
///
/// Progress and the summary go to standard error, so standard output is the model's. With no file
/// to write, no observer is attached and the model runs at full speed.
///
/// ```
/// use clap::Parser;
/// use devs_runtime::cli::Runner;
/// use devs_runtime::prelude::*;
///
/// #[atomic]
/// #[derive(Debug)]
/// struct Tank(f64);
/// impl Atomic for Tank {}
///
/// #[derive(Parser)]
/// struct Arguments {
///     #[arg(long)]
///     level: f64,
///     #[command(flatten)]
///     runner: Runner,
/// }
///
/// let arguments = Arguments::parse_from(["tank", "--level", "2", "--until", "60"]);
/// let sim = arguments.runner.run(Simulation::new(Tank(arguments.level))?);
/// assert_eq!((sim.now(), sim.model().0), (60.0, 2.0));
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[derive(Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
#[group(skip)]
#[must_use]
pub struct Runner {
    /// Run up to and including this simulation time
    #[arg(long, value_name = "TIME", allow_negative_numbers = true)]
    pub(super) until: Option<f64>,

    /// Write the events to a .csv, .tsv, .jsonl or .vcd file; may be repeated
    #[arg(long, value_name = "FILE")]
    pub(super) trace: Vec<PathBuf>,

    /// The column separator of a .csv trace
    #[arg(long, value_name = "CHAR", requires = "trace")]
    pub(super) trace_separator: Option<char>,

    /// Write a page with the diagram, phases, plots and events to an .html file
    #[arg(long, value_name = "FILE")]
    pub(super) report: Option<PathBuf>,

    /// Write the diagram to a .dot (Graphviz) or .mmd (Mermaid) file
    #[arg(long, value_name = "FILE")]
    pub(super) diagram: Option<PathBuf>,

    /// Trace and report only this model and what is inside it; may be repeated
    #[arg(long, value_name = "PATH")]
    pub(super) only: Vec<String>,

    /// Leave this model out of traces and the report; may be repeated
    #[arg(long, value_name = "PATH")]
    pub(super) except: Vec<String>,

    /// Keep pace with the wall clock, at SPEED units of time a second [default: 1]
    #[arg(long, value_name = "SPEED", num_args = 0..=1, default_missing_value = "1")]
    #[arg(value_parser = speed, allow_negative_numbers = true)]
    pub(super) realtime: Option<f64>,

    /// Show neither progress nor a summary
    #[arg(long)]
    pub(super) quiet: bool,
}

/// Runs a DEVS model
#[derive(Parser)]
#[command(name = "model")]
struct Alone {
    #[command(flatten)]
    runner: Runner,
}

fn speed(text: &str) -> Result<f64, &'static str> {
    let speed = text.parse().ok().filter(|speed: &f64| *speed > 0.0 && speed.is_finite());
    speed.ok_or("the speed must be a positive number")
}

impl Runner {
    /// Reads the command line of a program that has no arguments of its own.
    ///
    /// It ends the process on `--help`, or if the arguments are bad.
    pub fn from_args() -> Self {
        Alone::parse().runner
    }

    /// Ends the run at `time`, unless `--until` says otherwise. It suits a model that never rests.
    pub fn or_until(self, time: f64) -> Self {
        Self { until: self.until.or(Some(time)), ..self }
    }

    /// Runs `sim`, writes the files, and hands it back.
    ///
    /// If anything fails, it prints why and ends the process with status 1. After Ctrl-C,
    /// SIGTERM or SIGHUP, the process dies by that signal. The files are closed first, and show
    /// the run up to there.
    pub fn run<M: Observable, D: Driver<M>>(&self, sim: Simulation<M, D>) -> Simulation<M, D> {
        or_fail(self.try_run(sim))
    }

    /// As [`run`](Self::run), but hands back any error beside the simulation.
    ///
    /// A signal is an [`Error::Environment`] whose cause is [`Interrupted`](super::Interrupted).
    pub fn try_run<M: Observable, D: Driver<M>>(
        &self,
        sim: Simulation<M, D>,
    ) -> (Simulation<M, D>, Result<(), Error>) {
        self.run_with(sim, ())
    }

    pub(super) fn run_with<M: Observable, D: Driver<M>>(
        &self,
        sim: Simulation<M, D>,
        mut companion: impl Companion<M>,
    ) -> (Simulation<M, D>, Result<(), Error>) {
        let interrupt = Interrupt::listen();
        let mut files = match self.check(&sim).and_then(|()| self.open(&sim, &companion)) {
            Ok(files) => files,
            Err(error) => return (sim, Err(error)),
        };
        let (started, before) = (Instant::now(), sim.counts());
        let (sim, outcome, closed) = if files.observes() {
            let (sim, outcome) =
                drive(self, sim.observe(files.observer()), &interrupt, &mut companion);
            let (sim, closed) = sim.detach();
            (sim, outcome, closed.map(drop))
        } else {
            let (sim, outcome) = drive(self, sim, &interrupt, &mut companion);
            (sim, outcome, Ok(()))
        };
        let Outcome { result, lateness, stopped } = outcome;
        let was_interrupted = matches!(result, Ok(false));
        if !self.quiet && result.is_ok() {
            let (counts, wall) = (sim.counts(), started.elapsed());
            say(format_args!(
                "{} {} time {}: {}, {} and {} in {wall:.1?}",
                Path::of_root::<M>(),
                if was_interrupted { "was interrupted at" } else { "ran to" },
                Time(sim.now()),
                counted(counts.steps - before.steps, "step"),
                counted(counts.transitions() - before.transitions(), "transition"),
                counted(counts.messages - before.messages, "message"),
            ));
            lateness.iter().for_each(say);
            if let Some(file) = companion.file().filter(|_| stopped.is_ok()) {
                say(format_args!("saved {}", file.display()));
            }
        }
        match &closed {
            Ok(()) if !self.quiet => files.written().iter().for_each(say),
            // The run's own error comes back, and must not hide that a file is short.
            Err(error @ Error::Environment { .. }) if result.is_err() || stopped.is_err() => {
                say(format_args!("error: {error}"));
            }
            _ => {}
        }
        // A signal that came as late as the closing still asks the program to end.
        let whole = interrupt.end().map_or(Ok(()), |cause| Err(around(&sim, cause.into())));
        (sim, result.and(stopped).and(closed).and(whole))
    }

    fn check<M: Simulate, D>(&self, sim: &Simulation<M, D>) -> Result<(), Error> {
        sim.state.ensure_not_halted()?;
        match self.until {
            Some(until) if until.is_nan() || until < sim.now() => {
                Err(sim.state.invalid_time(until, "`--until` must be now or later"))
            }
            _ => Ok(()),
        }
    }

    fn open<M: Simulate, D>(
        &self,
        sim: &Simulation<M, D>,
        companion: &impl Companion<M>,
    ) -> Result<Files<'_>, Error> {
        let open = |()| Files::open(self, &sim.structure(), companion.file());
        companion.check(sim).and_then(open).map_err(|cause| around(sim, cause))
    }
}

pub(super) fn or_fail<S>((sim, outcome): (S, Result<(), Error>)) -> S {
    let Err(error) = outcome else { return sim };
    // It may have observers of its own, with files to complete.
    drop(sim);
    fail(&error)
}

fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", HumanCount(count), if count == 1 { "" } else { "s" })
}

pub(super) fn around<M: Simulate, D>(sim: &Simulation<M, D>, cause: Cause) -> Error {
    Error::Environment { path: Path::of_root::<M>(), time: sim.now(), cause }
}
