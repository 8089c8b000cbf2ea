//! The root coordinator: the clock, the injections and the loop of steps.

pub(crate) mod blame;
pub(crate) mod calm;
pub(crate) mod driver;
pub(crate) mod legitimacy;
pub(crate) mod settings;
pub(crate) mod simulation;
pub(crate) mod sprint;
pub(crate) mod want;

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};

use crate::kernel::error::Error;
use crate::kernel::model::ports;
use crate::kernel::model::{Engine, Model, Simulate};
use crate::kernel::parts::single::{Single, single};
use crate::kernel::path::Path;
use crate::kernel::run::blame::Inquest;
use crate::kernel::run::driver::Driver;
use crate::kernel::run::legitimacy::LoopWatch;
use crate::kernel::run::settings::Settings;
use crate::kernel::step::{Counts, Outcome, Start, Step};
use crate::kernel::time::{Grid, TimeKey, earlier};

/// All of a simulation but its driver, so that a feature can swap that.
///
/// It is the seam for whoever moves the clock. Such a caller may run the two halves of a step
/// apart, and add input to the root between them. It makes each call through
/// `Simulation::guarded`, which keeps the status true.
pub struct Run<M: Model> {
    pub(crate) root: Single<M>,
    pub(crate) step: Step,
    pub settings: Settings,
    pub(crate) injections: BTreeMap<TimeKey, M::Input>,
    /// The first key of `injections`, which every step needs.
    pub(crate) next_injection: f64,
    pub(crate) watch: LoopWatch,
    pub status: Status,
    pub(crate) has_exited: bool,
    /// False if it is a part of a larger run, which ends its instants and reports its wants.
    pub(crate) is_whole: bool,
    /// False once a bag has held several messages in a sprint.
    may_sprint: bool,
    /// The count of steps when no model was last found wanting.
    checked_at: u64,
    has_warned: bool,
}

#[derive(Debug)]
pub enum Status {
    BetweenSteps,
    /// The outputs of a step are out, and its transitions are yet to come.
    Open,
    Stepping,
    Halted {
        path: Path,
        earlier: String,
    },
}

impl<M: Model> Run<M> {
    pub(crate) fn new(model: M, settings: Settings) -> Self {
        let grid = Grid::new(settings.resolution);
        Self {
            root: single(model),
            step: Step {
                now: settings.start_time,
                grid,
                counts: Counts::default(),
                turn: 0,
                moves: false,
                imminent: alloc::vec![],
                rulings: None,
            },
            injections: BTreeMap::new(),
            next_injection: f64::INFINITY,
            watch: LoopWatch::new(settings.max_steps_per_instant),
            status: Status::BetweenSteps,
            has_exited: false,
            is_whole: true,
            may_sprint: true,
            checked_at: 0,
            has_warned: false,
            settings,
        }
    }

    #[inline]
    pub(crate) fn next_time(&self) -> f64 {
        earlier(self.root.component.deadline, self.next_injection)
    }
}

impl<M: Simulate> Run<M> {
    /// Calls each `init` at the present time.
    pub(crate) fn initialise(&mut self) -> Outcome {
        let inquest = Inquest(self);
        let outcome = inquest.0.root.component.start(&mut inquest.0.step, Start::FRESH);
        core::mem::forget(inquest);
        outcome
    }

    /// Between steps, rebuilds every schedule from the deadlines of the atomic models.
    pub fn resume(&mut self) -> Outcome {
        self.root.component.start(&mut self.step, Start { initialise: false, ..Start::FRESH })
    }

    /// Runs steps: none after the finite time `until`, and none once the count of steps is `last`.
    #[inline]
    pub(crate) fn cycle(
        &mut self,
        driver: &mut (impl Driver<M> + ?Sized),
        until: f64,
        last: u64,
    ) -> Outcome {
        self.cycle_from(false, driver, until, last)
    }

    /// As `cycle`, but first ends the step that `is_open`. As the one caller of the passes in a plain
    /// run, it has them inlined.
    #[inline(never)]
    fn cycle_from(
        &mut self,
        mut is_open: bool,
        driver: &mut (impl Driver<M> + ?Sized),
        until: f64,
        last: u64,
    ) -> Outcome {
        loop {
            if !core::mem::take(&mut is_open) {
                if self.step.counts.steps >= last || self.next_time() > until {
                    return Ok(());
                }
                self.begin_step(driver, self.next_time())?;
            }
            self.end_step(driver)?;
        }
    }

    /// Has `drive` run steps in which nobody looks at the bags, so that messages may move.
    #[inline]
    pub(crate) fn unwatched(&mut self, drive: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        self.step.moves = true;
        let outcome = drive(self);
        self.step.moves = false;
        outcome
    }

    /// Moves the clock to `time`, which no deadline precedes, stores any injected input and
    /// computes the outputs.
    #[inline]
    pub(crate) fn begin_step(
        &mut self,
        driver: &mut (impl Driver<M> + ?Sized),
        time: f64,
    ) -> Outcome {
        if self.watch.count(&mut self.step, time) {
            self.check_legitimacy()?;
        }
        ports::clear(&mut self.root.output);
        // An atomic root may add input of its own as it fires, so it must find the rest in place.
        if M::Engine::IS_ATOMIC && self.next_injection <= time {
            self.store_injection();
        }
        driver.collect(&mut self.root, &mut self.step)?;
        if self.next_injection <= time {
            self.store_injection();
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn end_step(&mut self, driver: &mut (impl Driver<M> + ?Sized)) -> Outcome {
        driver.transition(&mut self.root, &mut self.step)?;
        self.step.counts.steps += 1;
        if self.may_be_calm() {
            self.end_instant();
        }
        Ok(())
    }

    /// Moves the clock on to a later `time`, with no step.
    pub(crate) fn pass_time(&mut self, time: f64) {
        (self.step.now, self.step.turn) = (time, 0);
        ports::clear(&mut self.root.output);
    }

    /// Runs the `exit` hooks, unless a simulation that hosts this one has done so.
    pub(crate) fn exit(&mut self) {
        if !core::mem::replace(&mut self.has_exited, true) {
            let inquest = Inquest(self);
            M::Engine::exit(&mut inquest.0.root.component, &mut inquest.0.step);
            core::mem::forget(inquest);
        }
    }

    pub(crate) fn ensure_not_halted(&self) -> Result<(), Error> {
        let (path, earlier) = match &self.status {
            Status::BetweenSteps | Status::Open => return Ok(()),
            Status::Stepping => (Path::of_root::<M>(), "a panic within a step".into()),
            Status::Halted { path, earlier } => (path.clone(), earlier.clone()),
        };
        Err(Error::Halted { path, time: self.step.now, earlier })
    }

    #[cold]
    pub(crate) fn halt(&mut self, error: Error) -> Error {
        let error = error.at_root::<M>();
        self.status = Status::Halted { path: error.path().clone(), earlier: error.to_string() };
        error
    }

    pub(crate) fn invalid_time(&self, requested: f64, rule: &'static str) -> Error {
        Error::InvalidTime { path: Path::of_root::<M>(), time: self.step.now, requested, rule }
    }

    #[cold]
    fn check_legitimacy(&mut self) -> Outcome {
        let time = self.step.now;
        let Some(mut models) = self.watch.watch(&self.root.component, &self.step) else {
            return Ok(());
        };
        if models.iter().all(|path| path.as_str().is_empty()) {
            models = alloc::vec![Path::of_root::<M>()];
        }
        let limit = self.watch.limit;
        Err(Box::new(Error::Illegitimate { path: Path::default(), time, limit, models }))
    }

    #[cold]
    fn store_injection(&mut self) {
        if let Some((_, input)) = self.injections.pop_first()
            && ports::count(&input) > 0
        {
            self.root.component.input = input;
            self.root.component.activity.note_input();
        }
        self.next_injection = self.injections.keys().next().map_or(f64::INFINITY, |key| key.time());
    }
}

/// Writes a line to standard error, if there is one.
#[cfg_attr(not(feature = "std"), expect(unused_variables))]
pub(crate) fn tell(line: &str) {
    // Tests capture only `eprintln!`, which panics if nobody listens.
    #[cfg(feature = "std")]
    drop(std::panic::catch_unwind(|| eprintln!("{line}")));
}
