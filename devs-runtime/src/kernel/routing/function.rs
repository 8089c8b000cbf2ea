//! The functions in a coupling, with or without their second argument.

use core::fmt;

use crate::kernel::probe::{Probe, Reading};
use crate::kernel::step::Step;

/// The time at which a message passes, and who sent it: the second argument of a coupling's closure.
#[derive(Clone, Copy)]
pub struct At {
    now: f64,
    probe: Probe,
    sender: u32,
}

impl At {
    /// The simulation time: that of sending, or after a `.delay` that of arrival.
    #[inline(always)]
    #[must_use]
    pub fn now(self) -> f64 {
        self.probe.report(Reading::Clock, None);
        self.now
    }

    /// The index of the member that sent the message; 0 for a single component or `self`.
    #[inline(always)]
    #[must_use]
    pub fn sender(self) -> usize {
        self.sender as usize
    }
}

impl fmt::Debug for At {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("At").field("now", &self.now()).field("sender", &self.sender).finish()
    }
}

/// A map, a filter or an address.
pub trait Function<In> {
    type Out;

    fn call(&self, message: &In, sender: u32) -> Self::Out;
}

/// A function of the message alone.
pub struct Plain<F>(pub(crate) F);

impl<In, Out, F: Fn(&In) -> Out> Function<In> for Plain<F> {
    type Out = Out;

    #[inline(always)]
    fn call(&self, message: &In, _: u32) -> Out {
        (self.0)(message)
    }
}

/// A function of the message and an [`At`]. Only such a one carries the clock along.
pub struct WithAt<F> {
    function: F,
    now: f64,
    probe: Probe,
}

impl<F> WithAt<F> {
    #[inline(always)]
    pub(crate) fn new(step: &Step, function: F) -> Self {
        Self { function, now: step.now, probe: step.grid.probe }
    }
}

impl<In, Out, F: Fn(&In, At) -> Out> Function<In> for WithAt<F> {
    type Out = Out;

    #[inline(always)]
    fn call(&self, message: &In, sender: u32) -> Out {
        (self.function)(message, At { now: self.now, probe: self.probe, sender })
    }
}
