use std::sync::Arc;

use super::Operand;
use crate::kernel::model::quantities::Quantities;
use crate::kernel::run::want::Want;
use crate::library::blocks::{Arrivals, Operands, holds_closures, or_fail};
use crate::library::parameter::at_least_one;
use crate::prelude::*;

/// A memoryless function of one or more operands of type `X`.
///
/// It keeps the latest value of each. Once all have come, it answers every `input` on `output`
/// with no delay.
///
/// ```
/// use devs_runtime::discrete::{Function, Operand};
/// use devs_runtime::prelude::*;
///
/// let mut sim = Simulation::new(Function::new(|[volts, amps]: [f64; 2]| volts * amps))?;
/// sim.inject(0.0, |input| input.input.send(Operand::new(0, 12.0)))?;
/// sim.inject(1.0, |input| input.input.send(Operand::new(1, 0.5)))?;
/// sim.run()?;
/// assert_eq!(sim.output().output, [6.0]);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[doc(alias("FNSS", "memoryless"))]
#[atomic(inputs(input: Operand<X>), outputs(output: Y), phases(Waiting, Sending))]
#[derive(Clone)]
#[must_use]
pub struct Function<X: Clone, Y: Clone> {
    function: Arc<Apply<X, Y>>,
    is_repeat: fn(&X, &X) -> bool,
    operands: Operands<X>,
    arrivals: Arrivals,
}

holds_closures!(Function<X, Y> where X {
    operands, #[serde(default)] arrivals
} keeping "number of operands" = |function| function.operands.len());

type Apply<X, Y> = dyn Fn(&Operands<X>) -> Option<Y> + Send + Sync;

impl<X: Clone, Y: Clone> Function<X, Y> {
    /// A `function` of `N` operands, numbered from zero.
    pub fn new<const N: usize>(function: impl Fn([X; N]) -> Y + Send + Sync + 'static) -> Self {
        Self {
            function: Arc::new(move |operands| operands.to_array(X::clone).map(&function)),
            is_repeat: |_, _| false,
            operands: Operands::new(N),
            arrivals: Arrivals::default(),
        }
    }

    /// Answers only when an operand has changed. That saves events, but a [`Mealy`](super::Mealy)
    /// system behind it takes no step while the operands stay the same.
    pub fn on_change(self) -> Self
    where
        X: PartialEq,
    {
        Self { is_repeat: X::eq, ..self }
    }
}

impl<X: Clone, Y: Clone> Atomic for Function<X, Y> {
    fn init(&mut self, cx: &mut Context<Self>) {
        or_fail(cx, at_least_one("operands", self.operands.len()));
        self.operands.clear();
        self.arrivals = Arrivals::default();
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.output.extend((self.function)(&self.operands));
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let mut has_news = false;
        for Operand { index, value } in &input.input {
            has_news |= self.operands.get(*index).is_none_or(|old| !(self.is_repeat)(old, value));
            self.arrivals.note(&self.operands, *index, cx.now());
            or_fail(cx, self.operands.set(*index, value.clone()));
        }
        if has_news && self.operands.all().is_some() {
            cx.hold_in(FunctionPhase::Sending, 0.0);
        }
    }

    const __WANT: Option<fn(&Self) -> Option<Want>> =
        Some(|block| block.operands.want(&block.arrivals));

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        let received = (0..self.operands.len()).filter_map(|index| self.operands.get(index));
        show.value("operands", received.count());
    }
}
