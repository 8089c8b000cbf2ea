//! What the couplings of a coupled model are written with.

use core::marker::PhantomData;

use crate::kernel::inspect::AnySlot;
use crate::kernel::model::Model;
use crate::kernel::model::bag::Bag;
use crate::kernel::routing::ends::Inbox;
use crate::kernel::routing::function::{At, Function, Plain, WithAt};
use crate::kernel::routing::pipe::Passed;
use crate::kernel::step::{Outcome, Step};

type Route<M, Trays, Own> = fn(&mut M, Option<&mut Trays>, &mut Own, &Step) -> Outcome;

/// A part of the body of `Routes::route_outputs`. Given a tray for each component, it routes between
/// those.
pub trait RouteOutputs<const PART: usize, Trays>: Model {
    /// How a generic model calls `route`.
    ///
    /// When optimising, rustc follows direct calls under the bounds of the outermost caller. Under
    /// a user's bound such as `Delay<T>: Model` it no longer sees which struct `Delay<T>::Input`
    /// is, and crashes at a closure that takes one. It does not follow a pointer, and LLVM still
    /// makes the call direct.
    const POINTER: Route<Self, Trays, Self::Output> = Self::route;

    fn route(
        &mut self,
        trays: Option<&mut Trays>,
        output: &mut Self::Output,
        step: &Step,
    ) -> Outcome;
}

/// A part of the body of `Routes::route_inputs`.
pub trait RouteInputs<const PART: usize, Trays>: Model {
    /// As [`RouteOutputs::POINTER`].
    const POINTER: Route<Self, Trays, Self::Input> = Self::route;

    fn route(&mut self, trays: Option<&mut Trays>, input: &mut Self::Input, step: &Step)
    -> Outcome;
}

pub type Inspector<'a, 'm> = dyn FnMut(&'m str, &'m dyn AnySlot) + 'a;

/// A call of a user's function. One with the wrong signature is a plain mismatch of types here.
pub struct Call<Message, Out> {
    pub message: Message,
    pub function: fn(Message) -> Out,
}

impl<Message, Out> Call<Message, Out> {
    /// Once inlined, the pointer is a constant and the call is direct.
    #[inline(always)]
    pub fn run(self) -> Out {
        (self.function)(self.message)
    }
}

/// The `.map` on an addressed target, which runs once the address has been read.
pub struct Unpack<F, Sent>(F, PhantomData<Sent>);

#[inline]
pub fn unpack<Routed, Sent, F>(_: PhantomData<Routed>, function: F) -> Unpack<Plain<F>, Sent>
where
    F: Fn(&Routed) -> Sent,
{
    Unpack(Plain(function), PhantomData)
}

#[inline]
pub fn unpack_at<Routed, Sent, F>(
    _: PhantomData<Routed>,
    step: &Step,
    function: F,
) -> Unpack<WithAt<F>, Sent>
where
    F: Fn(&Routed, At) -> Sent,
{
    Unpack(WithAt::new(step, function), PhantomData)
}

impl<F, Sent> Unpack<F, Sent> {
    #[inline]
    pub fn message_type(&self) -> PhantomData<Sent> {
        PhantomData
    }

    /// Sends what the function makes of each message to `port`.
    #[inline]
    pub fn to<'a, Routed, M: Model, P>(
        &'a self,
        _: &Inbox<'_, M>,
        port: P,
    ) -> impl Fn(&mut M::Input, Passed<'_, Routed>, u32) + use<'a, Routed, M, P, F, Sent>
    where
        F: Function<Routed, Out = Sent>,
        P: Fn(&mut M::Input) -> &mut Bag<Sent>,
    {
        move |ports, message, sender| port(ports).send(self.0.call(message.get(), sender))
    }
}
