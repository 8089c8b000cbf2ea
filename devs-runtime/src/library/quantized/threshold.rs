use std::marker::PhantomData;

use super::signal::{Line, finite_signal};
use super::{Segment, Signal};
use crate::library::blocks::{or_fail, time_after};
use crate::library::parameter::{Checked, finite, require};
use crate::prelude::*;

/// Sends on `rising` when its `input` reaches a level from below, and on `falling` when it does
/// from above. The two alternate.
///
/// A [`Segment`] is followed to the instant at which it crosses. The first input tells the block
/// on which side it starts; from the level itself, it crosses in the direction in which it leaves.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::quantized::{Segment, Threshold};
///
/// let mut sim = Simulation::new(Threshold::new(0.0))?;
/// sim.inject(1.0, |input| input.input.send(Segment::new(10.0, -4.0)))?;
/// sim.run()?;
/// assert_eq!((sim.now(), sim.output().falling.len()), (3.5, 1));
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[doc(alias("crossing", "relay"))]
#[atomic(inputs(input: S), outputs(rising: (), falling: ()), phases(Unknown, Between, Below, Above))]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Threshold<S: Signal> {
    lower: f64,
    upper: f64,
    latest: Line,
    rises_next: bool,
    #[cfg_attr(feature = "serde", serde(skip))]
    signal: PhantomData<S>,
}

impl<S: Signal> Threshold<S> {
    /// Reports crossings of `level`.
    pub fn new(level: f64) -> Self {
        Self::with_hysteresis(level, level)
    }

    /// Rises at `upper` and falls at `lower`, as a thermostat does.
    pub fn with_hysteresis(lower: f64, upper: f64) -> Self {
        Self { lower, upper, latest: Line::default(), rises_next: false, signal: PhantomData }
    }

    fn check(&self) -> Checked {
        finite("level", self.lower)?;
        finite("level", self.upper)?;
        require(self.lower <= self.upper, "lower", "at most `upper`", self.lower)
    }

    /// `jump` is by how much the input has just changed.
    fn schedule(&mut self, cx: &mut Context<Self>, side: ThresholdPhase, jump: f64) {
        let signal = self.latest.segment;
        let rise = (side != ThresholdPhase::Above)
            .then(|| time_to_rise(cx, signal, jump, self.upper))
            .flatten();
        let fall = (side != ThresholdPhase::Below)
            .then(|| time_to_rise(cx, -signal, -jump, -self.lower))
            .flatten();
        let [rise, fall] = [rise, fall].map(|time| time.unwrap_or(f64::INFINITY));
        self.rises_next = rise < fall;
        cx.hold_in(side, rise.min(fall));
    }
}

/// How long `signal`, last known to be below `level`, takes to reach it.
fn time_to_rise(cx: &Context<impl Model>, signal: Segment, jump: f64, level: f64) -> Option<f64> {
    let excess = signal.value - level;
    if signal.slope > 0.0 {
        return Some((-excess / signal.slope).max(0.0));
    }
    let has_crossed = if signal.slope == 0.0 {
        excess > 0.0 || (excess == 0.0 && jump > 0.0)
    } else {
        // A signal that has just fallen through may be sent again, too high by a rounding error
        // or by less than a time resolution can tell.
        excess > 4.0 * f64::EPSILON * (level.abs() + (signal.slope * cx.now()).abs())
            && time_after(cx, excess / -signal.slope) > cx.now()
    };
    has_crossed.then_some(0.0)
}

impl<S: Signal> Atomic for Threshold<S> {
    fn init(&mut self, cx: &mut Context<Self>) {
        or_fail(cx, self.check());
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        if self.rises_next { output.rising.send(()) } else { output.falling.send(()) }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        let Segment { value, slope } = self.latest.at(cx.now());
        // Rounding must not leave the value short of the level that it has reached.
        let (side, value) = if self.rises_next {
            (ThresholdPhase::Above, value.max(self.upper))
        } else {
            (ThresholdPhase::Below, value.min(self.lower))
        };
        self.latest = Line { segment: Segment::new(value, slope), since: cx.now() };
        self.schedule(cx, side, 0.0);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let Some(&signal) = input.input.last() else { return };
        let Some(segment) = or_fail(cx, finite_signal("input", signal)) else { return };
        let (side, jump) = match cx.phase() {
            ThresholdPhase::Unknown if segment.value > self.upper => (ThresholdPhase::Above, 0.0),
            ThresholdPhase::Unknown if segment.value < self.lower => (ThresholdPhase::Below, 0.0),
            ThresholdPhase::Unknown => (ThresholdPhase::Between, 0.0),
            side => (side, segment.value - self.latest.at(cx.now()).value),
        };
        self.latest = Line { segment, since: cx.now() };
        self.schedule(cx, side, jump);
    }
}
