use crate::kernel::model::{Model, Simulate};
use crate::kernel::parts::array::Array;
use crate::kernel::parts::component::Component;
use crate::kernel::parts::single::Single;
use crate::kernel::step::{Outcome, Start, Step};

/// How a field of a coupled model was declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Single,
    Optional,
    Array,
}

/// Which of a slot's due members fire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    All,
    /// The one of the lowest index.
    First,
    /// The one at this offset.
    Only(usize),
}

/// A field of a coupled model, seen as a row of components: one, perhaps one, or an array.
///
/// It is the seam for taking a step apart. In place of `collect` and `transition`, a feature may
/// call [`fire`](Self::fire), run the [`active`](Self::active) members itself, each once, and end
/// with [`reschedule`](Self::reschedule). Between the two passes it may read them at will.
///
/// An *offset* counts among the members that are held here. It equals the member's *index*, except
/// in an array that holds only a share of its members.
pub trait Slot {
    type Model: Model;
    const SHAPE: Shape;

    fn members(&self) -> &[Component<Self::Model>];

    fn members_mut(&mut self) -> &mut [Component<Self::Model>];

    /// The slot itself, if it is an array.
    fn as_array(&self) -> Option<&Array<Self::Model>> {
        None
    }

    fn as_array_mut(&mut self) -> Option<&mut Array<Self::Model>> {
        None
    }

    /// The slot itself, if it is a single component that is there.
    #[inline(always)]
    fn as_single_mut(&mut self) -> Option<&mut Single<Self::Model>> {
        None
    }

    /// The index of the member at offset 0.
    fn first_index(&self) -> usize {
        self.as_array().map_or(0, |array| array.first as usize)
    }

    /// The number of members, held here or not.
    fn total(&self) -> usize {
        self.as_array().map_or(self.members().len(), Array::len)
    }

    /// The index that a path shows for a member.
    fn index_of(&self, offset: usize) -> Option<usize> {
        (Self::SHAPE == Shape::Array).then(|| self.first_index() + offset)
    }

    fn next_time(&self) -> f64;

    /// Calls `each` with the offset of every member whose deadline is `now`, in any order.
    fn each_due(&self, now: f64, each: impl FnMut(usize));

    /// Marks as fired the members that are due, without running them.
    fn fire(&mut self, now: f64);

    /// The members that take part in the current step.
    fn active(&mut self) -> Active<'_, Self::Model>;

    /// Ends a step in which the active members were run through [`active`](Self::active).
    fn reschedule(&mut self, now: f64);

    fn start(&mut self, name: &str, step: &mut Step, start: Start) -> Outcome
    where
        Self::Model: Simulate;

    /// Runs the members that are due, and whose `turn` it is.
    fn collect(&mut self, name: &str, step: &mut Step, turn: Turn) -> Outcome
    where
        Self::Model: Simulate;

    fn transition(&mut self, name: &str, step: &mut Step) -> Outcome
    where
        Self::Model: Simulate;
}

/// A slot in the middle of a step.
pub struct Active<'a, M: Model> {
    pub members: &'a mut [Component<M>],
    /// The offsets of the members that fired, in rising order.
    pub fired: &'a [u32],
    /// One for each of `fired`.
    pub outputs: &'a mut [M::Output],
    /// The offsets of the members that have input but did not fire.
    pub touched: &'a [u32],
}

/// A job for each field of a coupled model in turn.
pub trait SlotVisitor {
    fn visit<S: Slot<Model: Simulate>>(&mut self, name: &'static str, slot: &mut S) -> Outcome;
}
