use std::iter::once;
use std::marker::PhantomData;

use super::fault::Fault;
use super::grain::{Grain, quanta};
use super::signal::{Line, finite_signal, show_signal, time_to_rise};
use super::slate::Slate;
use super::{Segment, Signal};
use crate::kernel::model::quantities::Quantities;
use crate::kernel::run::calm::{Level, Peer, Round};
use crate::library::blocks::{or_fail, shows, wait_for_calm};
use crate::library::parameter::{Checked, finite, require};
use crate::prelude::*;

/// Sends on `rising` when its `input` reaches a level from below, and on `falling` when it does
/// from above. The two alternate.
///
/// A [`Segment`] is followed to the instant at which it crosses. The first input tells the block
/// on which side it starts; from the level itself, it crosses in the direction in which it leaves.
///
/// Of several inputs at one instant only the last counts, so a jump across the level is reported
/// at the end of its instant. A segment that has crossed must get two quanta clear of the level,
/// on either side, before it can cross back. The corrections of a [`Qss2`](super::Qss2) are
/// smaller, so a smooth crossing is reported once. Likewise an `f64` in which a staircase
/// meets other moving signals must come back by twice the sum of the quanta in it, and a staircase
/// that hunts about an equilibrium by three steps.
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
#[atomic(
    inputs(input: S),
    outputs(#[optional] rising: (), #[optional] falling: ()),
    phases(Unknown, Between, Below, Above)
)]
#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Threshold<S: Signal> {
    lower: f64,
    upper: f64,
    latest: Line,
    rises_next: bool,
    #[cfg_attr(feature = "serde", serde(default))]
    past: Past,
    #[cfg_attr(feature = "serde", serde(default))]
    fault: Fault,
    #[cfg_attr(feature = "serde", serde(default))]
    grain: Grain,
    #[cfg_attr(feature = "serde", serde(default))]
    waver: Slate<Waver>,
    #[cfg_attr(feature = "serde", serde(skip))]
    signal: PhantomData<S>,
}

shows!(Threshold<S: Signal> { lower, upper, latest, rises_next });

/// What the input did before the latest message.
#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Past {
    /// Its value as the instant of that message began, or at a crossing since.
    before: Option<f64>,
    /// How far it has been on its present side, if it came there by a crossing.
    farthest: Option<f64>,
    /// It has not yet stood for any time, so its side is still open.
    is_new: bool,
    /// The crossing that is due waits for the end of the instant.
    is_in_doubt: bool,
    #[cfg_attr(feature = "serde", serde(default))]
    crossed_at: f64,
}

/// How far an `f64` input may swing back although the signal that it stands for does not.
#[derive(Clone, Copy, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
enum Waver {
    #[default]
    Unknown,
    By(f64),
    Never,
}

impl<S: Signal> Peer for Threshold<S> {
    fn look_around(&self, place: &[Level<'_>]) {
        self.waver.set(
            quanta(place, &self.grain, self.past.crossed_at)
                .map_or(Waver::Never, |sum| Waver::By(2.0 * sum)),
        );
    }
}

impl<S: Signal> Threshold<S> {
    /// Reports crossings of `level`.
    pub fn new(level: f64) -> Self {
        Self::with_hysteresis(level, level)
    }

    /// Rises at `upper` and falls at `lower`, as a thermostat does.
    pub fn with_hysteresis(lower: f64, upper: f64) -> Self {
        Self {
            lower,
            upper,
            latest: Line::default(),
            rises_next: false,
            past: Past::default(),
            fault: Fault::default(),
            grain: Grain::default(),
            waver: Slate::default(),
            signal: PhantomData,
        }
    }

    fn check(&self) -> Checked {
        finite("level", self.lower)?;
        finite("level", self.upper)?;
        require(self.lower <= self.upper, "lower", "at most `upper`", self.lower)
    }

    /// The levels at which the input falls and rises. The way back is longer while the input has
    /// not been clear of the level, since a mere correction may then put it on the old side.
    fn levels(&self, side: ThresholdPhase) -> (f64, f64) {
        let (lower, upper) = (self.lower, self.upper);
        let Segment { value, slack, .. } = self.latest.segment;
        let margin = 2.0 * slack;
        match (side, self.past.farthest) {
            (ThresholdPhase::Above, Some(peak)) if peak.max(value) <= lower + margin => {
                (lower.min(upper - margin), upper)
            }
            (ThresholdPhase::Below, Some(dip)) if dip.min(value) >= upper - margin => {
                (lower, upper.max(lower + margin))
            }
            _ => (lower, upper),
        }
    }

    /// How far an `f64` has come back, if it has jumped across the level that it crossed before.
    fn swing(&self) -> Option<f64> {
        let farthest = self.past.farthest.filter(|_| !S::HAS_SLACK && self.past.is_in_doubt)?;
        Some((farthest - self.latest.segment.value).abs())
    }

    fn only_wavers(&self) -> bool {
        self.swing()
            .is_some_and(|swing| matches!(self.waver.get(), Waver::By(most) if swing < most))
    }

    /// Takes the latest input as real, now that it has stood for some time.
    fn remember(&mut self, side: ThresholdPhase, now: f64) {
        let (start, end) = (self.latest.segment.value, self.latest.at(now).value);
        let farther = if side == ThresholdPhase::Above { f64::max } else { f64::min };
        let farthest = self.past.farthest.map(|value| farther(value, farther(start, end)));
        self.past = Past {
            before: Some(end),
            farthest,
            crossed_at: self.past.crossed_at,
            ..Past::default()
        };
    }

    fn schedule(&mut self, cx: &mut Context<Self>, side: ThresholdPhase) {
        let (signal, (lower, upper)) = (self.latest.segment, self.levels(side));
        let jump = self.past.before.map_or(0.0, |before| signal.value - before);
        let rise = (side != ThresholdPhase::Above)
            .then(|| time_to_rise(cx, signal, jump, upper))
            .flatten();
        let fall = (side != ThresholdPhase::Below)
            .then(|| time_to_rise(cx, -signal, -jump, -lower))
            .flatten();
        let [rise, fall] = [rise, fall].map(|time| time.unwrap_or(f64::INFINITY));
        self.rises_next = rise < fall;
        cx.hold_in(side, rise.min(fall));
        self.past.is_in_doubt = cx.deadline() == cx.now();
        if self.past.is_in_doubt {
            wait_for_calm(cx, side);
        }
    }
}

impl<S: Signal> Atomic for Threshold<S> {
    fn init(&mut self, cx: &mut Context<Self>) {
        *self = Self::with_hysteresis(self.lower, self.upper);
        or_fail(cx, self.check());
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        if !self.fault.stands() && !self.only_wavers() {
            if self.rises_next { output.rising.send(()) } else { output.falling.send(()) }
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.fault.raise(cx);
        if self.only_wavers() {
            self.past.is_in_doubt = false;
            return;
        }
        let reached = self.latest.at(cx.now());
        // Rounding must not leave the value short of the level that it has reached.
        let (side, value) = if self.rises_next {
            (ThresholdPhase::Above, reached.value.max(self.upper))
        } else {
            (ThresholdPhase::Below, reached.value.min(self.lower))
        };
        self.latest = Line { segment: Segment { value, ..reached }, since: cx.now() };
        self.past = Past {
            before: Some(value),
            farthest: Some(value),
            crossed_at: cx.now(),
            ..Past::default()
        };
        self.schedule(cx, side);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let Some(&signal) = input.input.last() else { return };
        let Some(segment) = self.fault.check(finite_signal("input", signal)) else {
            return self.fault.wait(cx, cx.phase());
        };
        if !S::HAS_SLACK {
            self.grain.note(once(segment.value), segment.value, cx.now());
        }
        if cx.phase_is(ThresholdPhase::Unknown) {
            self.past.is_new = true;
        } else if cx.now() > self.latest.since {
            self.remember(cx.phase(), cx.now());
        }
        let side = match segment.value {
            _ if !self.past.is_new => cx.phase(),
            value if value > self.upper => ThresholdPhase::Above,
            value if value < self.lower => ThresholdPhase::Below,
            _ => ThresholdPhase::Between,
        };
        self.latest = Line { segment, since: cx.now() };
        self.schedule(cx, side);
    }

    fn __round(&self) -> Option<Round> {
        self.fault.round().or(self.past.is_in_doubt.then_some(Round::Act))
    }

    fn __peer(&self) -> Option<&dyn Peer> {
        (self.swing().is_some() && self.waver.get() != Waver::Never).then_some(self)
    }

    fn show_quantities(&self, cx: &Context<Self>, show: &mut Quantities) {
        let input = (!cx.phase_is(ThresholdPhase::Unknown)).then(|| self.latest.at(cx.now()));
        show_signal::<S>(show, "input", input);
    }

    fn __awaits_calm(&self) -> bool {
        true
    }
}
