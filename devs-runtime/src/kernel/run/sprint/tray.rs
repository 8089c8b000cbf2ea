//! The bags of a step, on the stack.
//!
//! The compiler must assume that any call which reaches a model changes the bags beside it. Nothing
//! can reach those on a [`Tray`], so it keeps them in registers, and follows each message from its
//! sender to its receivers. A tray is new in each step, and owns no memory until a bag holds two
//! messages.

use core::mem::{ManuallyDrop, take};

use crate::kernel::model::ports::{self, Ports};
use crate::kernel::model::{Model, Simulate};
use crate::kernel::parts::component::Activity;
use crate::kernel::parts::single::Single;
use crate::kernel::routing::ends::{Mouth, Sole, Split};
use crate::kernel::run::sprint::passes::Sprinter;
use crate::kernel::step::{Outcome, Step};

/// Ports on the stack. A plain drop would be a call that takes their address, so this one drops the
/// messages alone. If a step fails, it thus leaks the buffer of a bag that held several.
pub(super) struct Loose<P: Ports>(pub(super) ManuallyDrop<P>);

impl<P: Ports> Loose<P> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self(ManuallyDrop::new(P::default()))
    }

    /// Moves the bags to a place of their own, whose address a real call may learn.
    #[inline(always)]
    pub(super) fn lift(&mut self) -> Self {
        Self(ManuallyDrop::new(take(&mut *self.0)))
    }
}

impl<P: Ports> Drop for Loose<P> {
    #[inline(always)]
    fn drop(&mut self) {
        ports::release(&mut *self.0);
    }
}

/// What a component holds during one step.
pub struct Tray<M: Model> {
    pub(super) input: Loose<M::Input>,
    pub(super) output: Loose<M::Output>,
    pub(super) activity: Activity,
}

impl<M: Model> Default for Tray<M> {
    #[inline(always)]
    fn default() -> Self {
        Self { input: Loose::new(), output: Loose::new(), activity: Activity::IDLE }
    }
}

impl<M: Model> Split for Tray<M> {
    type Source<'a>
        = Sole<'a, M>
    where
        M: 'a;
    type Sink<'a>
        = Option<Mouth<'a, M>>
    where
        M: 'a;

    #[inline(always)]
    fn split(&mut self) -> (Sole<'_, M>, Option<Mouth<'_, M>>) {
        let (input, output, activity) =
            (&mut *self.input.0, &mut *self.output.0, &mut self.activity);
        let source = Sole { output: Some(output), has_fired: activity.has_fired() };
        (source, Some(Mouth { input, activity }))
    }
}

/// The trays of all that is inside a model of type `M`.
pub type Inside<M> = <<M as Simulate>::Engine as Sprinter<M>>::Trays;

/// The [`Sprinter::LEAVES`] of a model that cannot sprint.
pub(crate) const UNFIT: usize = usize::MAX;

/// `before`, and the atomic models in one of type `M`.
pub const fn add_leaves<M: Simulate>(before: usize) -> usize {
    before.saturating_add(M::Engine::LEAVES)
}

/// The trays of a coupled model's components, at every depth. `coupled!` writes them for a simple
/// model. Any other has `()`, and never sprints.
pub trait Trays<M: Model>: Default {
    const LEAVES: usize = UNFIT;

    fn each<V: TrayVisitor>(&mut self, _: &mut M, _: &mut V) -> Outcome {
        Ok(())
    }

    fn route_outputs(&mut self, _: &mut M, _: &mut M::Output, _: &Step) -> Outcome {
        Ok(())
    }

    fn route_inputs(&mut self, _: &mut M, _: &mut M::Input, _: &Step) -> Outcome {
        Ok(())
    }
}

impl<M: Model> Trays<M> for () {}

/// A job for each component in turn.
pub trait TrayVisitor {
    fn visit<M: Simulate>(
        &mut self,
        name: &'static str,
        single: &mut Single<M>,
        tray: &mut Tray<M>,
        inside: &mut Inside<M>,
    ) -> Outcome;
}
