use std::cell::RefCell;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use super::driver::{AnyDriver, Rank};
use super::fault::error_of_panic;
use super::layout::Layout;
use super::link::{Link, Topic};
use super::trace::{Events, Order};
use super::{Distributable, Fault, NoLookahead, Unobserved};
use crate::kernel::run::blame::Inquest;
use crate::kernel::step::coordinator::Exiting;
use crate::observe::Observer;
use crate::running::lookahead::unite_suspects;
use crate::{Counts, Error, Model, Path, Simulation};

/// One rank's share of a simulation. [`World::simulate`](super::World::simulate) makes it, and the
/// [module](super) has an example.
///
/// Its calls mean what those of a [`Simulation`] do. Every rank must make those that take
/// `&mut self`, in the same order and with the same times. An error within a step ends the job.
pub struct Distributed<'w, M: Model, O = Unobserved> {
    pub(super) sim: Simulation<M, AnyDriver<'w, M>>,
    pub(super) link: &'w Link,
    pub(super) layout: Rc<Layout>,
    pub(super) rank: Rc<RefCell<Rank<'w>>>,
    pub(super) observer: O,
    /// `None` unless the run is observed.
    pub(super) events: Option<Events>,
}

impl<M: Distributable, O: Observer> Distributed<'_, M, O> {
    /// Runs until nothing is scheduled on any rank.
    ///
    /// # Errors
    ///
    /// If a step fails on any rank, or an earlier one did. That holds for every call that runs the
    /// model. A panic in a model becomes an [`Error::Model`]. So does an input that a model lacks,
    /// as in [`Simulation::run`], but here that ends the job.
    pub fn run(&mut self) -> Result<(), Error> {
        self.advance(f64::MAX, u64::MAX).map(drop)
    }

    /// Runs every event up to and including `time`. The clock then reads `time`, if that is finite.
    ///
    /// # Errors
    ///
    /// If `time` is past or NaN, or a step fails.
    pub fn run_until(&mut self, time: f64) -> Result<(), Error> {
        if time >= self.now() {
            self.advance(time.min(f64::MAX), u64::MAX)?;
        }
        // No step is left, so this only moves the clock or refuses the time.
        self.sim.run_until(time)
    }

    /// Runs `steps` steps, or until nothing is scheduled, and returns how many it ran.
    ///
    /// # Errors
    ///
    /// If a step fails.
    pub fn run_steps(&mut self, steps: u64) -> Result<u64, Error> {
        self.advance(f64::MAX, steps)
    }

    /// Runs until `proceed` returns false on any one rank, or nothing is scheduled. It is asked on
    /// each, before the first step and after every one.
    ///
    /// # Errors
    ///
    /// If a step fails.
    pub fn run_while(&mut self, mut proceed: impl FnMut(&Self) -> bool) -> Result<(), Error> {
        self.sim.state.ensure_not_halted()?;
        loop {
            let own = proceed(self);
            let all = self.rank.borrow().reduce(Topic::Vote, own, |all, vote| *all &= vote);
            if !all.map_err(|fault| self.error(fault))? || self.step()?.is_none() {
                return Ok(());
            }
        }
    }

    /// Runs one cycle of the protocol and returns its time, or `None` if nothing is scheduled.
    ///
    /// # Errors
    ///
    /// If the step fails.
    pub fn step(&mut self) -> Result<Option<f64>, Error> {
        Ok((self.advance(f64::MAX, 1)? == 1).then(|| self.now()))
    }

    /// Gives the root input at `time`. Every rank must inject the same messages, and hands on
    /// those for its own components.
    ///
    /// # Errors
    ///
    /// If `time` is past, infinite or NaN, or the run has halted.
    pub fn inject(&mut self, time: f64, fill: impl FnOnce(&mut M::Input)) -> Result<(), Error> {
        self.sim.inject(time, fill)
    }

    /// Runs the `exit` hooks of this rank's components, and hands back its share of the model.
    pub fn finish(self) -> M {
        self.dismantle().0
    }

    pub(super) fn dismantle(self) -> (M, O) {
        let (mut run, rank) = (self.sim.state, self.rank.borrow());
        let inquest = Inquest(&mut run);
        let mut pass = rank.stand_ins().left_out_of(Exiting { step: &mut inquest.0.step });
        let exited = inquest.0.root.component.model.each(&mut pass);
        std::mem::forget(inquest);
        debug_assert!(exited.is_ok(), "`exit` has no way to fail");
        (run.root.component.model, self.observer)
    }

    fn advance(&mut self, until: f64, most: u64) -> Result<u64, Error> {
        self.guarded(|this| {
            let before = this.sim.counts().steps;
            // A window cannot stop after a given number of steps, or show each to an observer.
            let may_run_apart = most == u64::MAX && this.events.is_none();
            while this.sim.counts().steps - before < most {
                if may_run_apart {
                    let mut rank = this.rank.borrow_mut();
                    rank.run_windows(&mut this.sim.state, until).map_err(|it| *it)?;
                }
                if this.sim.advance(until, 1).map_err(|error| this.complete(error))? == 0 {
                    break;
                }
                this.show_events(Order::OneStep)?;
            }
            let taken = this.sim.counts().steps - before;
            if taken < most {
                this.check_wants()?;
            }
            Ok(taken)
        })
    }

    /// Only between joint steps, when the next time is that of all ranks.
    pub(super) fn check_wants(&mut self) -> Result<(), Error> {
        let (time, is_still) = (self.now(), self.next_time() == f64::INFINITY);
        let Some((path, cause)) = self.sim.state.complaint(is_still) else { return Ok(()) };
        Err(Error::Model { path, time, cause: cause.into() })
    }

    /// Does `work`, or halts the run and tells every rank why.
    pub(super) fn guarded<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.sim.state.ensure_not_halted()?;
        let outcome = catch_unwind(AssertUnwindSafe(|| work(self))).unwrap_or_else(|payload| {
            Err(error_of_panic(&self.sim.state.root.component, self.now(), &*payload))
        });
        outcome.map_err(|error| {
            let error = self.sim.state.halt(error);
            self.link.raise(Fault::of_error(self.link.rank, &error));
            error
        })
    }

    /// All ranks reach the limit on steps at once, and each knows only its own part of the loop.
    fn complete(&self, mut error: Error) -> Error {
        let Error::Illegitimate { models, .. } = &mut error else { return error };
        let own = models.iter().filter(|path| self.layout.address(path.as_str()).is_some());
        let own: Vec<String> = own.map(Path::to_string).collect();
        let Ok(all) = self.link.share(Topic::Suspects, &own) else { return error };
        if all.iter().any(|paths| !paths.is_empty()) {
            *models = unite_suspects(all.into_iter().flatten().map(Path));
        }
        self.link.raise_on_all(Fault::of_error(self.link.rank, &error));
        error
    }
}

impl<M: Model, O> Distributed<'_, M, O> {
    /// The clock.
    #[must_use]
    pub fn now(&self) -> f64 {
        self.sim.now()
    }

    /// The time of the next event or injection on any rank, infinite if there is none.
    #[must_use]
    pub fn next_time(&self) -> f64 {
        self.sim.next_time()
    }

    /// This rank's share of the model.
    ///
    /// Arrays keep their indices, and hold only this rank's members. Any other component of another
    /// rank is a stand-in that has never run, so use [`read`](Self::read) for results.
    #[must_use]
    pub fn model(&self) -> &M {
        self.sim.model()
    }

    /// On rank 0, what the root sent in the latest step. On the others it is empty.
    #[must_use]
    pub fn output(&self) -> &M::Output {
        self.sim.output()
    }

    /// The steps so far, and the transitions and messages of all ranks.
    #[must_use]
    pub fn counts(&self) -> Counts {
        let mut counts = self.sim.counts();
        counts += self.rank.borrow().counts_elsewhere;
        counts
    }

    /// How far the ranks run apart in [`run`](Self::run) and [`run_until`](Self::run_until): the
    /// least delay of a coupling between two of them, or infinity if there is none.
    ///
    /// # Errors
    ///
    /// If a coupling with no delay joins two ranks. They then meet after every step.
    pub fn lookahead(&self) -> Result<f64, NoLookahead> {
        self.rank.borrow().near.lookahead.clone()
    }

    pub(super) fn error(&self, fault: Fault) -> Error {
        fault.into_error::<M>(self.now())
    }
}

impl<M: Model, O> fmt::Debug for Distributed<'_, M, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Distributed")
            .field("rank", &self.link.rank)
            .field("share", &self.sim)
            .finish_non_exhaustive()
    }
}
