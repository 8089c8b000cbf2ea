//! Types that keep rustc from reporting one mistake many times.

use core::marker::PhantomData;

use super::ports::Declared;
use crate::kernel::model::bag::Bag;
use crate::kernel::routing::requirements::{HasBehaviour, IsModel, Message};

pub type AsModel<T> = <T as IsModel>::Met;
pub type AsRunner<T> = <T as HasBehaviour>::Met;
pub type AsMessage<T> = Message<T>;

/// `T` itself, unless the length of the array fails to compile. Then rustc ignores its uses.
pub trait Gate<T> {
    type Passed;
}

impl<T, const CHECK: usize> Gate<T> for [(); CHECK] {
    type Passed = T;
}

/// A type of message, and the bag that it is meant for.
pub type Offer<'a, Sent, Taken> = (PhantomData<Sent>, &'a mut Bag<Taken>);

/// Stands in for the items that the macros give a port struct, if that is written by hand.
pub trait Undeclared {
    const __PORTS: Declared = None;

    #[inline(always)]
    fn __sound(&self) -> [Found; 1] {
        [Found]
    }
}

impl<P: crate::Ports> Undeclared for P {}

/// The result of a check. If that fails to compile, rustc does not look at what `pass` leads to.
#[derive(Clone, Copy, Debug)]
pub struct Found;

impl Found {
    pub const FOUND: Self = Self;

    #[inline(always)]
    pub fn pass<P>(self, ports: P) -> P {
        ports
    }
}
