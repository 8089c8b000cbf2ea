//! One run under the runner, from the check of its options to its summary.

use std::fmt;
use std::time::Instant;

use indicatif::HumanCount;

use super::checks::{Checks, Findings};
use super::companion::Companion;
use super::drive::{Outcome, drive};
use super::files::Files;
use super::interrupt::Interrupt;
use super::runner::{around, or_fail};
use super::signals::Signal;
use super::{Runner, say};
use crate::debug::invariant::Invariant;
use crate::observe::serialized::Chosen;
use crate::observe::{Observable, Serializable};
use crate::trace::time::Time;
use crate::{Cause, Counts, Driver, Error, Model, Path, Sequential, Simulate, Simulation};

const NOT_SERIALIZABLE: &str = "`--json-values` needs types that are `Serialize`: \
    the program must say so, with `runner.session(sim).serializable().run()`";

/// A run that a [`Runner`] is about to make, with what only the program can tell it.
///
/// `C` is what keeps the checkpoints, if the session comes from a `Resumable`.
///
/// ```
/// use devs_runtime::cli::Runner;
/// use devs_runtime::prelude::*;
///
/// #[atomic]
/// #[derive(Debug)]
/// struct Tank(f64);
/// impl Atomic for Tank {}
///
/// let session = Runner::default().session(Simulation::new(Tank(2.0))?);
/// let sim = session.always("never empty", |tank| tank.0 > 0.0).run();
/// assert_eq!(sim.model().0, 2.0);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[must_use]
pub struct Session<'a, M: Model, D = Sequential, C = ()> {
    runner: Runner,
    sim: Simulation<M, D>,
    checks: Checks<'a, M>,
    lens: Chosen<M>,
    companion: C,
}

impl<'a, M: Observable, D: Driver<M>, C: Companion<M>> Session<'a, M, D, C> {
    pub(super) fn new(runner: Runner, sim: Simulation<M, D>, companion: C) -> Self {
        Self { runner, sim, checks: Checks::new(), lens: Chosen::TEXT, companion }
    }

    /// Claims that `condition` is true at the start and after each step. If it is not, the run
    /// fails with a [`Breach`](crate::debug::Breach) as its cause. The viewer pauses instead.
    pub fn always(mut self, name: impl Into<String>, condition: impl Fn(&M) -> bool + 'a) -> Self {
        self.checks.invariants.push(Invariant::new(name.into(), condition));
        self
    }

    /// Lets the viewer send values to the root's inputs. They are typed as JSON, so the message of
    /// each input must be `serde::Deserialize`.
    #[cfg(feature = "viewer")]
    pub fn injectable(mut self) -> Self
    where
        M::Input: crate::watching::viewer::FromJson,
    {
        self.checks.viewer.allow_injections();
        self
    }

    /// Lets the viewer step back, by [snapshots](crate::snapshot). Every model must be `Clone`.
    #[cfg(feature = "viewer")]
    pub fn reversible(mut self) -> Self
    where
        M: crate::snapshot::Branchable,
    {
        self.checks.viewer.allow_stepping_back();
        self
    }

    /// Allows `--json-values`. Every atomic model and every message must be `serde::Serialize`.
    pub fn serializable(self) -> Self
    where
        M: Serializable,
    {
        Self { lens: Chosen::serialized(), ..self }
    }

    /// As [`Runner::run`].
    pub fn run(self) -> Simulation<M, D> {
        or_fail(self.try_run())
    }

    /// As [`Runner::try_run`].
    pub fn try_run(self) -> (Simulation<M, D>, Result<(), Error>) {
        let Self { runner, sim, mut checks, lens, mut companion } = self;
        let interrupt = Interrupt::listen();
        let mut open = || -> Result<Files<'_>, Cause> {
            if runner.json_values && !lens.is_serialized() {
                return Err(NOT_SERIALIZABLE.into());
            }
            companion.check(&sim)?;
            checks.prepare(&runner, &sim.structure())?;
            Files::open(&runner, &sim.structure(), companion.file(), &interrupt)
        };
        let opened = check_end(&runner, &sim).and_then(|()| open().map_err(|it| around(&sim, it)));
        let mut files = match opened {
            Ok(files) => files,
            Err(error) => return (sim, Err(error)),
        };
        #[cfg(feature = "viewer")]
        if files.observes() || runner.list_lost || !sim.driver.can_start_again() {
            checks.viewer.note_recording();
        }
        let (started, before, given) = (Instant::now(), sim.counts(), sim);
        let (sim, outcome, findings, stopped, closed);
        if files.observes() || checks.are_needed(&runner) {
            let observed;
            (observed, outcome, findings) = checks.drive(
                &runner,
                given.observe_through(files.observer(), lens),
                &interrupt,
                &mut companion,
            );
            stopped = tell_of_stop(&observed, &outcome, &mut companion);
            let detached = observed.detach();
            (sim, closed) = (detached.0, detached.1.map(drop));
        } else {
            (sim, outcome) = drive(&runner, given, &interrupt, &mut companion, None);
            stopped = tell_of_stop(&sim, &outcome, &mut companion);
            (findings, closed) = (Findings::default(), Ok(()));
        }
        if !runner.quiet && outcome.result.is_ok() && files.are_of_use() {
            summarise(&sim, &outcome, &findings, started, before);
            if let Some(file) = companion.file().filter(|_| stopped.is_ok()) {
                say(format_args!("saved {}", file.display()));
            }
        }
        findings.lost.iter().for_each(say);
        match &closed {
            Ok(()) if !runner.quiet => files.written().iter().for_each(say),
            // The run's own error comes back, and must not hide that a file is short.
            Err(error @ Error::Environment { .. })
                if outcome.result.is_err() || stopped.is_err() =>
            {
                say(format_args!("error: {error}"));
            }
            _ => {}
        }
        if files.has_lost_its_reader() {
            interrupt.raise(Signal::Pipe);
        }
        // A signal that came as late as the closing still asks the program to end.
        let whole = interrupt.end().map_or(Ok(()), |cause| Err(around(&sim, cause.into())));
        (sim, outcome.result.and(stopped).and(closed).and(whole))
    }
}

fn check_end<M: Simulate, D>(runner: &Runner, sim: &Simulation<M, D>) -> Result<(), Error> {
    sim.state.ensure_not_halted()?;
    match runner.until {
        Some(until) if until.is_nan() || until < sim.now() => {
            Err(sim.state.invalid_time(until, "`--until` must be now or later"))
        }
        _ => Ok(()),
    }
}

fn tell_of_stop<M: Simulate, D>(
    sim: &Simulation<M, D>,
    outcome: &Outcome,
    companion: &mut impl Companion<M>,
) -> Result<(), Error> {
    if outcome.result.is_ok() {
        companion.stopped(sim).map_err(|cause| around(sim, cause))
    } else {
        Ok(())
    }
}

fn summarise<M: Model, D>(
    sim: &Simulation<M, D>,
    outcome: &Outcome,
    findings: &Findings,
    started: Instant,
    before: Counts,
) {
    let counted =
        |count, noun| format!("{} {noun}{}", HumanCount(count), if count == 1 { "" } else { "s" });
    let (counts, wall) = (sim.counts(), started.elapsed());
    say(format_args!(
        "{} {} time {}: {}, {} and {} in {wall:.1?}",
        Path::of_root::<M>(),
        match (&outcome.result, &findings.hit) {
            (Ok(false), _) => "was interrupted at",
            (_, Some(_)) => "stopped at",
            _ => "ran to",
        },
        Time(sim.now()),
        counted(counts.steps - before.steps, "step"),
        counted(counts.transitions() - before.transitions(), "transition"),
        counted(counts.messages - before.messages, "message"),
    ));
    findings.hit.iter().for_each(say);
    outcome.lateness.iter().for_each(say);
}

impl<M: Model, D, C> fmt::Debug for Session<'_, M, D, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session")
            .field("runner", &self.runner)
            .field("sim", &self.sim)
            .finish_non_exhaustive()
    }
}
