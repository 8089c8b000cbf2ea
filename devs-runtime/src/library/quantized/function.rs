use std::marker::PhantomData;
use std::sync::Arc;

use super::signal::{Line, finite_signal};
use super::{Operand, Segment, Signal};
use crate::library::blocks::{Operands, holds_closures, or_fail, time_after};
use crate::library::parameter::{at_least_one, positive};
use crate::prelude::*;

/// Any function of one or more signals. Once every operand has come, it answers each `input` on
/// `output` with no delay. A result that is infinite or NaN ends the run with an error.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::quantized::{Function, Operand, Segment};
///
/// let mut sim = Simulation::new(Function::linearised(1e-6, |[angle]| -9.81 * angle.sin()))?;
/// sim.inject(0.0, |input| input.input.send(Operand::new(0, Segment::new(0.0, 2.0))))?;
/// sim.run_until(0.0)?;
/// assert_eq!(sim.output().output, [Segment::new(0.0, -19.62)]);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(inputs(input: Operand<S>), outputs(output: S), phases(Waiting, Sending))]
#[derive(Clone)]
#[must_use]
pub struct Function<S: Signal> {
    function: Arc<Apply>,
    tolerance: Option<f64>,
    operands: Operands<Line>,
    result: Segment,
    signal: PhantomData<S>,
}

holds_closures!(Function<S: Signal> {
    tolerance, operands, result
} keeping "number of operands" = |function| function.operands.len());

type Apply = dyn Fn(&Operands<Line>, f64) -> Option<Segment> + Send + Sync;

/// Probing always starts this near. A far first probe could land beyond a hill, and miss it.
const FIRST_HORIZON: f64 = 1e-9;
/// A result that holds for this long holds for ever.
const LONGEST_HORIZON: f64 = 1e30;

impl Function<f64> {
    /// A `function` of `N` plain values, numbered from zero.
    pub fn new<const N: usize>(function: impl Fn([f64; N]) -> f64 + Send + Sync + 'static) -> Self {
        Self::of(None, move |operands| function(operands.map(|operand| operand.value)).into())
    }
}

impl Function<Segment> {
    /// A `function` of `N` [`Segment`]s, numbered from zero.
    ///
    /// A function of straight lines is a curve, so the block sends a new tangent, even without
    /// input, before the last one is `tolerance` off. To find that time it also calls `function`
    /// on values that the operands may never reach.
    #[doc(alias = "linearized")]
    pub fn linearised<const N: usize>(
        tolerance: f64,
        function: impl Fn([Segment; N]) -> Segment + Send + Sync + 'static,
    ) -> Self {
        Self::of(Some(tolerance), function)
    }
}

impl<S: Signal> Function<S> {
    fn of<const N: usize>(
        tolerance: Option<f64>,
        function: impl Fn([Segment; N]) -> Segment + Send + Sync + 'static,
    ) -> Self {
        Self {
            function: Arc::new(move |lines, time| {
                lines.to_array(|line| line.at(time)).map(&function)
            }),
            tolerance,
            operands: Operands::new(N),
            result: Segment::default(),
            signal: PhantomData,
        }
    }

    fn evaluate(&mut self, cx: &mut Context<Self>) {
        if let Some(result) = (self.function)(&self.operands, cx.now())
            && let Some(result) = or_fail(cx, finite_signal("result", result))
        {
            self.result = result;
            cx.hold_in(FunctionPhase::Sending, 0.0);
        }
    }

    /// How long the result stays within the tolerance, to a factor of two. It probes the function,
    /// since an estimate from the curvature would be infinite at a point of inflection.
    fn lifetime(&self, cx: &Context<Self>) -> Option<f64> {
        let now = cx.now();
        let tolerance = self.tolerance?;
        self.operands.all()?.find(|line| line.segment.slope != 0.0)?;
        let holds_for = |time: f64| {
            (self.function)(&self.operands, now + time).is_some_and(|exact| {
                let error = exact - self.result.after(time);
                // The slope gives away a curve that has left the tangent and is crossing it again.
                error.value.abs() <= tolerance && error.slope.abs() * time / 2.0 <= tolerance
            })
        };
        let shortest = (now.abs() * f64::EPSILON).max(f64::MIN_POSITIVE);
        let mut horizon = FIRST_HORIZON.max(shortest);
        while horizon / 2.0 >= shortest && !holds_for(horizon) {
            horizon /= 2.0;
        }
        while horizon < LONGEST_HORIZON && holds_for(2.0 * horizon) {
            horizon *= 2.0;
        }
        // Just before a jump, the horizon may be too short for a time resolution.
        while horizon < LONGEST_HORIZON && time_after(cx, horizon) == now {
            horizon *= 2.0;
        }
        (horizon < LONGEST_HORIZON).then_some(horizon)
    }
}

impl<S: Signal> Atomic for Function<S> {
    fn init(&mut self, cx: &mut Context<Self>) {
        let tolerance = self.tolerance.map_or(Ok(()), |value| positive("tolerance", value));
        or_fail(cx, at_least_one("operands", self.operands.len()).and(tolerance));
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        if cx.phase_is(FunctionPhase::Sending) {
            output.output.send(S::from_segment(self.result));
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        match cx.phase() {
            FunctionPhase::Waiting => self.evaluate(cx),
            FunctionPhase::Sending => {
                let lifetime = self.lifetime(cx);
                cx.hold_in(FunctionPhase::Waiting, lifetime.unwrap_or(f64::INFINITY));
            }
        }
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        or_fail(cx, self.operands.receive(cx.now(), &input.input));
        self.evaluate(cx);
    }

    /// The old operands no longer matter, and may give no finite result by now.
    fn delta_con(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.delta_ext(cx, input);
    }
}
