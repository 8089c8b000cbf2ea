use std::path::PathBuf;
use std::sync::OnceLock;
use std::time::Duration;

use clap::{Args, Parser};

use super::files::is_terminal;
use super::runner::or_fail;
use super::saver::Saver;
use super::{Runner, Session, fail, say};
use crate::checkpoint::{Checkpoint, Checkpointable};
use crate::observe::Observable;
use crate::trace::time::Time;
use crate::{Driver, Error, Path, Simulation};

const DEFAULT_INTERVAL: Duration = Duration::from_secs(600);

/// The options of a [`Runner`], with `--checkpoint` and `--resume`. It needs the feature `serde`.
///
/// Get the simulation from [`start`](Self::start), attach any threads or observers, and pass it to
/// [`run`](Self::run), or to [`session`](Self::session) for invariants and `--json-values`.
///
/// ```no_run
/// use devs_runtime::cli::Resumable;
/// use devs_runtime::prelude::*;
///
/// #[atomic]
/// #[derive(Debug, serde::Serialize, serde::Deserialize)]
/// struct Tank(f64);
/// impl Atomic for Tank {}
///
/// let runner = Resumable::from_args().or_until(60.0);
/// let sim = runner.run(runner.start(Tank(2.0), Simulation::new));
/// println!("{}", sim.model().0);
/// ```
#[derive(Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
#[group(skip)]
#[must_use]
pub struct Resumable {
    #[command(flatten)]
    runner: Runner,

    /// Save the run to this JSON file: at intervals, on a signal and at the end
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,

    /// The wall-clock time between two checkpoints [default: 600]
    #[arg(long, value_name = "SECONDS", requires = "checkpoint")]
    #[arg(value_parser = interval, allow_negative_numbers = true)]
    checkpoint_every: Option<Duration>,

    /// Continue from FILE, or else from the file of --checkpoint if that exists yet
    #[arg(long, value_name = "FILE")]
    resume: Option<Option<PathBuf>>,

    /// Whether `start` found a run to continue.
    #[arg(skip)]
    has_resumed: OnceLock<bool>,
}

/// Runs a DEVS model
#[derive(Parser)]
#[command(name = "model")]
struct Alone {
    #[command(flatten)]
    runner: Resumable,
}

fn interval(text: &str) -> Result<Duration, &'static str> {
    let interval = text.parse().ok().and_then(|time| Duration::try_from_secs_f64(time).ok());
    interval.ok_or("the interval must be a number of seconds, from 0 up")
}

impl Resumable {
    /// As [`Runner::from_args`].
    pub fn from_args() -> Self {
        Alone::parse().runner
    }

    /// As [`Runner::or_until`].
    pub fn or_until(self, time: f64) -> Self {
        Self { runner: self.runner.or_until(time), ..self }
    }

    /// Restores the run of `--resume` in `model`, or else hands `model` to `afresh`.
    ///
    /// `afresh` is `Simulation::new`, or a closure that also gives settings and injections, which a
    /// checkpoint holds. If anything fails, this prints why and ends the process with status 1.
    pub fn start<M: Checkpointable>(
        &self,
        model: M,
        afresh: impl FnOnce(M) -> Result<Simulation<M>, Error>,
    ) -> Simulation<M> {
        self.try_start(model, afresh).unwrap_or_else(|error| fail(&error))
    }

    /// As [`start`](Self::start), but returns the error.
    ///
    /// # Errors
    ///
    /// If `afresh` fails. If the checkpoint cannot be read or is of another model, it is an
    /// [`Error::Environment`] whose cause is a [`checkpoint::Error`](crate::checkpoint::Error).
    pub fn try_start<M: Checkpointable>(
        &self,
        model: M,
        afresh: impl FnOnce(M) -> Result<Simulation<M>, Error>,
    ) -> Result<Simulation<M>, Error> {
        let at_start = |cause| Error::Environment { path: Path::of_root::<M>(), time: 0.0, cause };
        let file = match (&self.resume, &self.checkpoint) {
            (None, _) => None,
            (Some(Some(file)), _) => Some(file),
            // A file that cannot be looked at may hold a run, so that must end in an error.
            (Some(None), Some(file)) => file.try_exists().unwrap_or(true).then_some(file),
            (Some(None), None) => {
                return Err(at_start("`--resume` needs a file, or `--checkpoint`".into()));
            }
        };
        let sim = match file {
            None => afresh(model)?,
            Some(file) => Checkpoint::load(file, |bytes| serde_json::from_slice(bytes))
                .and_then(|checkpoint| Simulation::restore(model, &checkpoint))
                .map_err(|error| at_start(error.into()))?,
        };
        self.has_resumed.get_or_init(|| file.is_some());
        if let Some(file) = file.filter(|_| !self.runner.quiet) {
            say(format_args!("resumed {} at time {}", file.display(), Time(sim.now())));
        }
        Ok(sim)
    }

    /// As [`Runner::run`], and saves the run as `--checkpoint` says.
    ///
    /// A resumed run replaces no trace or report. If `run.csv` exists, it writes `run.2.csv`, and
    /// so on.
    pub fn run<M, D>(&self, sim: Simulation<M, D>) -> Simulation<M, D>
    where
        M: Observable + Checkpointable,
        D: Driver<M>,
    {
        or_fail(self.try_run(sim))
    }

    /// As [`run`](Self::run), but hands back any error beside the simulation, as
    /// [`Runner::try_run`] does.
    pub fn try_run<M, D>(&self, sim: Simulation<M, D>) -> (Simulation<M, D>, Result<(), Error>)
    where
        M: Observable + Checkpointable,
        D: Driver<M>,
    {
        self.session(sim).try_run()
    }

    /// As [`Runner::session`], for a run that is saved as with [`run`](Self::run).
    pub fn session<'a, M, D>(&self, sim: Simulation<M, D>) -> Session<'a, M, D, Saver>
    where
        M: Observable + Checkpointable,
        D: Driver<M>,
    {
        let runner = match self.has_resumed.get() {
            Some(true) => self.runner.clone().beside_earlier_files(),
            _ => self.runner.clone(),
        };
        let interval = self.checkpoint_every.unwrap_or(DEFAULT_INTERVAL);
        let mut saver = Saver::new(self.checkpoint.clone(), interval);
        saver.has_missed_resuming = self.resume.is_some() && self.has_resumed.get().is_none();
        Session::new(runner, sim, saver)
    }
}

impl Runner {
    /// Gives the traces and the report the first number under which none of them exists.
    fn beside_earlier_files(self) -> Self {
        let numbered = |part: u64| {
            let mut runner = self.clone();
            for file in runner.records_mut().filter(|file| file.is_file() || !file.exists()) {
                let extension = file.extension().unwrap_or_default().to_string_lossy();
                *file = file.with_extension(format!("{part}.{extension}"));
            }
            runner
        };
        let (mut runner, mut part) = (self.clone(), 1);
        while runner.records_mut().any(|file| file.is_file()) {
            part += 1;
            runner = numbered(part);
        }
        runner
    }

    fn records_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        self.trace
            .iter_mut()
            .filter(|file| !is_terminal(file))
            .chain(&mut self.series)
            .chain(&mut self.report)
    }
}
