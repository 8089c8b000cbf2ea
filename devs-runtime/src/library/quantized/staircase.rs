use super::Segment;
use super::fault::Fault;
use super::signal::{LastReset, Line, check_integrator, finite_signal, resolvable};
use crate::kernel::model::quantities::Quantities;
use crate::kernel::run::calm::Peer;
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
    above: f64,
    /// How far it may fall below.
    pub(super) below: f64,
    /// The output is `origin + level * quantum`, so that it does not drift.
    origin: f64,
    level: f64,
    pub(super) state: Line,
    /// Where a run starts. The first release did not save it.
    #[cfg_attr(feature = "serde", serde(default))]
    outset: Option<Outset>,
    #[cfg_attr(feature = "serde", serde(default))]
    pub(super) fault: Fault,
    /// When the output last changed, if that was by a quantum.
    #[cfg_attr(feature = "serde", serde(default))]
    pub(super) climbed_at: Option<f64>,
    #[cfg_attr(feature = "serde", serde(default))]
    pub(super) last_reset: LastReset,
    /// The sign of the latest step.
    #[cfg_attr(feature = "serde", serde(default))]
    heading: f64,
}

shows!(Staircase { quantum, above, below, origin, level, state });

impl Peer for Staircase {}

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
        let (fault, climbed_at, last_reset) = Default::default();
        Self {
            quantum,
            above: reach,
            below: reach,
            origin,
            level,
            state,
            outset,
            fault,
            climbed_at,
            last_reset,
            heading: 0.0,
        }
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
        (self.state.since, self.fault, self.climbed_at) = (now, Fault::default(), None);
        (self.last_reset, self.heading) = (LastReset::Never, 0.0);
        check_integrator(self.quantum, self.state.segment.value, self.state.segment.slope)
    }

    /// What λ sends: the output as it is, or else the next step.
    pub(super) fn message(&self, is_integrating: bool) -> Option<f64> {
        let step = if is_integrating { self.state.segment.slope.signum() } else { 0.0 };
        let is_silent = is_integrating && self.fault.stands();
        (!is_silent).then_some(self.origin + (self.level + step) * self.quantum)
    }

    /// δint, which takes a step if the model was in the phase `integrating`.
    pub(super) fn go_on<M: Model>(&mut self, cx: &mut Context<M>, integrating: M::Phase) {
        if cx.phase_is(integrating) {
            self.fault.raise(cx);
            self.climb(cx.now());
        }
        self.wait(cx, integrating);
    }

    pub(super) fn show(&self, now: f64, show: &mut Quantities) {
        let state = self.state.at(now);
        show.at(now).sloped("value", state.value, state.slope);
    }

    /// The state at which the output will change. With no hysteresis, it must be the very same
    /// number from both sides, or chattering would creep on by rounding errors for ever.
    fn boundary(&self) -> f64 {
        let reach = if self.state.segment.slope > 0.0 { self.above } else { -self.below };
        self.origin + (self.level + reach / self.quantum) * self.quantum
    }

    fn climb(&mut self, now: f64) {
        let (Segment { value, slope, .. }, boundary) = (self.state.at(now), self.boundary());
        // A coarse clock fires early or late. To put the state on the boundary even then would
        // change the integral at every step.
        if (value - boundary).abs() <= 4.0 * f64::EPSILON * boundary.abs().max(self.quantum) {
            self.state = Line { segment: Segment::new(boundary, slope), since: now };
        }
        self.level += slope.signum();
        (self.climbed_at, self.heading) = (Some(now), slope.signum());
    }

    /// Whether the state heads against its latest step, as after a step over an equilibrium.
    pub(super) fn has_turned(&self) -> bool {
        self.heading * self.state.segment.slope < 0.0
    }

    pub(super) fn reset(&mut self, now: f64, value: f64) {
        (self.origin, self.level, self.climbed_at) = (value, 0.0, None);
        self.last_reset = LastReset::At(now);
        (self.state.segment.value, self.state.since) = (value, now);
    }

    /// δext for the port `derivative`. A value that is about to be sent is sent first.
    pub(super) fn receive<M: Model>(
        &mut self,
        cx: &mut Context<M>,
        derivatives: &[f64],
        integrating: M::Phase,
    ) {
        let now = cx.now();
        if let Some(&slope) = derivatives.last()
            && self.fault.check(finite_signal("derivative", slope)).is_some()
        {
            let segment = Segment::new(self.state.at(now).value, slope);
            self.state = Line { segment, since: now };
        }
        if cx.phase_is(integrating) {
            self.wait(cx, integrating);
        }
    }

    /// Holds the model in `phase` until the output changes.
    fn wait<M: Model>(&self, cx: &mut Context<M>, phase: M::Phase) {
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
