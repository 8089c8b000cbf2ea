use std::fmt;
use std::marker::PhantomData;

use super::fault::Fault;
use super::grain::Grain;
use super::signal::{Line, finite_signal, show_signal};
use super::{Operand, Segment, Signal};
use crate::kernel::model::quantities::Quantities;
use crate::kernel::run::calm::{Peer, Round};
use crate::kernel::run::want::Want;
use crate::library::blocks::{Arrivals, Brief, Operands, or_fail};
use crate::library::parameter::{finite, require};
use crate::prelude::*;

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
#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Sum<S: Signal> {
    weights: Vec<f64>,
    offset: f64,
    operands: Operands<Line>,
    #[cfg_attr(feature = "serde", serde(default))]
    arrivals: Arrivals,
    #[cfg_attr(feature = "serde", serde(default))]
    fault: Fault,
    #[cfg_attr(feature = "serde", serde(default))]
    grain: Grain,
    #[cfg_attr(feature = "serde", serde(skip))]
    signal: PhantomData<S>,
}

impl<S: Signal> fmt::Debug for Sum<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sum")
            .field("weights", &Brief(&self.weights))
            .field("offset", &self.offset)
            .field("operands", &self.operands)
            .finish()
    }
}

impl<S: Signal> Sum<S> {
    /// A sum with one operand for each of the `weights`.
    pub fn new(weights: impl IntoIterator<Item = f64>) -> Self {
        let weights: Vec<f64> = weights.into_iter().collect();
        Self {
            operands: Operands::new(weights.len()),
            weights,
            offset: 0.0,
            arrivals: Arrivals::default(),
            fault: Fault::default(),
            grain: Grain::default(),
            signal: PhantomData,
        }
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
        self.operands.clear();
        (self.arrivals, self.fault, self.grain) = Default::default();
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        if cx.phase_is(SumPhase::Sending) {
            output.output.extend(self.result(cx.now()).map(S::from_segment));
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.fault.raise(cx);
        cx.passivate();
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        or_fail(cx, self.operands.receive(&mut self.arrivals, cx.now(), &input.input));
        // A finite result has finite operands.
        let result = self.result(cx.now()).map(|result| finite_signal("result", result));
        let checked = match result {
            Some(Ok(result)) => {
                if !S::HAS_SLACK {
                    self.grain.note(self.operands.values(), result.value, cx.now());
                }
                Ok(true)
            }
            Some(Err(cause)) => self.operands.check().and(Err(cause)),
            None => self.operands.check().map(|()| false),
        };
        match self.fault.check(checked) {
            Some(true) => cx.hold_in(SumPhase::Sending, 0.0),
            Some(false) => cx.passivate(),
            None => self.fault.wait(cx, SumPhase::Waiting),
        }
    }

    const __WANT: Option<fn(&Self) -> Option<Want>> =
        Some(|block| block.operands.want(&block.arrivals));

    fn __round(&self) -> Option<Round> {
        self.fault.round()
    }

    fn __peer(&self) -> Option<&dyn Peer> {
        Some(&self.grain)
    }

    fn show_quantities(&self, cx: &Context<Self>, show: &mut Quantities) {
        let output = self.result(cx.now());
        show_signal::<S>(show, "output", output);
    }
}
