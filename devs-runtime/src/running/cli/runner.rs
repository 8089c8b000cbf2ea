use std::path::PathBuf;

use clap::{Args, Parser};

use super::checks::{output_trigger, phase_trigger};
use super::files::is_terminal;
use super::{Session, fail};
use crate::debug::breakpoint::Trigger;
use crate::observe::Observable;
use crate::{Cause, Driver, Error, Path, Simulate, Simulation};

/// The options of a run, as `clap` arguments.
///
/// Progress and the summary go to standard error, so standard output is the model's. With no file
/// to write and nothing to check, no observer is attached and the model runs at full speed.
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

    /// Write the events to a .csv, .tsv, .jsonl or .vcd file, or print them for -; may be repeated
    #[arg(long, value_name = "FILE")]
    pub(super) trace: Vec<PathBuf>,

    /// The column separator of a .csv trace
    #[arg(long, value_name = "CHAR", requires = "trace")]
    pub(super) trace_separator: Option<char>,

    /// Write values and states to a .jsonl trace as serde does, and not as text
    #[arg(long, requires = "trace")]
    pub(super) json_values: bool,

    /// Write the models' quantities to a .csv or .tsv file: time, model, quantity, value
    #[arg(long, value_name = "FILE")]
    pub(super) series: Option<PathBuf>,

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

    /// Stop when a model enters a phase, as in shop.server:Busy; may be repeated
    #[arg(long, value_name = "PATH:PHASE", value_parser = phase_trigger)]
    pub(super) stop_on_phase: Vec<Trigger>,

    /// Stop when a port sends, as in shop.server.done; may be repeated
    #[arg(long, value_name = "PATH.PORT", value_parser = output_trigger)]
    pub(super) stop_on_output: Vec<Trigger>,

    /// List the messages that match no rule of a machine, or find no coupling
    #[arg(long)]
    pub(super) list_lost: bool,

    /// Step through the run in a browser, on this port of 127.0.0.1 or a free one
    #[cfg(feature = "viewer")]
    #[arg(long, value_name = "PORT", num_args = 0..=1, default_missing_value = "0")]
    pub(super) serve: Option<u16>,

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
    /// the run up to there. If the reader of `--trace -` has gone, it dies by SIGPIPE.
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
        self.session(sim).try_run()
    }

    /// Prepares a run of `sim` with invariants, or with more means for the viewer.
    pub fn session<'a, M: Observable, D: Driver<M>>(
        &self,
        sim: Simulation<M, D>,
    ) -> Session<'a, M, D> {
        Session::new(self.clone(), sim, ())
    }

    pub(super) fn logs(&self) -> bool {
        self.trace.iter().any(|trace| is_terminal(trace))
    }
}

pub(super) fn or_fail<S>((sim, outcome): (S, Result<(), Error>)) -> S {
    let Err(error) = outcome else { return sim };
    // It may have observers of its own, with files to complete.
    drop(sim);
    fail(&error)
}

pub(super) fn around<M: Simulate, D>(sim: &Simulation<M, D>, cause: Cause) -> Error {
    Error::Environment { path: Path::of_root::<M>(), time: sim.now(), cause }
}
