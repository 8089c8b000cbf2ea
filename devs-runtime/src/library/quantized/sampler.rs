use std::marker::PhantomData;

use super::Signal;
use super::signal::{Line, finite_signal};
use crate::library::blocks::or_fail;
use crate::prelude::*;

/// Answers a `trigger` with the value that its `input` has at that instant, on `output`.
///
/// Input that comes with the trigger counts. A trigger before any input is ignored.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::quantized::{Sampler, Segment};
///
/// let mut sim = Simulation::new(Sampler::new())?;
/// sim.inject(0.0, |input| input.input.send(Segment::new(1.0, 2.0)))?;
/// sim.inject(3.0, |input| input.trigger.send(()))?;
/// sim.run()?;
/// assert_eq!(sim.output().output, [7.0]);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(inputs(input: S, trigger: ()), outputs(output: f64), phases(Empty, Tracking, Sending))]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Sampler<S: Signal> {
    latest: Line,
    #[cfg_attr(feature = "serde", serde(skip))]
    signal: PhantomData<S>,
}

impl<S: Signal> Sampler<S> {
    /// A sampler that has had no input.
    pub fn new() -> Self {
        Self { latest: Line::default(), signal: PhantomData }
    }
}

impl<S: Signal> Default for Sampler<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Signal> Atomic for Sampler<S> {
    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        output.output.send(self.latest.at(cx.now()).value);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        cx.passivate_in(SamplerPhase::Tracking);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        if let Some(&signal) = input.input.last()
            && let Some(segment) = or_fail(cx, finite_signal("input", signal))
        {
            self.latest = Line { segment, since: cx.now() };
            if cx.phase_is(SamplerPhase::Empty) {
                cx.passivate_in(SamplerPhase::Tracking);
            }
        }
        if !input.trigger.is_empty() && cx.phase_is(SamplerPhase::Tracking) {
            cx.hold_in(SamplerPhase::Sending, 0.0);
        }
    }
}
