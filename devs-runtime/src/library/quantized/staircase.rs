use super::Segment;
use super::fault::Fault;
use super::signal::{Line, check_integrator, finite_signal, resolvable};
use crate::library::blocks::{or_fail, shows};
use crate::library::parameter::Checked;
use crate::{Context, Model};

/// A first-order integrator: a state that moves in a straight line, and an output that follows it
/// in steps of one quantum.
#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Staircase {
    pub(super) quantum: f64,
    /// How far the state may rise above the output before the output follows.
    pub(super) above: f64,
    /// How far it may fall below.
    pub(super) below: f64,
    /// The output is `origin + level * quantum`, so that it does not drift.
    pub(super) origin: f64,
    pub(super) level: f64,
    pub(super) state: Line,
    /// Where a run starts. The first release did not save it.
    #[cfg_attr(feature = "serde", serde(default))]
    outset: Option<Outset>,
    #[cfg_attr(feature = "serde", serde(default))]
    pub(super) fault: Fault,
}

shows!(Staircase { quantum, above, below, origin, level, state });

#[derive(Clone, Copy)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Outset {
    origin: f64,
    level: f64,
    state: Segment,
}

impl Staircase {
    /// The output starts on the step `level` above `origin`, and follows when the state is `reach`
    /// away.
    pub(super) fn new(quantum: f64, reach: f64, initial: f64, origin: f64, level: f64) -> Self {
        let state = Line { segment: initial.into(), since: 0.0 };
        let outset = Some(Outset { origin, level, state: state.segment });
        let fault = Fault::default();
        Self { quantum, above: reach, below: reach, origin, level, state, outset, fault }
    }

    pub(super) fn start_with(&mut self, derivative: f64) {
        self.state.segment.slope = derivative;
        if let Some(outset) = &mut self.outset {
            outset.state.slope = derivative;
        }
    }

    pub(super) fn start(&mut self, now: f64) -> Checked {
        if let Some(Outset { origin, level, state }) = self.outset {
            (self.origin, self.level, self.state.segment) = (origin, level, state);
        }
        (self.state.since, self.fault) = (now, Fault::default());
        check_integrator(self.quantum, self.state.segment.value, self.state.segment.slope)
    }

    pub(super) fn output(&self) -> f64 {
        self.origin + self.level * self.quantum
    }

    pub(super) fn next_output(&self) -> f64 {
        self.origin + (self.level + self.state.segment.slope.signum()) * self.quantum
    }

    /// The state at which the output will change. With no hysteresis, it must be the very same
    /// number from both sides, or chattering would creep on by rounding errors for ever.
    fn boundary(&self) -> f64 {
        let reach = if self.state.segment.slope > 0.0 { self.above } else { -self.below };
        self.origin + (self.level + reach / self.quantum) * self.quantum
    }

    pub(super) fn climb(&mut self, now: f64) {
        let (Segment { value, slope, .. }, boundary) = (self.state.at(now), self.boundary());
        // A coarse clock fires early or late. To put the state on the boundary even then would
        // change the integral at every step.
        if (value - boundary).abs() <= 4.0 * f64::EPSILON * boundary.abs().max(self.quantum) {
            self.state = Line { segment: Segment::new(boundary, slope), since: now };
        }
        self.level += slope.signum();
    }

    pub(super) fn reset(&mut self, now: f64, value: f64) {
        (self.origin, self.level) = (value, 0.0);
        (self.state.segment.value, self.state.since) = (value, now);
    }

    pub(super) fn receive(&mut self, now: f64, derivatives: &[f64]) {
        if let Some(&slope) = derivatives.last()
            && self.fault.check(finite_signal("derivative", slope)).is_some()
        {
            let segment = Segment::new(self.state.at(now).value, slope);
            self.state = Line { segment, since: now };
        }
    }

    /// Holds the model in `phase` until the output changes.
    pub(super) fn wait<M: Model>(&self, cx: &mut Context<M>, phase: M::Phase) {
        let Segment { value, slope, .. } = self.state.at(cx.now());
        or_fail(cx, resolvable(self.quantum, value));
        if slope == 0.0 {
            cx.passivate_in(phase);
        } else {
            cx.hold_in(phase, ((self.boundary() - value) / slope).max(0.0));
        }
        self.fault.wait(cx, phase);
    }
}
