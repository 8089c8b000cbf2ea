//! Carries messages along one coupling. `coupled!` makes one call here for each.

use core::marker::PhantomData;

use crate::kernel::model::Model;
use crate::kernel::model::bag::Bag;
use crate::kernel::routing::coupling::Coupling;
use crate::kernel::routing::ends::{Inbox, Sink, Source, address};
use crate::kernel::routing::function::{At, Function, Plain, WithAt};
use crate::kernel::routing::line::Post;
use crate::kernel::routing::load::Load;
use crate::kernel::routing::pipe::{Filter, Map, Passed, Pipe, Unchanged};
use crate::kernel::routing::wiring::{Always, Fan};
use crate::kernel::step::{Outcome, Step};

/// From this many senders on, it pays to fill their common target as a vector.
const CROWD: usize = 4;

/// The messages of one source port, after the coupling's translations.
///
/// A delivery that is told `is_last` is the last reader of the port in this step, and may take the
/// messages in place of copying them.
pub struct Flow<'s, S, G, T, P> {
    source: &'s mut S,
    port: G,
    pipe: P,
    sent: PhantomData<fn(&T)>,
}

#[inline(always)]
pub fn flow<S: Source, T, G>(source: &mut S, port: G) -> Flow<'_, S, G, T, Unchanged>
where
    G: Fn(&mut S::Ports) -> &mut Bag<T>,
{
    Flow { source, port, pipe: Unchanged, sent: PhantomData }
}

impl<'s, S: Source, G: Fn(&mut S::Ports) -> &mut Bag<T>, T, P: Pipe<T>> Flow<'s, S, G, T, P> {
    /// To take plain data from its sender costs more than to copy it.
    const IS_WORTH_TAKING: bool = S::PASSES_ON || core::mem::needs_drop::<T>();

    #[inline(always)]
    fn then<Q>(self, extend: impl FnOnce(P) -> Q) -> Flow<'s, S, G, T, Q> {
        Flow { source: self.source, port: self.port, pipe: extend(self.pipe), sent: PhantomData }
    }

    #[inline(always)]
    pub fn map<U, F: Fn(&P::Out) -> U>(self, function: F) -> Flow<'s, S, G, T, Map<P, Plain<F>>> {
        self.then(|before| Map { before, function: Plain(function) })
    }

    #[inline(always)]
    pub fn map_at<U, F>(self, step: &Step, function: F) -> Flow<'s, S, G, T, Map<P, WithAt<F>>>
    where
        F: Fn(&P::Out, At) -> U,
    {
        self.then(|before| Map { before, function: WithAt::new(step, function) })
    }

    #[inline(always)]
    pub fn filter<F: Fn(&P::Out) -> bool>(self, keep: F) -> Flow<'s, S, G, T, Filter<P, Plain<F>>> {
        self.then(|before| Filter { before, keep: Plain(keep) })
    }

    #[inline(always)]
    pub fn filter_at<F>(self, step: &Step, keep: F) -> Flow<'s, S, G, T, Filter<P, WithAt<F>>>
    where
        F: Fn(&P::Out, At) -> bool,
    {
        self.then(|before| Filter { before, keep: WithAt::new(step, keep) })
    }

    /// Makes an address for the messages that arrive.
    #[inline(always)]
    pub fn index<F: Fn(&P::Out) -> usize>(&self, index: F) -> Plain<F> {
        Plain(index)
    }

    #[inline(always)]
    pub fn index_at<F: Fn(&P::Out, At) -> usize>(&self, step: &Step, index: F) -> WithAt<F> {
        WithAt::new(step, index)
    }

    /// Names the type that arrives, for the check against the target's.
    #[inline(always)]
    pub fn message_type(&self) -> PhantomData<P::Out> {
        PhantomData
    }

    #[inline(always)]
    fn each_link(&mut self, fan: impl Fan, is_last: bool, mut deliver: impl FnMut(Load<'_, T, P>)) {
        let Self { source, port, pipe, .. } = self;
        let is_last = Self::IS_WORTH_TAKING && is_last;
        match fan.one_each() {
            Some(sole_target) => source.each(
                fan.senders(),
                #[inline(always)]
                |sender, ports| {
                    if let Some(target) = sole_target(sender) {
                        let (sent, target) = (port(ports), target as usize);
                        deliver(Load { sent, pipe, sender, target, is_last });
                    }
                },
            ),
            None => source.each(
                fan.senders(),
                #[inline(always)]
                |sender, ports| {
                    let mut targets = fan.targets(sender).iter();
                    while let Some(&target) = targets.next() {
                        let (sent, target) = (port(ports), target as usize);
                        let is_last = is_last && targets.len() == 0;
                        deliver(Load { sent, pipe, sender, target, is_last });
                    }
                },
            ),
        }
    }

    /// Adds the messages of every link to `bag`, and tells whether there were any.
    #[inline(never)]
    fn gather(&mut self, fan: impl Fan, is_last: bool, bag: &mut Bag<P::Out>) -> bool
    where
        P::Out: Clone,
    {
        let messages = bag.many();
        let before = messages.len();
        self.each_link(fan, is_last, |load| load.each(|it| messages.push(it.into_owned())));
        messages.len() > before
    }

    /// To a single component, to `self`, or to the members that `fan` names.
    #[inline(always)]
    pub fn to<K: Sink>(
        &mut self,
        fan: impl Fan,
        is_last: bool,
        sink: &mut K,
        port: impl Fn(&mut K::Ports) -> &mut Bag<P::Out>,
    ) where
        P::Out: Clone,
    {
        if sink.is_absent() {
            return;
        }
        if S::IS_ARRAY && self.source.count() > 1 {
            self.several_senders_to(fan, is_last, sink, port);
        } else {
            self.each_link(
                fan,
                is_last,
                #[inline(always)]
                |load| load.deliver(sink, &port),
            );
        }
    }

    /// Out of line, so that its loop has the registers to itself.
    #[inline(never)]
    fn several_senders_to<K: Sink>(
        &mut self,
        fan: impl Fan,
        is_last: bool,
        sink: &mut K,
        port: impl Fn(&mut K::Ports) -> &mut Bag<P::Out>,
    ) where
        P::Out: Clone,
    {
        let Some(target) = fan.common_target().filter(|_| self.source.count() >= CROWD) else {
            return self.each_link(
                fan,
                is_last,
                #[inline(always)]
                |load| load.deliver(sink, &port),
            );
        };
        if sink.peek(target).is_some_and(|ports| self.gather(fan, is_last, port(ports))) {
            sink.open(target);
        }
    }

    /// To every member. The first one's bag gathers the messages, and the rest copy them in bulk.
    #[inline(always)]
    #[expect(
        clippy::wrong_self_convention,
        reason = "it names a destination, and converts nothing"
    )]
    pub fn to_all<M: Model>(
        &mut self,
        fan: impl Fan,
        is_last: bool,
        inbox: &mut Inbox<'_, M>,
        port: impl Fn(&mut M::Input) -> &mut Bag<P::Out>,
    ) where
        P::Out: Clone,
    {
        let Some((head, rest)) = inbox.members.split_first_mut() else { return };
        let bag = port(&mut head.input);
        let before = bag.len();
        if self.source.count() >= CROWD {
            self.gather(fan, is_last, bag);
        } else {
            self.each_link(fan, is_last, |load| load.add_to(bag));
        }
        if bag.len() == before {
            return;
        }
        inbox.touched.reserve((1 + rest.len()).saturating_sub(inbox.touched.len()));
        address(head, 0, inbox.touched);
        let messages = &port(&mut head.input)[before..];
        for (offset, member) in (1..).zip(rest) {
            address(member, offset, inbox.touched);
            port(&mut member.input).send_all(messages);
        }
    }

    /// To the member that `index` picks for each message.
    #[inline(always)]
    #[expect(
        clippy::wrong_self_convention,
        reason = "it names a destination, and converts nothing"
    )]
    pub fn to_addressed<M: Model>(
        &mut self,
        fan: impl Fan,
        is_last: bool,
        inbox: &mut Inbox<'_, M>,
        port: impl Fn(&mut M::Input) -> &mut Bag<P::Out>,
        index: impl Function<P::Out, Out = usize>,
        (coupling, step): (&Coupling<'static>, &Step),
    ) -> Outcome
    where
        P::Out: Clone,
    {
        let send = |ports: &mut M::Input, message: Passed<'_, P::Out>, _| {
            port(ports).send(message.into_owned());
        };
        self.address(fan, is_last, inbox, index, send, (coupling, step))
    }

    /// Has `send` hand each message to the member that `index` picks for it.
    #[inline(always)]
    pub fn address<M: Model>(
        &mut self,
        fan: impl Fan,
        is_last: bool,
        inbox: &mut Inbox<'_, M>,
        index: impl Function<P::Out, Out = usize>,
        send: impl Fn(&mut M::Input, Passed<'_, P::Out>, u32),
        (coupling, step): (&Coupling<'static>, &Step),
    ) -> Outcome {
        let len = inbox.len as usize;
        let mut stray = None;
        self.each_link(fan, is_last, |load| {
            let sender = load.sender;
            load.each(|message| {
                let index = index.call(message.get(), sender);
                if index >= len {
                    stray.get_or_insert(index);
                } else if let Some(ports) = inbox.open(index) {
                    send(ports, message, sender);
                }
            });
        });
        stray.map_or(Ok(()), |index| Err(coupling.bad_index(index, len, step.now)))
    }
}

// The same ends, for a coupling with a delay.
impl<S: Source, G: Fn(&mut S::Ports) -> &mut Bag<T>, T, P: Pipe<T>> Flow<'_, S, G, T, P> {
    #[inline(always)]
    fn each_message(&mut self, mut each: impl FnMut(Passed<'_, P::Out>, u32)) {
        self.each_link(Always, false, |load| {
            let sender = load.sender;
            load.each(|message| each(message, sender));
        });
    }

    #[inline]
    pub fn post<K: Default>(
        &mut self,
        post: &mut Post<'_, K>,
        port: impl Fn(&mut K) -> &mut Bag<P::Out>,
    ) where
        P::Out: Clone,
    {
        self.each_message(|message, _| {
            let mut targets = post.targets.clone().map(|target| target as usize);
            let Some(last) = targets.next_back() else { return };
            targets.for_each(|it| post.add(it, |ports| port(ports).send(message.get().clone())));
            post.add(last, |ports| port(ports).send(message.into_owned()));
        });
    }

    #[inline]
    pub fn post_addressed<K: Default>(
        &mut self,
        post: &mut Post<'_, K>,
        port: impl Fn(&mut K) -> &mut Bag<P::Out>,
        index: impl Function<P::Out, Out = usize>,
    ) where
        P::Out: Clone,
    {
        self.post_unpacked(post, index, |ports, message, _| port(ports).send(message.into_owned()));
    }

    #[inline]
    pub fn post_unpacked<K: Default>(
        &mut self,
        post: &mut Post<'_, K>,
        index: impl Function<P::Out, Out = usize>,
        send: impl Fn(&mut K, Passed<'_, P::Out>, u32),
    ) {
        self.each_message(|message, sender| {
            post.add(index.call(message.get(), sender), |ports| send(ports, message, sender));
        });
    }
}
