//! The translation functions of a coupling: `.map` and `.filter`, chained at compile time.

use crate::kernel::model::bag::Bag;
use crate::kernel::routing::function::Function;

/// A message on its way: still the source's, or made by a `.map` and free to move.
pub enum Passed<'a, T> {
    Borrowed(&'a T),
    Owned(T),
}

impl<T> Passed<'_, T> {
    #[inline(always)]
    pub(crate) fn get(&self) -> &T {
        match self {
            Self::Borrowed(message) => message,
            Self::Owned(message) => message,
        }
    }

    #[inline(always)]
    pub(crate) fn into_owned(self) -> T
    where
        T: Clone,
    {
        match self {
            Self::Borrowed(message) => message.clone(),
            Self::Owned(message) => message,
        }
    }
}

pub trait Pipe<In> {
    type Out;

    fn pass<'a>(&self, message: &'a In, sender: u32) -> Option<Passed<'a, Self::Out>>
    where
        Self::Out: 'a;

    /// As `pass`, for a message that nobody else will read.
    fn take(&self, message: In, sender: u32) -> Option<Self::Out>;

    /// As `pass_all`, and leaves `messages` empty.
    #[inline]
    fn take_all(&self, messages: &mut Bag<In>, sender: u32, bag: &mut Bag<Self::Out>) {
        messages.drain(|message| bag.extend(self.take(message, sender)));
    }

    /// Adds to `bag` what passes of `messages`.
    #[inline]
    fn pass_all(&self, messages: &[In], sender: u32, bag: &mut Bag<Self::Out>)
    where
        Self::Out: Clone,
    {
        bag.extend(
            messages
                .iter()
                .filter_map(|message| self.pass(message, sender))
                .map(Passed::into_owned),
        );
    }
}

pub struct Unchanged;

impl<In> Pipe<In> for Unchanged {
    type Out = In;

    #[inline(always)]
    fn pass<'a>(&self, message: &'a In, _: u32) -> Option<Passed<'a, In>>
    where
        In: 'a,
    {
        Some(Passed::Borrowed(message))
    }

    #[inline]
    fn pass_all(&self, messages: &[In], _: u32, bag: &mut Bag<In>)
    where
        In: Clone,
    {
        bag.send_all(messages);
    }

    #[inline(always)]
    fn take(&self, message: In, _: u32) -> Option<In> {
        Some(message)
    }

    #[inline]
    fn take_all(&self, messages: &mut Bag<In>, _: u32, bag: &mut Bag<In>) {
        match messages.len() {
            0 | 1 => bag.extend(messages.take_only()),
            _ => bag.many().append(messages.many()),
        }
    }
}

pub struct Map<P, F> {
    pub(crate) before: P,
    pub(crate) function: F,
}

impl<In, P: Pipe<In>, F: Function<P::Out>> Pipe<In> for Map<P, F> {
    type Out = F::Out;

    #[inline(always)]
    fn pass<'a>(&self, message: &'a In, sender: u32) -> Option<Passed<'a, F::Out>>
    where
        F::Out: 'a,
    {
        Some(Passed::Owned(self.function.call(self.before.pass(message, sender)?.get(), sender)))
    }

    #[inline(always)]
    fn take(&self, message: In, sender: u32) -> Option<F::Out> {
        Some(self.function.call(&self.before.take(message, sender)?, sender))
    }
}

pub struct Filter<P, F> {
    pub(crate) before: P,
    pub(crate) keep: F,
}

impl<In, P: Pipe<In>, F: Function<P::Out, Out = bool>> Pipe<In> for Filter<P, F> {
    type Out = P::Out;

    #[inline(always)]
    fn pass<'a>(&self, message: &'a In, sender: u32) -> Option<Passed<'a, P::Out>>
    where
        P::Out: 'a,
    {
        self.before.pass(message, sender).filter(|passed| self.keep.call(passed.get(), sender))
    }

    #[inline(always)]
    fn take(&self, message: In, sender: u32) -> Option<P::Out> {
        self.before.take(message, sender).filter(|message| self.keep.call(message, sender))
    }
}
