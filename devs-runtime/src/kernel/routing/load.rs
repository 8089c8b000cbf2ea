//! Copies or moves the messages of one link.

use crate::kernel::model::bag::Bag;
use crate::kernel::routing::ends::Sink;
use crate::kernel::routing::pipe::{Passed, Pipe};

/// What one sender has for one target.
pub(super) struct Load<'a, T, P> {
    pub(super) sent: &'a mut Bag<T>,
    pub(super) pipe: &'a P,
    pub(super) sender: u32,
    pub(super) target: usize,
    /// Nobody reads `sent` after this.
    pub(super) is_last: bool,
}

impl<T, P: Pipe<T>> Load<'_, T, P> {
    /// Goes through the messages that pass.
    #[inline(always)]
    pub(super) fn each(self, mut each: impl FnMut(Passed<'_, P::Out>)) {
        let Self { sent, pipe, sender, .. } = self;
        let mut offer = |passed: Option<Passed<'_, P::Out>>| passed.map_or((), &mut each);
        if self.is_last {
            return sent.drain(|message| offer(pipe.take(message, sender).map(Passed::Owned)));
        }
        match sent.few() {
            Ok(message) => offer(message.and_then(|message| pipe.pass(message, sender))),
            Err(several) => several.iter().for_each(|message| offer(pipe.pass(message, sender))),
        }
    }
}

impl<T, P: Pipe<T, Out: Clone>> Load<'_, T, P> {
    #[inline(always)]
    pub(super) fn deliver<K: Sink>(
        self,
        sink: &mut K,
        port: impl Fn(&mut K::Ports) -> &mut Bag<P::Out>,
    ) {
        let Self { sent, pipe, sender, target, is_last } = self;
        let passed = match sent.lone() {
            Some(message) if !is_last => pipe.pass(message, sender),
            Some(_) => sent.take_only().and_then(|it| pipe.take(it, sender)).map(Passed::Owned),
            None if sent.few().is_ok() => return,
            None => {
                let Some(bag) = sink.peek(target).map(port) else { return };
                let any = if K::IS_ARRAY {
                    append(sent, pipe, sender, is_last, bag)
                } else {
                    sent.aside(
                        #[inline(always)]
                        |sent| {
                            bag.aside(
                                #[inline(always)]
                                |bag| append(sent, pipe, sender, is_last, bag),
                            )
                        },
                    )
                };
                if any {
                    sink.open(target);
                }
                return;
            }
        };
        if let Some(passed) = passed
            && let Some(ports) = sink.open(target)
        {
            let (bag, message) = (port(ports), passed.into_owned());
            if K::IS_ARRAY { bag.send(message) } else { bag.send_aside(message) }
        }
    }

    #[inline(always)]
    pub(super) fn add_to(self, bag: &mut Bag<P::Out>) {
        match self.is_last {
            true => self.pipe.take_all(self.sent, self.sender, bag),
            false => self.pipe.pass_all(self.sent, self.sender, bag),
        }
    }
}

/// Tells whether any message passed. Out of line, to keep the way of a lone message short.
#[cold]
#[inline(never)]
fn append<T, P: Pipe<T, Out: Clone>>(
    sent: &mut Bag<T>,
    pipe: &P,
    sender: u32,
    is_last: bool,
    bag: &mut Bag<P::Out>,
) -> bool {
    let before = bag.len();
    Load { sent, pipe, sender, target: 0, is_last }.add_to(bag);
    bag.len() > before
}
