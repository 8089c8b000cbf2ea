use std::marker::PhantomData;
use std::sync::Arc;

use super::fault::Fault;
use super::grain::Grain;
use super::lookout::Lookout;
use super::signal::{Line, finite_signal, show_signal};
use super::{Operand, Segment, Signal};
use crate::kernel::model::quantities::Quantities;
use crate::kernel::run::calm::{Peer, Round};
use crate::kernel::run::want::Want;
use crate::library::blocks::{Arrivals, Operands, first_time_from, holds_closures, or_fail};
use crate::library::parameter::{at_least_one, positive};
use crate::prelude::*;

/// Any function of one or more signals. Once every operand has come, it answers each `input` on
/// `output` with no delay. A result that is infinite or NaN ends the run with an error, unless
/// more input at the same instant puts it right.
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
    arrivals: Arrivals,
    lookout: Lookout,
    fault: Fault,
    grain: Grain,
    signal: PhantomData<S>,
}

holds_closures!(Function<S: Signal> {
    tolerance, operands, result, #[serde(default)] arrivals, #[serde(default)] lookout,
    #[serde(default)] fault, #[serde(default)] grain
} keeping "number of operands" = |function| function.operands.len());

/// Its argument gives each operand by its number.
type Apply = dyn Fn(&dyn Fn(usize) -> Segment) -> Segment + Send + Sync;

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
    ///
    /// It always sees a feature, such as a window or a bump, across which an operand moves by a
    /// ten-thousandth of the range that it has covered so far, and by a tenth of its quantum if
    /// it is curved. For anything narrower, set [`shortest_feature`](Self::shortest_feature).
    #[doc(alias = "linearized")]
    pub fn linearised<const N: usize>(
        tolerance: f64,
        function: impl Fn([Segment; N]) -> Segment + Send + Sync + 'static,
    ) -> Self {
        Self::of(Some(tolerance), function)
    }

    /// Sees every feature of the function that lasts for `duration` or more, by calling it that
    /// often. The block then stays active for as long as an operand moves, so give the run an end.
    pub fn shortest_feature(mut self, duration: f64) -> Self {
        self.lookout.shortest_feature = Some(duration);
        self
    }
}

impl<S: Signal> Function<S> {
    fn of<const N: usize>(
        tolerance: Option<f64>,
        function: impl Fn([Segment; N]) -> Segment + Send + Sync + 'static,
    ) -> Self {
        Self {
            function: Arc::new(move |operand| function(std::array::from_fn(operand))),
            tolerance,
            operands: Operands::new(N),
            result: Segment::default(),
            arrivals: Arrivals::default(),
            lookout: Lookout::default(),
            fault: Fault::default(),
            grain: Grain::default(),
            signal: PhantomData,
        }
    }

    /// How far the tangent at `now` may be from the function of the true signals. It asks for
    /// slopes, which a formula gives even where it builds its segments by hand.
    fn slack(&self, now: f64) -> f64 {
        let Some(tolerance) = self.tolerance else { return 0.0 };
        let operand = |index| operand(&self.operands, index, now);
        let effect = |moved| {
            let slope = |index| if index == moved { operand(moved).slack } else { 0.0 };
            (self.function)(&|index| Segment::new(operand(index).value, slope(index))).slope.abs()
        };
        let inexact = (0..self.operands.len()).filter(|&index| operand(index).slack > 0.0);
        tolerance + inexact.map(effect).filter(|effect| effect.is_finite()).sum::<f64>()
    }

    fn evaluate(&mut self, cx: &mut Context<Self>) {
        let now = cx.now();
        let result = self.operands.check().and_then(|()| {
            let apply = |_| (self.function)(&|index| operand(&self.operands, index, now));
            self.operands.all().map(apply).map(|result| finite_signal("result", result)).transpose()
        });
        match self.fault.check(result) {
            Some(Some(result)) => {
                self.result = result.within(self.slack(now));
                if !S::HAS_SLACK {
                    self.grain.note(self.operands.values(), result.value, now);
                }
                cx.hold_in(FunctionPhase::Sending, 0.0);
            }
            Some(None) => cx.passivate(),
            None => self.fault.wait(cx, FunctionPhase::Waiting),
        }
    }

    /// Waits for as long as the tangent is known to stay within the tolerance.
    fn look_ahead(&mut self, cx: &mut Context<Self>) {
        let Some(tolerance) = self.tolerance else { return cx.passivate() };
        let tangent = Line { segment: self.result, since: self.lookout.sent_at };
        let error = |time: f64| {
            let exact = (self.function)(&|index| operand(&self.operands, index, time));
            let value = exact.value - tangent.at(time).value;
            // The slope gives away a curve that has left the tangent and is crossing it again.
            let slope = (exact.slope - tangent.segment.slope) * (time - tangent.since) / 2.0;
            let worst = value.abs().max(slope.abs());
            if value.is_nan() || slope.is_nan() { f64::INFINITY } else { worst / tolerance }
        };
        let time = self.lookout.look(&self.operands, error);
        cx.hold_until(FunctionPhase::Waiting, first_time_from(cx, time));
    }
}

/// An operand that has come, at `time`.
fn operand(operands: &Operands<Line>, index: usize, time: f64) -> Segment {
    operands.get(index).map_or_else(Segment::default, |line| line.at(time))
}

impl<S: Signal> Atomic for Function<S> {
    fn init(&mut self, cx: &mut Context<Self>) {
        let check = |name, value: Option<f64>| value.map_or(Ok(()), |value| positive(name, value));
        let checked = at_least_one("operands", self.operands.len())
            .and(check("tolerance", self.tolerance))
            .and(check("shortest_feature", self.lookout.shortest_feature));
        or_fail(cx, checked);
        self.operands.clear();
        self.lookout.forget();
        (self.result, self.arrivals, self.fault, self.grain) = Default::default();
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        if cx.phase_is(FunctionPhase::Sending) {
            output.output.send(S::from_segment(self.result));
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        match cx.phase() {
            FunctionPhase::Sending => {
                self.lookout.note_sent(cx.now());
                self.look_ahead(cx);
            }
            FunctionPhase::Waiting if self.fault.stands() => self.fault.raise(cx),
            FunctionPhase::Waiting if self.lookout.is_looking() => self.look_ahead(cx),
            FunctionPhase::Waiting => {
                self.lookout.note_renewal(cx.now());
                self.evaluate(cx);
            }
        }
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        if self.tolerance.is_some() {
            self.lookout.remember(&self.operands, cx.now());
        }
        or_fail(cx, self.operands.receive(&mut self.arrivals, cx.now(), &input.input));
        self.evaluate(cx);
    }

    /// The old operands no longer matter, and may give no finite result by now.
    fn delta_con(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.delta_ext(cx, input);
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
        let is_sent = self.tolerance.is_some() && cx.phase_is(FunctionPhase::Waiting);
        let age = if is_sent { cx.now() - self.lookout.sent_at } else { 0.0 };
        let output = self.operands.all().map(|_| self.result.after(age));
        show_signal::<S>(show, "output", output);
    }
}
