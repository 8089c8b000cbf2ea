use std::marker::PhantomData;

use super::signal::{Line, finite_signal};
use super::{Operand, Segment, Signal};
use crate::library::blocks::{Operands, or_fail};
use crate::library::parameter::{finite, require};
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
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Gain<S: Signal> {
    factor: f64,
    result: S,
}

impl<S: Signal> Gain<S> {
    /// A gain of `factor`.
    pub fn new(factor: f64) -> Self {
        Self { factor, result: S::from_segment(Segment::default()) }
    }
}

impl<S: Signal> Atomic for Gain<S> {
    fn init(&mut self, cx: &mut Context<Self>) {
        or_fail(cx, finite("factor", self.factor));
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.output.send(self.result);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        if let Some(&signal) = input.input.last()
            && let Some(segment) = or_fail(cx, finite_signal("input", signal))
            && let Some(result) = or_fail(cx, finite_signal("result", segment * self.factor))
        {
            self.result = S::from_segment(result);
            cx.hold_in(GainPhase::Sending, 0.0);
        }
    }
}

/// A weighted sum. Once every operand has come, it answers each `input` on `output` with no delay.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::quantized::{Operand, Sum};
///
/// let mut sim = Simulation::new(Sum::new([1.0, -2.0]).offset(100.0))?;
/// sim.inject(0.0, |input| input.input.extend([Operand::new(0, 7.0), Operand::new(1, 3.0)]))?;
/// sim.run()?;
/// assert_eq!(sim.output().output, [101.0]);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(inputs(input: Operand<S>), outputs(output: S), phases(Waiting, Sending))]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Sum<S: Signal> {
    weights: Vec<f64>,
    offset: f64,
    operands: Operands<Line>,
    #[cfg_attr(feature = "serde", serde(skip))]
    signal: PhantomData<S>,
}

impl<S: Signal> Sum<S> {
    /// A sum with one operand for each of the `weights`.
    pub fn new(weights: impl IntoIterator<Item = f64>) -> Self {
        let weights: Vec<f64> = weights.into_iter().collect();
        Self { operands: Operands::new(weights.len()), weights, offset: 0.0, signal: PhantomData }
    }

    /// Adds a constant.
    pub fn offset(self, offset: f64) -> Self {
        Self { offset, ..self }
    }

    fn result(&self, now: f64) -> Option<Segment> {
        let terms = self.operands.all()?.zip(&self.weights);
        Some(terms.fold(self.offset.into(), |sum, (line, &weight)| sum + line.at(now) * weight))
    }
}

impl<S: Signal> Atomic for Sum<S> {
    fn init(&mut self, cx: &mut Context<Self>) {
        let valid = !self.weights.is_empty() && self.weights.iter().all(|w| w.is_finite());
        let weights = require(valid, "weights", "one or more finite numbers", &self.weights);
        or_fail(cx, weights.and(finite("offset", self.offset)));
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        output.output.extend(self.result(cx.now()).map(S::from_segment));
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        or_fail(cx, self.operands.receive(cx.now(), &input.input));
        if let Some(result) = self.result(cx.now()) {
            or_fail(cx, finite_signal("result", result));
            cx.hold_in(SumPhase::Sending, 0.0);
        }
    }
}
