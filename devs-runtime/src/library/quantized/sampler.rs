use std::collections::VecDeque;
use std::marker::PhantomData;

use super::Signal;
use super::fault::Fault;
use super::reading::{Choice, choose};
use super::signal::{Line, finite_signal, show_signal};
use super::slate::Slate;
use crate::kernel::model::quantities::Quantities;
use crate::kernel::run::calm::{Level, Peer, Round};
use crate::library::blocks::{shows, wait_for_calm};
use crate::prelude::*;

/// Answers a `trigger` with the value that its `input` has at that instant, on `output`.
///
/// It answers at the end of the instant, before any threshold acts, when the gains, sums and
/// functions in front of it have passed on all changes. But a trigger may also reset what it
/// samples. Where that may have happened, input that comes after the trigger does not count.
/// A trigger at an instant before any input is ignored.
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
    /// The value at each trigger that is yet to be answered, if there was one.
    #[cfg_attr(feature = "serde", serde(default))]
    asked: VecDeque<Option<f64>>,
    #[cfg_attr(feature = "serde", serde(default))]
    asked_at: f64,
    /// There is one trigger, and the value that it met had come at the same instant.
    #[cfg_attr(feature = "serde", serde(default))]
    is_fleeting: bool,
    #[cfg_attr(feature = "serde", serde(default))]
    choice: Slate<Choice>,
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
            asked: VecDeque::new(),
            asked_at: 0.0,
            is_fleeting: false,
            choice: Slate::default(),
            fault: Fault::default(),
            signal: PhantomData,
        }
    }

    fn wait(&self, cx: &mut Context<Self>, has_value: bool) {
        let resting = if has_value { SamplerPhase::Tracking } else { SamplerPhase::Empty };
        match (self.asked.is_empty(), has_value) {
            (false, true) => wait_for_calm(cx, SamplerPhase::Sending),
            (false, false) => wait_for_calm(cx, resting),
            (true, _) => cx.passivate_in(resting),
        }
        self.fault.wait(cx, resting);
    }
}

impl<S: Signal> Peer for Sampler<S> {
    fn look_around(&self, place: &[Level<'_>]) {
        self.choice.set(choose(place, self.asked_at, self.is_fleeting));
    }
}

impl<S: Signal> Default for Sampler<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Signal> Atomic for Sampler<S> {
    fn init(&mut self, _: &mut Context<Self>) {
        *self = Self::new();
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        if cx.phase_is(SamplerPhase::Sending) {
            let early = self.asked.front().filter(|_| !self.choice.get().takes_last);
            output.output.send(early.copied().flatten().unwrap_or(self.latest.at(cx.now()).value));
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.fault.raise(cx);
        self.asked.pop_front();
        self.wait(cx, !cx.phase_is(SamplerPhase::Empty));
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let mut has_value = !cx.phase_is(SamplerPhase::Empty);
        if let Some(&signal) = input.input.last()
            && let Some(segment) = self.fault.check(finite_signal("input", signal))
        {
            (self.latest, has_value) = (Line { segment, since: cx.now() }, true);
        }
        if !input.trigger.is_empty() {
            let is_sound = has_value && !self.fault.stands();
            self.asked_at = cx.now();
            self.is_fleeting = self.asked.is_empty() && self.latest.since == cx.now();
            self.asked.push_back(is_sound.then(|| self.latest.at(cx.now()).value));
        }
        self.wait(cx, has_value);
    }

    fn __round(&self) -> Option<Round> {
        self.fault.round().or((!self.asked.is_empty()).then_some(Round::Read))
    }

    fn __peer(&self) -> Option<&dyn Peer> {
        let early = (*self.asked.front()?)?;
        let has_changed = self.latest.since == self.asked_at && early != self.latest.segment.value;
        (has_changed && !self.choice.get().is_final).then_some(self)
    }

    fn show_quantities(&self, cx: &Context<Self>, show: &mut Quantities) {
        let input = (!cx.phase_is(SamplerPhase::Empty)).then(|| self.latest.at(cx.now()));
        show_signal::<S>(show, "input", input);
    }

    fn __awaits_calm(&self) -> bool {
        true
    }
}
