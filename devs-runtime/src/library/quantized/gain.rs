use std::iter::once;

use super::fault::Fault;
use super::grain::Grain;
use super::signal::finite_signal;
use super::{Segment, Signal};
use crate::kernel::model::quantities::Quantities;
use crate::kernel::run::calm::{Peer, Round};
use crate::library::blocks::{or_fail, shows};
use crate::library::parameter::finite;
use crate::prelude::*;

/// Multiplies its `input` by a constant, and sends that on `output` with no delay.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::quantized::{Gain, Segment};
///
/// let mut sim = Simulation::new(Gain::new(-2.0))?;
/// sim.inject(0.0, |input| input.input.send(Segment::new(3.0, 1.0)))?;
/// sim.run()?;
/// assert_eq!(sim.output().output, [Segment::new(-6.0, -2.0)]);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(inputs(input: S), outputs(output: S), phases(Waiting, Sending))]
#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Gain<S: Signal> {
    factor: f64,
    result: S,
    #[cfg_attr(feature = "serde", serde(default))]
    fault: Fault,
    #[cfg_attr(feature = "serde", serde(default))]
    grain: Grain,
}

shows!(Gain<S: Signal> { factor, result });

impl<S: Signal> Gain<S> {
    /// A gain of `factor`.
    pub fn new(factor: f64) -> Self {
        let result = S::from_segment(Segment::default());
        Self { factor, result, fault: Fault::default(), grain: Grain::default() }
    }
}

impl<S: Signal> Atomic for Gain<S> {
    fn init(&mut self, cx: &mut Context<Self>) {
        *self = Self::new(self.factor);
        or_fail(cx, finite("factor", self.factor));
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        if cx.phase_is(GainPhase::Sending) {
            output.output.send(self.result);
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.fault.raise(cx);
        cx.passivate();
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let Some(&signal) = input.input.last() else { return };
        let result = finite_signal("input", signal)
            .and_then(|segment| finite_signal("result", segment * self.factor));
        if let Some(result) = self.fault.check(result) {
            self.result = S::from_segment(result);
            if !S::HAS_SLACK {
                self.grain.note(once(signal.into().value), result.value, cx.now());
            }
            cx.hold_in(GainPhase::Sending, 0.0);
        }
        self.fault.wait(cx, GainPhase::Waiting);
    }

    fn __round(&self) -> Option<Round> {
        self.fault.round()
    }

    fn __peer(&self) -> Option<&dyn Peer> {
        Some(&self.grain)
    }

    fn show_quantities(&self, cx: &Context<Self>, show: &mut Quantities) {
        let result: Segment = self.result.into();
        show.at(cx.now()).sloped("output", result.value, result.slope);
    }
}
