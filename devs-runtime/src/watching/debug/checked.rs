use std::fmt;

use super::invariant::{Breach, Invariant};
use super::lost::LostMessages;
use super::misses::Hearing;
use super::witness::Witness;
use crate::kernel::run::Run;
use crate::kernel::step::{Outcome, Step};
use crate::observe::pass::Stage;
use crate::observe::{Observable, Observed};
use crate::structure::Structure;
use crate::{Driver, Error, Path, Sequential, Simulation, Single};

/// The [`Driver`] of a simulation that is checked after each step, and that `D` carries out.
pub struct Checked<'a, M, D = Sequential> {
    pub(crate) observed: Observed<Witness, D>,
    pub(crate) invariants: Vec<Invariant<'a, M>>,
    /// False in the viewer, which checks the invariants itself and merely pauses.
    pub(crate) halts: bool,
}

impl<M, D> Checked<'_, M, D> {
    fn check(&mut self, model: &M, time: f64) -> Result<(), Error> {
        let mut invariants = self.invariants.iter_mut().filter(|_| self.halts);
        let broken = invariants.find_map(|it| it.breaks_in(model).then(|| it.name.clone()));
        let Some(name) = broken else { return Ok(()) };
        let events = self.observed.observer.last_events.take().unwrap_or_default();
        Err(Error::Model { path: Path::default(), time, cause: Box::new(Breach { name, events }) })
    }
}

impl<M: Observable, D: Driver<M>> Driver<M> for Checked<'_, M, D> {
    fn collect(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome {
        self.observed.collect(root, step)
    }

    fn transition(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome {
        let observed = &mut self.observed;
        observed.walk(Stage::Inputs, root, step)?;
        if let Some(audit) = &mut observed.observer.audit {
            // Before the transitions, which may change the couplings.
            audit.follow_couplings(&|| Structure::of(&root.component.model), step.now);
            let hearing = Hearing::open();
            let outcome = observed.inner.transition(root, step);
            audit.follow_rules(&hearing.close(), step.now);
            outcome?;
        } else {
            observed.inner.transition(root, step)?;
        }
        observed.walk(Stage::Transitions, root, step)?;
        self.check(&root.component.model, step.now).map_err(|breach| {
            // The step is whole, but the run counts only those that end well.
            step.counts.steps += 1;
            Box::new(breach)
        })
    }

    fn close(&mut self, run: &Run<M>) -> Result<(), Error> {
        self.observed.close(run)
    }

    fn can_start_again(&self) -> bool {
        false
    }
}

impl<M: crate::Simulate, D: Driver<M>> Simulation<M, D> {
    /// Gets the run ready for [`always`](Simulation::always) and
    /// [`list_lost`](Simulation::list_lost). See the [`debug`](crate::debug) module for an example.
    ///
    /// Call it after `parallel` and `observe`. An observer that is attached later misses the
    /// transitions of the step that breaks an invariant.
    #[must_use]
    pub fn checked<'a>(self) -> Simulation<M, Checked<'a, M, D>>
    where
        M: Observable,
    {
        let Simulation { state, driver: observed } = self.observe(Witness::default());
        Simulation { state, driver: Checked { observed, invariants: Vec::new(), halts: true } }
    }
}

impl<'a, M: Observable, D: Driver<M>> Simulation<M, Checked<'a, M, D>> {
    /// Claims that `condition` is true now and after each step, those of no duration too.
    ///
    /// If it is not, the run halts with an [`Error::Model`] whose cause is a [`Breach`]. If it is
    /// false already, the next call that would run the model gives that as an [`Error::Halted`].
    #[must_use]
    pub fn always(mut self, name: impl Into<String>, condition: impl Fn(&M) -> bool + 'a) -> Self {
        // The error waits in the halted run.
        drop(self.claim(Invariant::new(name.into(), condition)));
        self
    }

    pub(crate) fn claim(&mut self, invariant: Invariant<'a, M>) -> Result<(), Error> {
        let Self { state: run, driver } = self;
        run.ensure_not_halted()?;
        driver.invariants.push(invariant);
        if driver.halts {
            driver.observed.observer.last_events.get_or_insert_default();
        }
        driver.check(&run.root.component.model, run.step.now).map_err(|breach| run.halt(breach))
    }

    /// From now on, notes the messages that no rule of a `machine!` matches, and those on a port
    /// with no coupling. [`lost`](Self::lost) gives them.
    #[must_use]
    pub fn list_lost(mut self) -> Self {
        self.driver.observed.observer.audit.get_or_insert_default();
        self
    }

    /// The messages that have been lost since [`list_lost`](Self::list_lost), or `None` without it.
    #[must_use]
    pub fn lost(&self) -> Option<&LostMessages> {
        Some(&self.driver.observed.observer.audit.as_ref()?.lost)
    }

    /// Ends the checks, and gives back the simulation with any observers that it had.
    #[must_use]
    pub fn unchecked(self) -> Simulation<M, D> {
        Simulation { state: self.state, driver: self.driver.observed.inner }
    }
}

impl<M, D> fmt::Debug for Checked<'_, M, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.invariants.iter().map(|invariant| &invariant.name).collect();
        f.debug_struct("Checked").field("invariants", &names).finish_non_exhaustive()
    }
}
