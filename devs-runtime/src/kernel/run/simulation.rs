use core::fmt;

use crate::kernel::error::Error;
use crate::kernel::model::{Model, Simulate};
use crate::kernel::path::Path;
use crate::kernel::run::blame::Inquest;
use crate::kernel::run::driver::{Driver, Sequential};
use crate::kernel::run::settings::Settings;
use crate::kernel::run::{Run, Status};
use crate::kernel::step::{Counts, Outcome};
use crate::kernel::time::{TimeKey, earlier};

/// A model, atomic or coupled, and the clock that runs it.
///
/// ```
/// use devs_runtime::prelude::*;
///
/// #[atomic(inputs(add: u32))]
/// struct Total(u32);
///
/// impl Atomic for Total {
///     fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
///         self.0 += input.add.iter().sum::<u32>();
///     }
/// }
///
/// let mut sim = Simulation::new(Total(0))?;
/// sim.inject(1.0, |input| input.add.send(2))?;
/// sim.inject(5.0, |input| input.add.send(3))?;
/// sim.run_until(4.0)?;
/// assert_eq!((sim.now(), sim.next_time(), sim.model().0), (4.0, 5.0, 2));
/// sim.run()?;
/// assert_eq!(sim.finish().0, 5);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
pub struct Simulation<M: Model, D = Sequential> {
    // Not `run`: if the model cannot run, rustc would take `sim.run()` for a use of this field.
    pub(crate) state: Run<M>,
    pub(crate) driver: D,
}

impl<M: Simulate> Simulation<M> {
    /// Initialises `model` at time zero.
    ///
    /// # Errors
    ///
    /// If a computed index is bad, the nesting is too deep, or an `init` fails.
    pub fn new(model: M) -> Result<Self, Error> {
        Self::with_settings(model, Settings::new())
    }

    /// As [`new`](Self::new), with a start time, a time resolution or another step limit.
    ///
    /// # Errors
    ///
    /// As for `new`, and if a setting is invalid.
    pub fn with_settings(model: M, settings: Settings) -> Result<Self, Error> {
        let mut sim = Self::unstarted(model, settings)?;
        sim.state.initialise().map_err(|error| error.at_root::<M>())?;
        Ok(sim)
    }

    pub(crate) fn unstarted(model: M, settings: Settings) -> Result<Self, Error> {
        settings.check().map_err(Error::at_root::<M>)?;
        let run = Run::new(model, settings);
        Ok(Self { state: run, driver: Sequential })
    }
}

impl<M: Simulate, D: Driver<M>> Simulation<M, D> {
    /// Runs until nothing is scheduled.
    ///
    /// # Errors
    ///
    /// If a step fails, or an earlier one did. That holds for every call that runs the model.
    /// Also if a model reports that it is silent for want of an input which cannot come.
    pub fn run(&mut self) -> Result<(), Error> {
        self.advance(f64::MAX, u64::MAX)?;
        self.state.check_wants()
    }

    /// Runs every event up to and including `time`. The clock then reads `time`, if that is finite.
    ///
    /// # Errors
    ///
    /// If `time` is past or NaN, or as for [`run`](Self::run).
    pub fn run_until(&mut self, time: f64) -> Result<(), Error> {
        self.reach(time)?;
        self.state.check_wants()
    }

    /// As `run_until`, for a caller that knows of events which are not yet scheduled.
    pub(crate) fn reach(&mut self, time: f64) -> Result<(), Error> {
        self.state.ensure_not_halted()?;
        if time.is_nan() || time < self.now() {
            return Err(self.state.invalid_time(time, "the end of a run must be now or later"));
        }
        self.advance(time.min(f64::MAX), u64::MAX)?;
        if time.is_finite() && time > self.now() {
            self.state.pass_time(time);
        }
        Ok(())
    }

    /// Runs `steps` steps, or until nothing is scheduled, and returns how many it ran.
    ///
    /// # Errors
    ///
    /// If a step fails, or as for [`run`](Self::run) once nothing is scheduled.
    pub fn run_steps(&mut self, steps: u64) -> Result<u64, Error> {
        let taken = self.advance(f64::MAX, steps)?;
        if taken < steps {
            self.state.check_wants()?;
        }
        Ok(taken)
    }

    /// Runs until `proceed` returns false or nothing is scheduled. It is asked before the first
    /// step and after each one.
    ///
    /// # Errors
    ///
    /// If a step fails.
    pub fn run_while(&mut self, mut proceed: impl FnMut(&Self) -> bool) -> Result<(), Error> {
        self.state.ensure_not_halted()?;
        while proceed(self) && self.step()?.is_some() {}
        Ok(())
    }

    /// Runs one cycle of the protocol and returns its time, or `None` if nothing is scheduled.
    ///
    /// # Errors
    ///
    /// If the step fails.
    pub fn step(&mut self) -> Result<Option<f64>, Error> {
        Ok((self.run_steps(1)? == 1).then(|| self.now()))
    }

    /// Gives the root input at `time`. `fill` is called at once, and sends the messages.
    ///
    /// Injections and events at one time share a step. If that step has already been run, the
    /// injection gets another at the same time.
    ///
    /// # Errors
    ///
    /// If `time` is past, infinite or NaN, or the run has halted.
    pub fn inject(&mut self, time: f64, fill: impl FnOnce(&mut M::Input)) -> Result<(), Error> {
        let run = &mut self.state;
        run.ensure_not_halted()?;
        let Some(due) = run.step.grid.admit(time, run.step.now).filter(|due| due.is_finite())
        else {
            return Err(run.invalid_time(time, "an injection's time must be finite and not past"));
        };
        run.next_injection = earlier(run.next_injection, due);
        // rustc's optimiser crashes if it follows a direct call to `fill` from a function with a
        // bound such as `Station<T>: Model`. It does not follow a pointer.
        let call = const { apply::<M::Input, _> as fn(_, &mut M::Input) };
        call(fill, run.injections.entry(TimeKey::new(due)).or_default());
        Ok(())
    }

    /// Runs the `exit` hooks, in the order of declaration, and hands the model back.
    pub fn finish(mut self) -> M {
        self.state.exit();
        self.state.root.component.model
    }

    /// Runs at most `most` steps, and none after the finite time `until`. Tells how many it ran.
    pub(crate) fn advance(&mut self, until: f64, most: u64) -> Result<u64, Error> {
        let before = self.counts().steps;
        let last = before.saturating_add(most);
        if matches!(self.state.status, Status::Open) {
            if most == 0 {
                return Ok(0);
            }
            self.guarded(Status::BetweenSteps, |run, driver| {
                run.cycle_from(true, driver, until, 0)
            })?;
        }
        self.guarded(Status::BetweenSteps, |run, driver| driver.drive(run, until, last))?;
        Ok(self.counts().steps - before)
    }

    /// Does `work` on the model and then takes on `status`, or halts the run for good.
    pub(crate) fn guarded(
        &mut self,
        status: Status,
        work: impl FnOnce(&mut Run<M>, &mut D) -> Outcome,
    ) -> Result<(), Error> {
        self.state.ensure_not_halted()?;
        self.state.status = Status::Stepping;
        let inquest = Inquest(&mut self.state);
        let outcome = work(inquest.0, &mut self.driver);
        core::mem::forget(inquest);
        outcome.map_err(|error| self.state.halt(*error))?;
        self.state.status = status;
        Ok(())
    }
}

impl<M: Model, D> Simulation<M, D> {
    /// The clock.
    #[must_use]
    pub fn now(&self) -> f64 {
        self.state.step.now
    }

    /// The time of the next event or injection, infinite if there is none.
    #[must_use]
    pub fn next_time(&self) -> f64 {
        match self.state.status {
            Status::Open => self.now(),
            _ => self.state.next_time(),
        }
    }

    /// The model. The fields of a coupled one lead on to its components and their phases.
    #[must_use]
    pub fn model(&self) -> &M {
        &self.state.root.component.model
    }

    /// The phase of an atomic root.
    #[must_use]
    pub fn phase(&self) -> M::Phase {
        self.state.root.component.phase
    }

    /// What the root sent in the latest step. It is empty once the clock has moved on.
    #[must_use]
    pub fn output(&self) -> &M::Output {
        &self.state.root.output
    }

    /// The steps, transitions and messages so far.
    #[must_use]
    pub fn counts(&self) -> Counts {
        self.state.step.counts
    }
}

impl<M: Model, D> fmt::Debug for Simulation<M, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Simulation")
            .field("model", &Path::of_root::<M>().as_str())
            .field("now", &self.now())
            .field("status", &self.state.status)
            .finish_non_exhaustive()
    }
}

fn apply<T, F: FnOnce(&mut T)>(function: F, value: &mut T) {
    function(value);
}
