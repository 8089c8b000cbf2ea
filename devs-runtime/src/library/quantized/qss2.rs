use super::Segment;
use super::fault::Fault;
use super::signal::{LastReset, Line, check_integrator, finite_signal, resolvable};
use crate::kernel::model::quantities::Quantities;
use crate::kernel::run::calm::{Peer, Round};
use crate::library::blocks::{or_fail, shows};
use crate::prelude::*;

/// The second-order quantized-state integrator.
///
/// It integrates its `derivative` into a parabola, and sends a tangent on `output`: at the start,
/// and whenever the last tangent is a quantum off. A hundredth of the quantum takes ten times the
/// steps, where [`Qss1`](super::Qss1) takes a hundred times. A message on `reset` makes the state
/// jump to that value.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::quantized::{Qss2, Segment};
///
/// // The integral of 2t is t², which is a quantum off its tangent after each unit of time.
/// let mut sim = Simulation::new(Qss2::new(1.0, 0.0))?;
/// sim.inject(0.0, |input| input.derivative.send(Segment::new(0.0, 2.0)))?;
/// sim.run_until(3.0)?;
/// assert_eq!(sim.output().output, [Segment::new(9.0, 6.0)]);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(
    inputs(#[optional] derivative: Segment, #[optional] reset: f64),
    outputs(#[optional] output: Segment),
    phases(Integrating, Sending)
)]
#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Qss2 {
    quantum: f64,
    /// The state at `derivative.since`.
    state: f64,
    derivative: Line,
    output: Line,
    /// The state and its derivative at the start of a run. The first release did not save them.
    #[cfg_attr(feature = "serde", serde(default))]
    outset: Option<Segment>,
    #[cfg_attr(feature = "serde", serde(default))]
    fault: Fault,
    #[cfg_attr(feature = "serde", serde(default))]
    last_reset: LastReset,
}

shows!(Qss2 { quantum, state, derivative, output });

impl Qss2 {
    /// An integrator whose state starts at `initial`.
    pub fn new(quantum: f64, initial: f64) -> Self {
        Self {
            quantum,
            state: initial,
            derivative: Line::default(),
            output: Line::default(),
            outset: Some(initial.into()),
            fault: Fault::default(),
            last_reset: LastReset::Unknown,
        }
    }

    /// Assumes this constant `derivative`, and not zero, until another comes.
    pub fn initial_derivative(mut self, derivative: f64) -> Self {
        self.derivative.segment = derivative.into();
        self.outset = self.outset.map(|outset| Segment::new(outset.value, derivative));
        self
    }

    /// The state itself, not quantized, at the simulation's time `now`.
    #[must_use]
    pub fn value(&self, now: f64) -> f64 {
        let elapsed = now - self.derivative.since;
        self.state + self.derivative.segment.after(elapsed / 2.0).value * elapsed
    }

    fn tangent(&self, now: f64) -> Segment {
        Segment::new(self.value(now), self.derivative.at(now).value)
    }

    fn catch_up(&mut self, now: f64) {
        self.state = self.value(now);
        self.derivative = Line { segment: self.derivative.at(now), since: now };
    }

    fn schedule(&self, cx: &mut Context<Self>) {
        or_fail(cx, resolvable(self.quantum, self.state));
        let error = self.tangent(cx.now()) - self.output.at(cx.now());
        let curvature = self.derivative.segment.slope;
        let up = time_to_cover(self.quantum - error.value, error.slope, curvature);
        let down = time_to_cover(self.quantum + error.value, -error.slope, -curvature);
        cx.hold_in(Qss2Phase::Integrating, up.min(down));
        self.fault.wait(cx, Qss2Phase::Integrating);
    }
}

/// When `speed * t + acceleration * t² / 2` first reaches `distance`; infinite if it never does.
fn time_to_cover(distance: f64, speed: f64, acceleration: f64) -> f64 {
    if distance <= 0.0 {
        return 0.0;
    }
    let discriminant = speed * speed + 2.0 * acceleration * distance;
    // Each form of the root is the one that subtracts no near-equal numbers.
    if speed > 0.0 && discriminant >= 0.0 {
        2.0 * distance / (speed + discriminant.sqrt())
    } else if acceleration > 0.0 {
        // A discriminant that has underflowed to zero would stop time.
        let piecewise = || speed.hypot(acceleration.sqrt() * (2.0 * distance).sqrt());
        let root = if discriminant.is_normal() { discriminant.sqrt() } else { piecewise() };
        (root - speed) / acceleration
    } else {
        f64::INFINITY
    }
}

impl Atomic for Qss2 {
    fn init(&mut self, cx: &mut Context<Self>) {
        if let Some(outset) = self.outset {
            (self.state, self.derivative.segment) = (outset.value, outset.slope.into());
        }
        (self.output, self.fault) = Default::default();
        self.last_reset = LastReset::Never;
        or_fail(cx, check_integrator(self.quantum, self.state, self.derivative.segment.value));
        self.derivative.since = cx.now();
        cx.hold_in(Qss2Phase::Sending, 0.0);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        let tangent = self.tangent(cx.now());
        match cx.phase() {
            // The first value, and a reset, correct nothing.
            Qss2Phase::Sending => output.output.send(tangent),
            Qss2Phase::Integrating if self.fault.stands() => {}
            Qss2Phase::Integrating => output.output.send(tangent.within(self.quantum)),
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        if cx.phase_is(Qss2Phase::Integrating) {
            self.fault.raise(cx);
        }
        self.output = Line { segment: self.tangent(cx.now()), since: cx.now() };
        self.catch_up(cx.now());
        self.schedule(cx);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.catch_up(cx.now());
        if let Some(&derivative) = input.derivative.last()
            && let Some(derivative) = self.fault.check(finite_signal("derivative", derivative))
        {
            self.derivative.segment = derivative;
        }
        if let Some(&value) = input.reset.last() {
            or_fail(cx, finite_signal("reset", value));
            (self.state, self.last_reset) = (value, LastReset::At(cx.now()));
            cx.hold_in(Qss2Phase::Sending, 0.0);
        } else if cx.phase_is(Qss2Phase::Integrating) {
            self.schedule(cx);
        }
    }

    fn __round(&self) -> Option<Round> {
        self.fault.round()
    }

    fn __peer(&self) -> Option<&dyn Peer> {
        Some(&self.last_reset)
    }

    fn show_quantities(&self, cx: &Context<Self>, show: &mut Quantities) {
        let (state, derivative) = (self.tangent(cx.now()), self.derivative.segment);
        show.at(cx.now()).accelerating("value", state.value, state.slope, derivative.slope);
    }
}
