use super::{Operand, Segment};
use crate::kernel::model::quantities::Quantities;
use crate::kernel::run::calm::Peer;
use crate::library::blocks::{Arrivals, Operands, time_after};
use crate::library::parameter::{Checked, finite, positive, require};
use crate::{Cause, Context, Model};

/// What quantized blocks exchange: `f64` for a signal that is constant between messages, or
/// [`Segment`] for one that is linear. No other type can implement it.
pub trait Signal: Copy + Into<Segment> + Sealed {}

impl Signal for f64 {}
impl Signal for Segment {}

pub trait Sealed: 'static {
    /// Whether it tells how far it may be off. If not, the blocks keep a `Grain`.
    const HAS_SLACK: bool;

    fn from_segment(segment: Segment) -> Self;
}

impl Sealed for f64 {
    const HAS_SLACK: bool = false;

    fn from_segment(segment: Segment) -> Self {
        segment.value
    }
}

impl Sealed for Segment {
    const HAS_SLACK: bool = true;

    fn from_segment(segment: Segment) -> Self {
        segment
    }
}

/// Refuses a signal that is infinite or NaN. `role` says what it is to the block.
pub(super) fn finite_signal(role: &str, signal: impl Signal) -> Result<Segment, Cause> {
    match signal.into() {
        Segment { value, .. } if !value.is_finite() => Err(format!("its {role} is {value}").into()),
        Segment { slope, .. } if !slope.is_finite() => {
            Err(format!("the slope of its {role} is {slope}").into())
        }
        segment => Ok(segment),
    }
}

/// Refuses a `quantum` that rounding would swallow, since the integrator could never move on.
pub(super) fn resolvable(quantum: f64, value: f64) -> Result<(), Cause> {
    if quantum > value.abs() * f64::EPSILON {
        return Ok(());
    }
    Err(format!("a quantum of {quantum:?} is lost in rounding at a value of {value:?}").into())
}

/// Checks the parameters that every integrator has.
pub(super) fn check_integrator(quantum: f64, initial: f64, derivative: f64) -> Checked {
    positive("quantum", quantum)?;
    finite("initial", initial)?;
    let rule = "more than the rounding error of `initial`";
    require(resolvable(quantum, initial).is_ok(), "quantum", rule, quantum)?;
    finite("initial_derivative", derivative)
}

/// When an integrator's state was last made to jump.
#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) enum LastReset {
    /// It runs in another process, or comes from a checkpoint that does not tell.
    #[default]
    Unknown,
    Never,
    At(f64),
}

impl LastReset {
    pub(super) fn may_be(self, now: f64) -> bool {
        matches!(self, Self::Unknown) || matches!(self, Self::At(time) if time == now)
    }
}

impl Peer for LastReset {}

/// A segment, and the time at which it was received.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Line {
    pub(super) segment: Segment,
    pub(super) since: f64,
}

impl Line {
    pub(super) fn at(&self, time: f64) -> Segment {
        self.segment.after(time - self.since)
    }
}

impl Operands<Line> {
    pub(super) fn receive<S: Signal>(
        &mut self,
        arrivals: &mut Arrivals,
        now: f64,
        bag: &[Operand<S>],
    ) -> Result<(), Cause> {
        bag.iter().try_for_each(|operand| {
            arrivals.note(self, operand.index, now);
            self.set(operand.index, Line { segment: operand.value.into(), since: now })
        })
    }

    pub(super) fn values(&self) -> impl Iterator<Item = f64> {
        (0..self.len()).filter_map(|index| self.get(index)).map(|line| line.segment.value)
    }

    /// Refuses any operand that is infinite or NaN.
    pub(super) fn check(&self) -> Result<(), Cause> {
        let mut lines = (0..self.len()).filter_map(|index| self.get(index));
        lines.try_for_each(|line| finite_signal("input", line.segment).map(drop))
    }
}

/// How long `signal`, last known to be below `level`, takes to reach it. It has just changed by
/// `jump`.
pub(super) fn time_to_rise(
    cx: &Context<impl Model>,
    signal: Segment,
    jump: f64,
    level: f64,
) -> Option<f64> {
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

/// Shows a signal of type `S` as of the latest transition, if there is one yet.
pub(super) fn show_signal<S: Signal>(show: &mut Quantities, name: &str, signal: Option<Segment>) {
    let signal: Option<Segment> = signal.map(|signal| S::from_segment(signal).into());
    let slope = signal.map_or(0.0, |signal| signal.slope);
    show.at(show.since).sloped(name, signal.map(|signal| signal.value), slope);
}
