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
pub trait Source {
    type Ports;
    const IS_ARRAY: bool = false;
    /// Whether the ports may be a coupled model's, whose messages have come from elsewhere.
    const PASSES_ON: bool;

    /// Goes through the members that fired, in rising order of index. It may leave out those whose
    /// index is not among the `wanted`.
    fn each(&mut self, wanted: Option<Range<u32>>, each: impl FnMut(u32, &mut Self::Ports));

    /// How many members fired.
    #[inline(always)]
    fn count(&self) -> usize {
        1
    }
}

/// A coupled model has no phases.
const fn may_be_coupled<M: Model>() -> bool {
    size_of::<M::Phase>() == 0
}

/// The ports that a coupling may fill.
pub trait Sink {
    type Ports;
    /// The bags of an array are never on a tray.
    const IS_ARRAY: bool = false;

    fn is_absent(&self) -> bool;

    /// The ports of one member. If they are given a message, [`open`](Self::open) must follow.
    fn peek(&mut self, index: usize) -> Option<&mut Self::Ports>;

    /// The ports of one member, which from now on counts as having input.
    fn open(&mut self, index: usize) -> Option<&mut Self::Ports>;
}

/// The output of a single component, if it is there.
pub struct Sole<'a, M: Model> {
    pub(crate) output: Option<&'a mut M::Output>,
    /// Apart from the reference, so that the compiler always knows which bags are meant.
    pub(crate) has_fired: bool,
}

impl<M: Model> Source for Sole<'_, M> {
    type Ports = M::Output;
    const PASSES_ON: bool = may_be_coupled::<M>();

    #[inline(always)]
    fn each(&mut self, _: Option<Range<u32>>, mut each: impl FnMut(u32, &mut M::Output)) {
        if let Some(ports) = &mut self.output
            && self.has_fired
        {
            each(0, ports);
        }
    }
}

/// The input of a single component.
pub struct Mouth<'a, M: Model> {
    pub(crate) input: &'a mut M::Input,
    pub(crate) activity: &'a mut Activity,
}

/// A single component, if it is there.
impl<M: Model> Sink for Option<Mouth<'_, M>> {
    type Ports = M::Input;

    #[inline(always)]
    fn is_absent(&self) -> bool {
        self.is_none()
    }

    #[inline(always)]
    fn peek(&mut self, _: usize) -> Option<&mut M::Input> {
        Some(self.as_mut()?.input)
    }

    #[inline(always)]
    fn open(&mut self, _: usize) -> Option<&mut M::Input> {
        let Mouth { input, activity } = self.as_mut()?;
        activity.note_input();
        Some(input)
    }
}

/// The coupled model's own input as a source, or its own output as a sink.
pub struct Own<'a, P>(pub &'a mut P);

impl<P> Source for Own<'_, P> {
    type Ports = P;
    const PASSES_ON: bool = true;

    #[inline(always)]
    fn each(&mut self, _: Option<Range<u32>>, mut each: impl FnMut(u32, &mut P)) {
        each(0, self.0);
    }
}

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
pub struct Fired<'a, M: Model> {
    pub(crate) first: u32,
    pub(crate) offsets: &'a [u32],
    pub(crate) outputs: &'a mut [M::Output],
}

impl<M: Model> Source for Fired<'_, M> {
    type Ports = M::Output;
    const IS_ARRAY: bool = true;
    const PASSES_ON: bool = may_be_coupled::<M>();

    #[inline(always)]
    fn each(&mut self, wanted: Option<Range<u32>>, mut each: impl FnMut(u32, &mut M::Output)) {
        // The offset of a member that another process holds may have wrapped below zero.
        let (first, mut offsets, mut outputs) = (self.first, self.offsets, &mut *self.outputs);
        if let Some(wanted) = wanted.filter(|_| offsets.len() >= WORTH_A_SEARCH) {
            let below =
                |limit| offsets.partition_point(|offset| offset.wrapping_add(first) < limit);
            let kept = below(wanted.start)..below(wanted.end);
            (offsets, outputs) = (&offsets[kept.clone()], &mut outputs[kept]);
        }
        for (&offset, output) in offsets.iter().zip(outputs) {
            each(offset.wrapping_add(first), output);
        }
    }

    #[inline(always)]
    fn count(&self) -> usize {
        self.offsets.len()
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
    const IS_ARRAY: bool = true;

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
