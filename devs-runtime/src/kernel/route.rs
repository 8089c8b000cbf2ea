//! Carries messages along one coupling. `coupled!` makes one call here for each.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::bag::Bag;
use super::component::{Activity, Component};
use super::coupling::Coupling;
use super::model::Model;
use super::pipe::{Filter, Map, Passed, Pipe, Unchanged};
use super::step::{Outcome, Step};
use super::wiring::Fan;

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

    /// Goes through the members that fired, in rising order of index.
    fn each(self, each: impl FnMut(u32, &Self::Ports));
}

/// The ports that a coupling may fill.
pub trait Sink {
    type Ports;

    fn is_absent(&self) -> bool;

    /// The ports of one member, which from now on counts as having input.
    fn open(&mut self, index: usize) -> Option<&mut Self::Ports>;
}

/// A single component if it fired, or the coupled model's own input.
impl<P> Source for Option<&P> {
    type Ports = P;

    #[inline(always)]
    fn each(self, mut each: impl FnMut(u32, &P)) {
        if let Some(ports) = self {
            each(0, ports);
        }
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
    fn open(&mut self, _: usize) -> Option<&mut P> {
        Some(self.0)
    }
}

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

    #[inline(always)]
    fn each(self, mut each: impl FnMut(u32, &P)) {
        for (&offset, output) in self.offsets.iter().zip(self.outputs) {
            // The offset of a member that another process holds may have wrapped below zero.
            each(offset.wrapping_add(self.first), output);
        }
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
fn address<M: Model>(member: &mut Component<M>, offset: usize, touched: &mut Vec<u32>) {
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
    fn open(&mut self, index: usize) -> Option<&mut M::Input> {
        let offset = index.wrapping_sub(self.first as usize);
        let member = self.members.get_mut(offset)?;
        address(member, offset, self.touched);
        Some(&mut member.input)
    }
}

/// The messages of one source port, after the coupling's translations.
pub struct Flow<S, G, T, P> {
    source: S,
    port: G,
    pipe: P,
    sent: PhantomData<fn(&T)>,
}

#[inline(always)]
pub fn flow<S: Source, T, G>(source: S, port: G) -> Flow<S, G, T, Unchanged>
where
    G: Fn(&S::Ports) -> &Bag<T>,
{
    Flow { source, port, pipe: Unchanged, sent: PhantomData }
}

impl<S: Source, G: Fn(&S::Ports) -> &Bag<T>, T, P: Pipe<T>> Flow<S, G, T, P> {
    #[inline(always)]
    pub fn map<U, F: Fn(&P::Out) -> U>(self, function: F) -> Flow<S, G, T, Map<P, F>> {
        let pipe = Map { before: self.pipe, function };
        Flow { source: self.source, port: self.port, pipe, sent: PhantomData }
    }

    #[inline(always)]
    pub fn filter<F: Fn(&P::Out) -> bool>(self, keep: F) -> Flow<S, G, T, Filter<P, F>> {
        let pipe = Filter { before: self.pipe, keep };
        Flow { source: self.source, port: self.port, pipe, sent: PhantomData }
    }

    /// Names the type that arrives, for the check against the target's.
    #[inline(always)]
    pub fn message_type(&self) -> PhantomData<P::Out> {
        PhantomData
    }

    /// Calls `deliver` with each message and the index of each of its targets.
    #[inline(always)]
    fn each(&self, fan: impl Fan, mut deliver: impl FnMut(u32, Passed<'_, P::Out>)) {
        let Some(sole_target) = fan.one_each() else { return self.fan_out(fan, deliver) };
        self.source.each(|source, ports| {
            let Some(target) = sole_target(source) else { return };
            (self.port)(ports).each(|message| {
                if let Some(passed) = self.pipe.pass(message) {
                    deliver(target, passed);
                }
            });
        });
    }

    #[inline(always)]
    fn fan_out(&self, fan: impl Fan, mut deliver: impl FnMut(u32, Passed<'_, P::Out>)) {
        self.source.each(|source, ports| {
            let targets = fan.targets(source);
            // Not even translated: a `.map` need not cope with members that it is not for.
            let Some((&last, others)) = targets.split_last() else { return };
            for passed in (self.port)(ports).iter().filter_map(|message| self.pipe.pass(message)) {
                for &target in others {
                    deliver(target, Passed::Borrowed(passed.get()));
                }
                deliver(last, passed);
            }
        });
    }

    /// To a single component, to `self`, or to the members that `fan` names.
    #[inline(always)]
    pub fn to<K: Sink>(
        &self,
        fan: impl Fan,
        sink: &mut K,
        port: impl Fn(&mut K::Ports) -> &mut Bag<P::Out>,
    ) where
        P::Out: Clone,
    {
        if sink.is_absent() {
            return;
        }
        self.each(fan, |target, message| {
            if let Some(ports) = sink.open(target as usize) {
                port(ports).send(message.into_owned());
            }
        });
    }

    /// To every member. The first one's bag gathers the messages, and the rest copy them in bulk.
    #[inline(always)]
    pub fn to_all<M: Model>(
        &self,
        fan: impl Fan,
        inbox: &mut Inbox<'_, M>,
        port: impl Fn(&mut M::Input) -> &mut Bag<P::Out>,
    ) where
        P::Out: Clone,
    {
        let Some((head, rest)) = inbox.members.split_first_mut() else { return };
        let bag = port(&mut head.input);
        let before = bag.len();
        self.each(fan, |_, message| bag.send(message.into_owned()));
        if bag.len() == before {
            return;
        }
        address(head, 0, inbox.touched);
        let messages = &port(&mut head.input)[before..];
        for (offset, member) in (1..).zip(rest) {
            address(member, offset, inbox.touched);
            port(&mut member.input).send_all(messages);
        }
    }

    /// To the member that `index` picks for each message.
    #[inline(always)]
    pub fn to_addressed<M: Model>(
        &self,
        fan: impl Fan,
        inbox: &mut Inbox<'_, M>,
        port: impl Fn(&mut M::Input) -> &mut Bag<P::Out>,
        index: impl Fn(&P::Out) -> usize,
        coupling: &Coupling<'static>,
        step: &Step,
    ) -> Outcome
    where
        P::Out: Clone,
    {
        let send = |ports: &mut M::Input, message: Passed<'_, P::Out>| {
            port(ports).send(message.into_owned());
        };
        self.address(fan, inbox, index, send, coupling, step)
    }

    /// Has `send` hand each message to the member that `index` picks for it.
    #[inline(always)]
    pub fn address<M: Model>(
        &self,
        fan: impl Fan,
        inbox: &mut Inbox<'_, M>,
        index: impl Fn(&P::Out) -> usize,
        send: impl Fn(&mut M::Input, Passed<'_, P::Out>),
        coupling: &Coupling<'static>,
        step: &Step,
    ) -> Outcome {
        let len = inbox.len as usize;
        let mut stray = None;
        self.each(fan, |_, message| {
            let index = index(message.get());
            if index >= len {
                stray.get_or_insert(index);
            } else if let Some(ports) = inbox.open(index) {
                send(ports, message);
            }
        });
        stray.map_or(Ok(()), |index| Err(coupling.bad_index(index, len, step.now)))
    }
}
