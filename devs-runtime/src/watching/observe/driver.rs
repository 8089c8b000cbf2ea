use super::facet::Watch;
use super::pass::{Memory, Pass, Stage};
use super::{Observable, Observer};
use crate::__private::reflect::Reflect;
use crate::kernel::run::{Run, Status};
use crate::kernel::step::{Outcome, Step};
use crate::{Driver, Error, Path, Sequential, Simulation, Single};

/// The [`Driver`] of a simulation that the observer `O` watches, and that `D` carries out.
#[derive(Debug)]
pub struct Observed<O, D = Sequential, L = Watch> {
    pub(crate) observer: O,
    pub(crate) inner: D,
    lens: L,
    memory: Memory,
    /// Kept so that an observer that has missed events is never closed as if all were well.
    has_failed: bool,
}

/// The typed walk by which the models are shown.
pub trait Lens<M: Observable> {
    fn enter(&self, pass: &mut Pass<'_>, root: &mut Single<M>);
}

impl<M: Observable> Lens<M> for Watch {
    fn enter(&self, pass: &mut Pass<'_>, root: &mut Single<M>) {
        <M as Reflect<Self>>::enter_mut(&mut pass.reborrow(), "", root);
    }
}

impl<O: Observer, D, L> Observed<O, D, L> {
    pub(crate) fn walk<M: Observable>(
        &mut self,
        stage: Stage,
        root: &mut Single<M>,
        step: &Step,
    ) -> Outcome
    where
        L: Lens<M>,
    {
        let outcome = Pass::run(&mut self.observer, &mut self.memory, step, stage, |pass| {
            self.lens.enter(pass, root);
        });
        self.has_failed |=
            outcome.as_ref().is_err_and(|e| matches!(**e, Error::Environment { .. }));
        outcome
    }

    fn close_observer<M: Observable>(&mut self, run: &Run<M>) -> Result<(), Error> {
        let (path, time) = (Path::of_root::<M>(), run.step.now);
        let closed = self.observer.close(time);
        let earlier = if self.has_failed { run.ensure_not_halted() } else { Ok(()) };
        earlier.and(closed.map_err(|cause| Error::Environment { path, time, cause }))
    }
}

/// Shows `observer` the present state of every atomic model, as attaching it would.
#[cfg(any(feature = "federation", feature = "viewer"))]
pub(crate) fn introduce<M: Observable>(run: &mut Run<M>, observer: &mut dyn Observer) -> Outcome {
    let memory = Memory::new(Path::of_root::<M>());
    let mut driver =
        Observed { observer, inner: Sequential, lens: Watch, memory, has_failed: false };
    driver.walk(Stage::Initial, &mut run.root, &run.step)
}

impl<M: Observable, O: Observer, D: Driver<M>, L: Lens<M>> Driver<M> for Observed<O, D, L> {
    fn collect(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome {
        self.inner.collect(root, step)?;
        self.walk(Stage::Outputs, root, step)
    }

    fn transition(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome {
        self.walk(Stage::Inputs, root, step)?;
        self.inner.transition(root, step)?;
        self.walk(Stage::Transitions, root, step)
    }

    fn close(&mut self, run: &Run<M>) -> Result<(), Error> {
        self.inner.close(run).and(self.close_observer(run))
    }

    fn can_start_again(&self) -> bool {
        false
    }
}

impl<M: crate::Simulate, D: Driver<M>> Simulation<M, D> {
    /// Attaches `observer`, and shows it the present state of every atomic model.
    ///
    /// End the run with [`close`](Self::close), so that the observer can finish its work and tell
    /// if it failed. An error from the observer halts the run, from the first states on. See the
    /// [`observe`](crate::observe) module for an example.
    #[must_use]
    pub fn observe<O: Observer>(self, observer: O) -> Simulation<M, Observed<O, D>>
    where
        M: Observable,
    {
        self.observe_through(observer, Watch)
    }

    pub(crate) fn observe_through<O: Observer, L: Lens<M>>(
        self,
        observer: O,
        lens: L,
    ) -> Simulation<M, Observed<O, D, L>>
    where
        M: Observable,
    {
        let Self { state: mut run, driver: inner } = self;
        let memory = Memory::new(Path::of_root::<M>());
        let mut driver = Observed { observer, inner, lens, memory, has_failed: false };
        if let Err(error) = driver.walk(Stage::Initial, &mut run.root, &run.step)
            && matches!(run.status, Status::BetweenSteps | Status::Open)
        {
            run.halt(*error);
        }
        Simulation { state: run, driver }
    }
}

impl<M: Observable, O: Observer, D: Driver<M>, L: Lens<M>> Simulation<M, Observed<O, D, L>> {
    /// The observer.
    pub fn observer(&self) -> &O {
        &self.driver.observer
    }

    /// The observer, to change.
    pub fn observer_mut(&mut self) -> &mut O {
        &mut self.driver.observer
    }

    /// Closes every observer at the present time, in the order of attaching, then does as
    /// [`finish`](Self::finish). It hands back the last observer.
    ///
    /// It also serves after a model's error, and leaves a whole record of the run up to there.
    ///
    /// # Errors
    ///
    /// If any observer fails now, or failed earlier.
    pub fn close(mut self) -> Result<(M, O), Error> {
        let closed = self.driver.close(&self.state);
        let Observed { observer, inner, .. } = self.driver;
        let model = Simulation { state: self.state, driver: inner }.finish();
        closed.map(|()| (model, observer))
    }

    /// Closes the observer at the present time, and gives back the simulation, which can go on
    /// without it. Beside it comes the observer, or the error with which it failed.
    pub fn detach(mut self) -> (Simulation<M, D>, Result<O, Error>) {
        let closed = self.driver.close_observer(&self.state);
        let Observed { observer, inner, .. } = self.driver;
        (Simulation { state: self.state, driver: inner }, closed.map(|()| observer))
    }
}
