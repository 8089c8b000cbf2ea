//! Carries messages along one coupling. `coupled!` makes one call here for each.

use core::marker::PhantomData;

use crate::kernel::model::Model;
use crate::kernel::model::bag::Bag;
use crate::kernel::routing::coupling::Coupling;
use crate::kernel::routing::ends::{Inbox, Sink, Source, address};
use crate::kernel::routing::function::{At, Function, Plain, WithAt};
use crate::kernel::routing::line::Post;
use crate::kernel::routing::pipe::{Filter, Map, Passed, Pipe, Unchanged};
use crate::kernel::routing::wiring::Fan;
use crate::kernel::step::{Outcome, Step};

/// From this many senders on, it pays to fill their common target as a vector.
const CROWD: usize = 4;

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
    fn then<Q>(self, extend: impl FnOnce(P) -> Q) -> Flow<S, G, T, Q> {
        Flow { source: self.source, port: self.port, pipe: extend(self.pipe), sent: PhantomData }
    }

    #[inline(always)]
    pub fn map<U, F: Fn(&P::Out) -> U>(self, function: F) -> Flow<S, G, T, Map<P, Plain<F>>> {
        self.then(|before| Map { before, function: Plain(function) })
    }

    #[inline(always)]
    pub fn map_at<U, F>(self, step: &Step, function: F) -> Flow<S, G, T, Map<P, WithAt<F>>>
    where
        F: Fn(&P::Out, At) -> U,
    {
        self.then(|before| Map { before, function: WithAt::new(step, function) })
    }

    #[inline(always)]
    pub fn filter<F: Fn(&P::Out) -> bool>(self, keep: F) -> Flow<S, G, T, Filter<P, Plain<F>>> {
        self.then(|before| Filter { before, keep: Plain(keep) })
    }

    #[inline(always)]
    pub fn filter_at<F>(self, step: &Step, keep: F) -> Flow<S, G, T, Filter<P, WithAt<F>>>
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

    /// Calls `deliver` with the indices of each link's source and target, and the source's bag.
    #[inline(always)]
    fn each_link(&self, fan: impl Fan, mut deliver: impl FnMut(u32, usize, &Bag<T>)) {
        let source = fan.narrow(self.source);
        match fan.one_each() {
            Some(sole_target) => source.each(
                #[inline(always)]
                |index, ports| {
                    if let Some(target) = sole_target(index) {
                        deliver(index, target as usize, (self.port)(ports));
                    }
                },
            ),
            None => source.each(
                #[inline(always)]
                |index, ports| {
                    for &target in fan.targets(index) {
                        deliver(index, target as usize, (self.port)(ports));
                    }
                },
            ),
        }
    }

    /// Adds the messages of every link to `bag`, and tells whether there were any.
    #[inline(never)]
    fn gather(&self, fan: impl Fan, bag: &mut Bag<P::Out>) -> bool
    where
        P::Out: Clone,
    {
        let messages = bag.many();
        let before = messages.len();
        let mut add = |message: &T, sender| {
            messages.extend(self.pipe.pass(message, sender).map(Passed::into_owned))
        };
        self.each_link(fan, |sender, _, sent| match sent.few() {
            Ok(None) => {}
            Ok(Some(message)) => add(message, sender),
            Err(several) => several.iter().for_each(|message| add(message, sender)),
        });
        messages.len() > before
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
        if S::IS_ARRAY && self.source.count() > 1 {
            self.several_senders_to(fan, sink, port);
        } else {
            self.one_by_one(fan, sink, port);
        }
    }

    /// Out of line, so that its loop has the registers to itself.
    #[inline(never)]
    fn several_senders_to<K: Sink>(
        &self,
        fan: impl Fan,
        sink: &mut K,
        port: impl Fn(&mut K::Ports) -> &mut Bag<P::Out>,
    ) where
        P::Out: Clone,
    {
        let common = fan.common_target().filter(|_| self.source.count() >= CROWD);
        let Some(target) = common else { return self.one_by_one(fan, sink, port) };
        if sink.peek(target).is_some_and(|ports| self.gather(fan, port(ports))) {
            sink.open(target);
        }
    }

    #[inline(always)]
    fn one_by_one<K: Sink>(
        &self,
        fan: impl Fan,
        sink: &mut K,
        port: impl Fn(&mut K::Ports) -> &mut Bag<P::Out>,
    ) where
        P::Out: Clone,
    {
        self.each_link(
            fan,
            #[inline(always)]
            |sender, target, sent| match sent.few() {
                Ok(message) => {
                    if let Some(passed) =
                        message.and_then(|message| self.pipe.pass(message, sender))
                        && let Some(ports) = sink.open(target)
                    {
                        port(ports).send(passed.into_owned());
                    }
                }
                Err(messages) => {
                    if sink
                        .peek(target)
                        .is_some_and(|ports| append(&self.pipe, messages, sender, port(ports)))
                    {
                        sink.open(target);
                    }
                }
            },
        );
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
        if self.source.count() >= CROWD {
            self.gather(fan, bag);
        } else {
            self.each_link(fan, |sender, _, sent| self.pipe.pass_all(sent, sender, bag));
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
    pub fn to_addressed<M: Model>(
        &self,
        fan: impl Fan,
        inbox: &mut Inbox<'_, M>,
        port: impl Fn(&mut M::Input) -> &mut Bag<P::Out>,
        index: impl Function<P::Out, Out = usize>,
        coupling: &Coupling<'static>,
        step: &Step,
    ) -> Outcome
    where
        P::Out: Clone,
    {
        let send = |ports: &mut M::Input, message: Passed<'_, P::Out>, _| {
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
        index: impl Function<P::Out, Out = usize>,
        send: impl Fn(&mut M::Input, Passed<'_, P::Out>, u32),
        coupling: &Coupling<'static>,
        step: &Step,
    ) -> Outcome {
        let len = inbox.len as usize;
        let mut stray = None;
        self.each_link(fan, |sender, _, sent| {
            for message in sent.iter().filter_map(|message| self.pipe.pass(message, sender)) {
                let index = index.call(message.get(), sender);
                if index >= len {
                    stray.get_or_insert(index);
                } else if let Some(ports) = inbox.open(index) {
                    send(ports, message, sender);
                }
            }
        });
        stray.map_or(Ok(()), |index| Err(coupling.bad_index(index, len, step.now)))
    }
}

// The same ends, for a coupling with a delay.
impl<S: Source, G: Fn(&S::Ports) -> &Bag<T>, T, P: Pipe<T>> Flow<S, G, T, P> {
    #[inline(always)]
    fn each_message(&self, mut each: impl FnMut(Passed<'_, P::Out>, u32)) {
        self.source.each(|sender, ports| {
            let sent = (self.port)(ports).iter();
            sent.filter_map(|message| self.pipe.pass(message, sender))
                .for_each(|it| each(it, sender));
        });
    }

    #[inline]
    pub fn post<K: Default>(
        &self,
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
        &self,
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
        &self,
        post: &mut Post<'_, K>,
        index: impl Function<P::Out, Out = usize>,
        send: impl Fn(&mut K, Passed<'_, P::Out>, u32),
    ) {
        self.each_message(|message, sender| {
            post.add(index.call(message.get(), sender), |ports| send(ports, message, sender));
        });
    }
}

/// Tells whether any message passed. Out of line, to keep the way of a lone message short.
#[cold]
#[inline(never)]
fn append<T, P: Pipe<T, Out: Clone>>(
    pipe: &P,
    sent: &[T],
    sender: u32,
    bag: &mut Bag<P::Out>,
) -> bool {
    let before = bag.len();
    pipe.pass_all(sent, sender, bag);
    bag.len() > before
}
