use core::any::Any;

use crate::kernel::model::{Engine, Model, Simulate};
use crate::kernel::parts::agenda::Agenda;
use crate::kernel::parts::component::Component;
use crate::kernel::step::{Outcome, Start, Step};

/// How a field of a coupled model was declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Single,
    Optional,
    Array,
}

/// A field of a coupled model, seen as a row of components: one, perhaps one, or an array.
///
/// An *offset* counts among the members that are held here. It equals the member's *index*, except
/// in an array of which other processes hold a part.
pub trait Slot {
    type Model: Model;
    const SHAPE: Shape;

    fn members(&self) -> &[Component<Self::Model>];

    fn members_mut(&mut self) -> &mut [Component<Self::Model>];

    /// The index of the member at offset 0.
    fn first_index(&self) -> usize {
        0
    }

    /// The number of members, held here or not.
    fn total(&self) -> usize {
        self.members().len()
    }

    /// The index that a path shows for a member.
    fn index_of(&self, offset: usize) -> Option<usize> {
        (Self::SHAPE == Shape::Array).then(|| self.first_index() + offset)
    }

    fn next_time(&self) -> f64;

    /// Calls `each` with the offset of every member whose deadline is `now`, in any order.
    fn each_due(&self, now: f64, each: impl FnMut(usize));

    /// Marks as fired the members that are due, or `only` one of them, without running them.
    fn fire(&mut self, now: f64, only: Option<usize>);

    /// The members that take part in the current step.
    fn active(&mut self) -> Active<'_, Self::Model>;

    /// In an array, the offsets of the members that have input but did not fire, in their turn.
    fn touched(&self) -> &[u32] {
        &[]
    }

    /// The agenda of an array, to which a distributed run adds the members that fired elsewhere.
    fn agenda(&mut self) -> Option<&mut Agenda<<Self::Model as Model>::Output>> {
        None
    }

    /// Ends a step in which the active members were run through [`active`](Self::active).
    fn reschedule(&mut self, now: f64);

    /// Runs `Engine::revise` on each member. A slot with a schedule must bring it up to date.
    fn revise(&mut self, step: &Step, news: &dyn Any)
    where
        Self::Model: Simulate,
    {
        for member in self.members_mut() {
            <Self::Model as Simulate>::Engine::revise(member, step, news);
        }
    }

    fn start(&mut self, name: &str, step: &mut Step, start: Start) -> Outcome
    where
        Self::Model: Simulate;

    /// Runs the members that are due, or `only` one of them.
    fn collect(&mut self, name: &str, step: &mut Step, only: Option<usize>) -> Outcome
    where
        Self::Model: Simulate;

    fn transition(&mut self, name: &str, step: &mut Step) -> Outcome
    where
        Self::Model: Simulate;
}

/// A slot in the middle of a step.
pub struct Active<'a, M: Model> {
    pub(crate) members: &'a mut [Component<M>],
    /// The offsets of the members that fired, in rising order.
    pub(crate) fired: &'a [u32],
    /// One for each of `fired`.
    pub(crate) outputs: &'a mut [M::Output],
    /// The offsets of the members that have input but did not fire.
    pub(crate) touched: &'a [u32],
}

/// A job for each field of a coupled model in turn.
pub trait SlotVisitor {
    fn visit<S: Slot<Model: Simulate>>(&mut self, name: &'static str, slot: &mut S) -> Outcome;
}
