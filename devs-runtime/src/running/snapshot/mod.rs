//! Copies a run in memory, to go back to it or to branch from it.
//!
//! ```
//! use devs_runtime::prelude::*;
//!
//! #[atomic(inputs(add: u32))]
//! #[derive(Clone)]
//! struct Total(u32);
//!
//! impl Atomic for Total {
//!     fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
//!         self.0 += input.add.iter().sum::<u32>();
//!     }
//! }
//!
//! let mut sim = Simulation::new(Total(0))?;
//! sim.inject(5.0, |input| input.add.send(3))?;
//! let before = sim.snapshot()?;
//! sim.inject(1.0, |input| input.add.send(100))?;
//! sim.run()?;
//!
//! let mut other = before.branch();
//! other.run()?;
//! assert_eq!((sim.model().0, other.model().0), (103, 3));
//! # Ok::<(), devs_runtime::Error>(())
//! ```

mod timing;

use std::fmt;

use self::timing::Timing;
use crate::__private::reflect::Reflect;
use crate::composing::copy::{ClonePorts, copy};
use crate::kernel::run::{Run, Status};
use crate::{Error, Model, Path, Sequential, Simulate, Simulation};

const OPEN_STEP: &str = "a snapshot cannot be taken within a step; call `apply_transition` first";

/// A model that a [`Snapshot`] can hold: it is `Clone`, and the messages on its own ports are
/// `'static`.
///
/// Use it as a bound in generic code. It is never implemented by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be copied into a snapshot",
    note = "it needs `#[derive(Clone)]`, and so does every model in it"
)]
pub trait Branchable:
    Simulate<Input: ClonePorts, Output: ClonePorts> + Clone + Reflect<Timing>
{
}

impl<M: Simulate<Input: ClonePorts, Output: ClonePorts> + Clone + Reflect<Timing>> Branchable
    for M
{
}

/// A run as it stood between two steps. [`Simulation::snapshot`] takes one.
pub struct Snapshot<M: Model>(Run<M>);

impl<M: Simulate, D> Simulation<M, D> {
    /// Copies the models with their phases and deadlines, the clock, the settings, the counts, the
    /// latest output and the pending injections. What models share through an `Rc` stays shared.
    ///
    /// # Errors
    ///
    /// If the run has halted or stands in the middle of a step, or an activity is under way.
    pub fn snapshot(&self) -> Result<Snapshot<M>, Error>
    where
        M: Branchable,
    {
        self.state.ensure_not_halted()?;
        if matches!(self.state.status, Status::Open) {
            let (path, time) = (Path::of_root::<M>(), self.now());
            return Err(Error::Environment { path, time, cause: OPEN_STEP.into() });
        }
        duplicate(&self.state).map(Snapshot)
    }
}

impl<M: Branchable> Snapshot<M> {
    /// A simulation that goes on from here, on one thread and with no observer. No `init` is
    /// called. To go back, assign it to the variable of the first.
    #[must_use]
    pub fn branch(&self) -> Simulation<M> {
        let state = duplicate(&self.0).expect("this run has been copied before");
        Simulation { state, driver: Sequential }
    }
}

impl<M: Model> Snapshot<M> {
    /// The clock.
    #[must_use]
    pub fn now(&self) -> f64 {
        self.0.step.now
    }

    /// The model.
    #[must_use]
    pub fn model(&self) -> &M {
        &self.0.root.component.model
    }
}

impl<M: Model> fmt::Debug for Snapshot<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Snapshot").field("now", &self.now()).finish_non_exhaustive()
    }
}

pub(crate) fn duplicate<M: Branchable>(run: &Run<M>) -> Result<Run<M>, Error> {
    let mut twin = Run::new(run.root.component.model.clone(), run.settings.clone());
    timing::carry(&run.root, &mut twin.root);
    twin.step = run.step.clone();
    twin.root.output = copy(&run.root.output);
    twin.injections = run.injections.iter().map(|(&time, input)| (time, copy(input))).collect();
    (twin.next_injection, twin.has_exited) = (run.next_injection, run.has_exited);
    twin.watch = run.watch.clone();
    twin.resume().map_err(|error| error.at_root::<M>())?;
    Ok(twin)
}
