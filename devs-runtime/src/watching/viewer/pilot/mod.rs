//! Moves the run: forwards by steps or at a pace, and back.

mod commands;

use std::any::Any;
use std::io::Sink;
use std::panic::resume_unwind;
use std::time::{Duration, Instant};

use super::history::{Copier, History, Injection};
use super::injection::Filler;
use super::pace::Pace;
use crate::debug::Checked;
use crate::debug::breakpoint::Breakpoint;
use crate::observe::driver::introduce;
use crate::observe::{Message, Observable, Observed, Observer};
use crate::report::Report;
use crate::running::panics;
use crate::{Cause, Driver, Error, Model, Simulation};

/// The transitions and messages after which a new report starts, and a snapshot is taken.
const REEL: u64 = 1000;
/// How long steps run before the next look at requests and signals.
const SLICE: Duration = Duration::from_millis(10);
const LONGEST_WAIT: Duration = Duration::from_millis(50);

/// Two reports record the run, one started later than the other. The page shows the older, and the
/// younger takes its place in time. So the page always has a past, in bounded memory.
pub(crate) type Filmed<'a, M, D> =
    Simulation<M, Observed<(Vec<Report<Sink>>, Outputs), Checked<'a, M, D>>>;

/// Counts the messages that atomic models send, which may be far more than any receive.
pub(crate) struct Outputs(u64);

impl Observer for Outputs {
    fn output(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        self.0 += u64::from(message.is_atomic);
        Ok(())
    }
}

enum Failure {
    Error(Error),
    Panic(String, Box<dyn Any + Send>),
}

pub(super) struct Pilot<'a, M: Model, D> {
    pub(super) sim: Filmed<'a, M, D>,
    fill: Option<Filler<M::Input>>,
    history: History<M>,
    /// The run never passes this time.
    end: f64,
    speed: Option<f64>,
    /// `None` while paused.
    pace: Option<Pace>,
    notice: Option<String>,
    failure: Option<Failure>,
    version: u64,
    /// The count of events at which the next report starts.
    next_reel: u64,
}

impl<'a, M: Observable, D: Driver<M>> Pilot<'a, M, D> {
    pub(super) fn new(
        sim: Simulation<M, Checked<'a, M, D>>,
        fill: Option<Filler<M::Input>>,
        copy: Result<Copier<M>, &'static str>,
        end: f64,
        speed: Option<f64>,
    ) -> Self {
        let (sim, history) = (sim.observe((Vec::new(), Outputs(0))), History::new(copy));
        let (pace, notice, failure) = (None, None, None);
        let mut pilot = Self {
            sim,
            fill,
            history,
            end,
            speed,
            pace,
            notice,
            failure,
            version: 0,
            next_reel: 0,
        };
        pilot.history.keep(&pilot.sim.state);
        pilot.start_reel();
        pilot.notice = pilot.check();
        pilot
    }

    /// Hands the run back. A panic that the reader has not stepped back from goes on.
    pub(super) fn land(self) -> (Simulation<M, Checked<'a, M, D>>, Result<(), Error>) {
        let sim = Simulation { state: self.sim.state, driver: self.sim.driver.inner };
        match self.failure {
            None => (sim, Ok(())),
            Some(Failure::Error(error)) => (sim, Err(error)),
            Some(Failure::Panic(_, payload)) => resume_unwind(payload),
        }
    }

    /// Runs what is due for a moment, and tells how long there is nothing more to do.
    pub(super) fn work(&mut self) -> Duration {
        let Some(pace) = self.pace.take() else { return LONGEST_WAIT };
        let (started, due) = (Instant::now(), pace.due());
        while self.sim.next_time() <= due.min(f64::MAX) {
            self.notice = self.step();
            if self.notice.is_some() || self.failure.is_some() {
                return LONGEST_WAIT;
            }
            if started.elapsed() > SLICE {
                self.pace = Some(pace);
                return Duration::ZERO;
            }
        }
        self.version += 1;
        // At a speed, a model that can be given input waits for it as the clock runs.
        let may_get_input = self.speed.is_some() && self.fill.is_some();
        let is_over = self.sim.next_time().min(pace.until) == f64::INFINITY && !may_get_input;
        if is_over || due == pace.until {
            let until = pace.until.max(self.sim.now());
            self.notice = self
                .sim
                .run_until(until)
                .err()
                .map(|error| error.to_string())
                .or_else(|| self.obstacle());
            return LONGEST_WAIT;
        }
        if due > self.sim.now() {
            self.sim.state.pass_time(due);
        }
        let wait = pace.wait_for(self.sim.next_time());
        self.pace = Some(pace);
        wait.map_or(LONGEST_WAIT, |wait| wait.min(LONGEST_WAIT))
    }

    /// Why no step can follow.
    fn obstacle(&self) -> Option<String> {
        match self.sim.next_time() {
            f64::INFINITY => Some("Nothing more is scheduled.".into()),
            next if next > self.end => Some(format!("The run ends at time {}.", self.end)),
            _ => None,
        }
    }

    /// Runs one step, and tells of any breakpoint that it meets.
    fn step(&mut self) -> Option<String> {
        self.version += 1;
        let hit = self.attempt(|pilot| {
            pilot.sim.step()?;
            if pilot.events() >= pilot.next_reel {
                pilot.history.keep(&pilot.sim.state);
                pilot.start_reel();
            }
            Ok(pilot.check())
        });
        let other = self.sim.driver.inner.observed.observer.breakpoints.hit.take();
        hit?.or(other.map(|hit| hit + "."))
    }

    /// Does `work`, or keeps its error or its panic for the reader to see.
    fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Error>) -> Option<T> {
        let mut caught: Box<dyn Any + Send> = Box::new(());
        let outcome = panics::catch(
            || work(self),
            |payload| {
                caught = payload;
                panics::describe(&*caught)
            },
        );
        self.failure = Some(match outcome {
            Ok(Ok(done)) => return Some(done),
            Ok(Err(error)) => Failure::Error(error),
            Err(text) => Failure::Panic(text, caught),
        });
        None
    }

    /// Checks every invariant, and tells of the first that has just been broken.
    fn check(&mut self) -> Option<String> {
        let mut notice = None;
        for invariant in &mut self.sim.driver.inner.invariants {
            if invariant.breaks_in(&self.sim.state.root.component.model) && invariant.stops {
                notice.get_or_insert_with(|| {
                    format!("The invariant `{}` is broken.", invariant.name)
                });
            }
        }
        notice
    }

    fn events(&self) -> u64 {
        self.sim.counts().transitions() + self.sim.counts().messages + self.sim.observer().1.0
    }

    fn start_reel(&mut self) {
        let structure = self.sim.structure();
        // To start one costs a walk over all models, which the steps must outweigh.
        self.next_reel = self.events() + REEL.max(structure.walk().count() as u64);
        let mut report = Report::live(&structure);
        if let Err(error) = introduce(&mut self.sim.state, &mut report) {
            self.failure = Some(Failure::Error(self.sim.state.halt(*error)));
        }
        let (reports, _) = self.sim.observer_mut();
        reports.drain(..reports.len().saturating_sub(1));
        reports.push(report);
    }

    /// The count of steps before the latest one. A step that failed was never counted.
    fn step_before(&self) -> Result<u64, &'static str> {
        self.history.admit(self.sim.counts().steps.checked_sub(self.failure.is_none().into()))
    }

    /// Restores a snapshot, and runs again from there up to the step before the latest.
    fn step_back(&mut self) -> Result<(), String> {
        let target = self.step_before()?;
        let (run, injections) = self.history.rewind(target)?;
        (self.sim.state, self.failure) = (run, None);
        self.version += 1;
        self.sim.observer_mut().0.clear();
        self.start_reel();
        let mut injections = injections.into_iter().peekable();
        loop {
            let steps = self.sim.counts().steps;
            while let Some(injection) = injections.next_if(|injection| injection.steps == steps) {
                self.inject(injection)?;
            }
            if steps == target || self.failure.is_some() || self.obstacle().is_some() {
                break;
            }
            self.step();
        }
        self.check();
        // Each knows who is in its phase, as of the step that has been undone.
        let points = std::mem::take(&mut self.sim.driver.inner.observed.observer.breakpoints.all);
        let again =
            points.into_iter().flat_map(|it| Breakpoint::new(it.trigger, &self.sim.structure()));
        self.sim.driver.inner.observed.observer.breakpoints.all = again.collect();
        Ok(())
    }

    fn inject(&mut self, injection: Injection) -> Result<(), String> {
        let Injection { time, port, value, .. } = &injection;
        let fill = self.fill.ok_or("This program has not called `injectable`.")?;
        let structure = self.sim.structure();
        let known = structure.inputs().iter().find(|input| input.name() == port);
        let message = known
            .ok_or_else(|| format!("`{}` has no input `{port}`.", structure.path()))?
            .message_type();
        // A trial, since even an empty injection would make a step.
        fill(&mut M::Input::default(), port, value)
            .map_err(|why| format!("`{port}` takes a `{message}` as JSON: {why}."))?;
        if *time > self.end {
            return Err(format!("The run ends at time {}.", self.end));
        }
        self.sim
            .inject(*time, |input| drop(fill(input, port, value)))
            .map_err(|it| it.to_string())?;
        self.history.note(injection);
        Ok(())
    }
}
