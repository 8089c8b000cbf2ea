//! The two ends of a coupling, for single components, arrays and the coupled model itself.

use alloc::vec::Vec;
use core::ops::Range;

use crate::kernel::model::Model;
use crate::kernel::parts::component::{Activity, Component};

/// A field of a coupled model, as the two ends that couplings attach to.
pub trait Split {
    type Source<'a>: Source
    where
        Self: 'a;
    type Sink<'a>: Sink
    where
        Self: 'a;

    /// The outputs of this step and the inputs, apart, so that an array can feed itself.
    fn split(&mut self) -> (Self::Source<'_>, Self::Sink<'_>);
}

/// The ports that may hold messages in this step.
pub trait Source: Copy {
    type Ports;
    const IS_ARRAY: bool;

    /// Goes through the members that fired, in rising order of index.
    fn each(self, each: impl FnMut(u32, &Self::Ports));

    /// How many members fired.
    fn count(self) -> usize;

    /// May leave out the members whose index is not in `indices`.
    #[must_use]
    #[inline(always)]
    fn within(self, _indices: Range<u32>) -> Self {
        self
    }
}

/// The ports that a coupling may fill.
pub trait Sink {
    type Ports;

    fn is_absent(&self) -> bool;

    /// The ports of one member. If they are given a message, [`open`](Self::open) must follow.
    fn peek(&mut self, index: usize) -> Option<&mut Self::Ports>;

    /// The ports of one member, which from now on counts as having input.
    fn open(&mut self, index: usize) -> Option<&mut Self::Ports>;
}

/// A single component if it fired, or the coupled model's own input.
impl<P> Source for Option<&P> {
    type Ports = P;
    const IS_ARRAY: bool = false;

    #[inline(always)]
    fn each(self, mut each: impl FnMut(u32, &P)) {
        if let Some(ports) = self {
            each(0, ports);
        }
    }

    #[inline(always)]
    fn count(self) -> usize {
        usize::from(self.is_some())
    }
}

/// A single component, if it is there.
impl<M: Model> Sink for Option<&mut Component<M>> {
    type Ports = M::Input;

    #[inline(always)]
    fn is_absent(&self) -> bool {
        self.is_none()
    }

    #[inline(always)]
    fn peek(&mut self, _: usize) -> Option<&mut M::Input> {
        Some(&mut self.as_deref_mut()?.input)
    }

    #[inline(always)]
    fn open(&mut self, _: usize) -> Option<&mut M::Input> {
        let component = self.as_deref_mut()?;
        component.activity.note_input();
        Some(&mut component.input)
    }
}

/// The coupled model's own output.
pub struct Own<'a, P>(pub &'a mut P);

impl<P> Sink for Own<'_, P> {
    type Ports = P;

    #[inline(always)]
    fn is_absent(&self) -> bool {
        false
    }

    #[inline(always)]
    fn peek(&mut self, _: usize) -> Option<&mut P> {
        Some(self.0)
    }

    #[inline(always)]
    fn open(&mut self, _: usize) -> Option<&mut P> {
        Some(self.0)
    }
}

const WORTH_A_SEARCH: usize = 32;

/// The members of an array that fired.
pub struct Fired<'a, P> {
    pub(crate) first: u32,
    pub(crate) offsets: &'a [u32],
    pub(crate) outputs: &'a [P],
}

impl<P> Clone for Fired<'_, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P> Copy for Fired<'_, P> {}

impl<P> Source for Fired<'_, P> {
    type Ports = P;
    const IS_ARRAY: bool = true;

    #[inline(always)]
    fn each(self, mut each: impl FnMut(u32, &P)) {
        for (&offset, output) in self.offsets.iter().zip(self.outputs) {
            // The offset of a member that another process holds may have wrapped below zero.
            each(offset.wrapping_add(self.first), output);
        }
    }

    #[inline(always)]
    fn count(self) -> usize {
        self.offsets.len()
    }

    #[inline(always)]
    fn within(self, indices: Range<u32>) -> Self {
        if self.offsets.len() < WORTH_A_SEARCH {
            return self;
        }
        let below =
            |limit| self.offsets.partition_point(|offset| offset.wrapping_add(self.first) < limit);
        let kept = below(indices.start)..below(indices.end);
        Self { offsets: &self.offsets[kept.clone()], outputs: &self.outputs[kept], ..self }
    }
}

/// The inputs of an array's members.
pub struct Inbox<'a, M: Model> {
    pub(crate) first: u32,
    pub(crate) len: u32,
    pub(crate) members: &'a mut [Component<M>],
    pub(crate) touched: &'a mut Vec<u32>,
}

#[inline(always)]
pub(crate) fn address<M: Model>(member: &mut Component<M>, offset: usize, touched: &mut Vec<u32>) {
    if member.activity == Activity::IDLE {
        touched.push(offset as u32);
    }
    member.activity.note_input();
}

impl<M: Model> Sink for Inbox<'_, M> {
    type Ports = M::Input;

    #[inline(always)]
    fn is_absent(&self) -> bool {
        self.members.is_empty()
    }

    #[inline(always)]
    fn peek(&mut self, index: usize) -> Option<&mut M::Input> {
        Some(&mut self.members.get_mut(index.wrapping_sub(self.first as usize))?.input)
    }

    #[inline(always)]
    fn open(&mut self, index: usize) -> Option<&mut M::Input> {
        let offset = index.wrapping_sub(self.first as usize);
        let member = self.members.get_mut(offset)?;
        address(member, offset, self.touched);
        Some(&mut member.input)
    }
}
