use std::marker::PhantomData;

use super::Signal;
use super::fault::Fault;
use super::signal::{Line, finite_signal, show_signal};
use crate::kernel::model::quantities::Quantities;
use crate::kernel::run::calm::Round;
use crate::library::blocks::{shows, wait_for_calm};
use crate::prelude::*;

/// Answers a `trigger` with the value that its `input` has at that instant, on `output`.
///
/// Input that comes with the trigger counts, and later input does not, so the trigger may also
/// reset what it samples. A trigger before any input is ignored.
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
#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Sampler<S: Signal> {
    latest: Line,
    #[cfg_attr(feature = "serde", serde(default))]
    settles: bool,
    /// A trigger is yet to be answered.
    #[cfg_attr(feature = "serde", serde(default))]
    is_asked: bool,
    #[cfg_attr(feature = "serde", serde(default))]
    fault: Fault,
    #[cfg_attr(feature = "serde", serde(skip))]
    signal: PhantomData<S>,
}

shows!(Sampler<S: Signal> { latest });

impl<S: Signal> Sampler<S> {
    /// A sampler that has had no input.
    pub fn new() -> Self {
        Self {
            latest: Line::default(),
            settles: false,
            is_asked: false,
            fault: Fault::default(),
            signal: PhantomData,
        }
    }

    /// Answers at the end of the trigger's instant, so that all input of that instant counts,
    /// however long its path. Use it when the trigger and the input change together.
    pub fn settled(self) -> Self {
        Self { settles: true, ..self }
    }
}

impl<S: Signal> Default for Sampler<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Signal> Atomic for Sampler<S> {
    fn init(&mut self, _: &mut Context<Self>) {
        *self = Self { settles: self.settles, ..Self::new() };
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        if cx.phase_is(SamplerPhase::Sending) {
            output.output.send(self.latest.at(cx.now()).value);
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.fault.raise(cx);
        self.is_asked = false;
        if cx.phase_is(SamplerPhase::Sending) {
            cx.passivate_in(SamplerPhase::Tracking);
        }
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let mut has_value = !cx.phase_is(SamplerPhase::Empty);
        if let Some(&signal) = input.input.last()
            && let Some(segment) = self.fault.check(finite_signal("input", signal))
        {
            (self.latest, has_value) = (Line { segment, since: cx.now() }, true);
        }
        self.is_asked |= cx.phase_is(SamplerPhase::Sending)
            || (!input.trigger.is_empty() && (has_value || self.settles || self.fault.stands()));
        let resting = if has_value { SamplerPhase::Tracking } else { SamplerPhase::Empty };
        match (self.is_asked, has_value) {
            (true, true) if self.settles => wait_for_calm(cx, SamplerPhase::Sending),
            (true, true) => cx.hold_in(SamplerPhase::Sending, 0.0),
            (true, false) => wait_for_calm(cx, resting),
            (false, _) => cx.passivate_in(resting),
        }
        self.fault.wait(cx, resting);
    }

    fn __round(&self) -> Option<Round> {
        self.fault.round().or(self.is_asked.then_some(Round::Read))
    }

    fn show_quantities(&self, cx: &Context<Self>, show: &mut Quantities) {
        let input = (!cx.phase_is(SamplerPhase::Empty)).then(|| self.latest.at(cx.now()));
        show_signal::<S>(show, "input", input);
    }

    fn __awaits_calm(&self) -> bool {
        self.settles
    }
}
