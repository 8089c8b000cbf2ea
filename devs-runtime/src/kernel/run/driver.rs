use crate::kernel::error::Error;
use crate::kernel::model::Simulate;
use crate::kernel::parts::component::Activity;
use crate::kernel::parts::single::Single;
use crate::kernel::run::Run;
use crate::kernel::step::{Outcome, Step};

/// How a [`Simulation`](crate::Simulation) carries out a step: plainly, on threads, or under the
/// eyes of an observer. Results are the same under each.
///
/// Use it as a bound in code that takes any simulation. It is never implemented by hand.
// The seam for how the passes are carried out. A driver must leave every model, bag and count as
// `Sequential` would. One that wraps another hands each call on to it.
pub trait Driver<M: Simulate> {
    /// Fires the root if it is due. Its output is empty, and more input may follow.
    #[doc(hidden)]
    fn collect(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome;

    /// Runs the transitions, if the root has fired or has input. It leaves the root's output.
    #[doc(hidden)]
    fn transition(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome;

    /// Runs steps as `Run::cycle` does. A driver may hand a stretch of them to another.
    #[doc(hidden)]
    fn drive(&mut self, run: &mut Run<M>, until: f64, last: u64) -> Outcome {
        run.cycle(self, until, last)
    }

    /// Ends the work of this driver and of all inside it, and returns the first failure.
    #[doc(hidden)]
    fn close(&mut self, _run: &Run<M>) -> Result<(), Error> {
        Ok(())
    }

    /// Whether it has kept nothing of this run that would spoil another.
    #[doc(hidden)]
    fn can_start_again(&self) -> bool {
        true
    }
}

/// The default [`Driver`]: one thread, and nobody watching.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Sequential;

impl<M: Simulate> Driver<M> for Sequential {
    fn drive(&mut self, run: &mut Run<M>, until: f64, last: u64) -> Outcome {
        run.unwatched(|run| run.cycle_plainly(until, last))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collect(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome {
        if root.component.deadline > step.now {
            return Ok(());
        }
        root.component.collect(&mut root.output, step)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn transition(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome {
        if root.component.activity == Activity::IDLE {
            return Ok(());
        }
        root.component.transition(step)
    }
}
