use super::signal::finite_signal;
use super::staircase::Staircase;
use crate::kernel::model::quantities::Quantities;
use crate::kernel::run::calm::{Peer, Round};
use crate::library::blocks::or_fail;
use crate::library::parameter::require;
use crate::prelude::*;

/// The first-order quantized-state integrator, with hysteresis.
///
/// It integrates its `derivative`. Its `output`, sent at the start and on each change, is never
/// more than a quantum from the state. A message on `reset` makes both jump to that value.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::quantized::Qss1;
///
/// let mut sim = Simulation::new(Qss1::new(1.0, 5.0).initial_derivative(-2.0))?;
/// for (time, value) in [(0.0, 5.0), (0.5, 4.0), (1.0, 3.0)] {
///     assert_eq!((sim.step()?, sim.output().output[0]), (Some(time), value));
/// }
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(
    inputs(#[optional] derivative: f64, #[optional] reset: f64),
    outputs(#[optional] output: f64),
    phases(Integrating, Sending)
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Qss1 {
    stairs: Staircase,
}

impl Qss1 {
    /// An integrator whose state and output start at `initial`.
    pub fn new(quantum: f64, initial: f64) -> Self {
        Self { stairs: Staircase::new(quantum, quantum, initial, initial, 0.0) }
    }

    /// Steps down when the state is `width` below the output. The default is the widest allowed,
    /// one quantum, which oscillates least for the same error bound.
    pub fn hysteresis(mut self, width: f64) -> Self {
        self.stairs.below = width;
        self
    }

    /// Assumes this `derivative`, and not zero, until another comes.
    pub fn initial_derivative(mut self, derivative: f64) -> Self {
        self.stairs.start_with(derivative);
        self
    }

    /// The state itself, not quantized, at the simulation's time `now`.
    #[must_use]
    pub fn value(&self, now: f64) -> f64 {
        self.stairs.state.at(now).value
    }
}

impl Atomic for Qss1 {
    fn init(&mut self, cx: &mut Context<Self>) {
        let width = self.stairs.below;
        let fits = width > 0.0 && width <= self.stairs.quantum;
        let hysteresis = require(fits, "hysteresis", "positive, and at most the quantum", width);
        or_fail(cx, self.stairs.start(cx.now()).and(hysteresis));
        cx.hold_in(Qss1Phase::Sending, 0.0);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        output.output.extend(self.stairs.message(cx.phase_is(Qss1Phase::Integrating)));
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.stairs.go_on(cx, Qss1Phase::Integrating);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        if let Some(&value) = input.reset.last() {
            or_fail(cx, finite_signal("reset", value));
            self.stairs.reset(cx.now(), value);
            cx.hold_in(Qss1Phase::Sending, 0.0);
        }
        self.stairs.receive(cx, &input.derivative, Qss1Phase::Integrating);
    }

    fn __round(&self) -> Option<Round> {
        self.stairs.fault.round()
    }

    fn __peer(&self) -> Option<&dyn Peer> {
        Some(&self.stairs)
    }

    fn show_quantities(&self, cx: &Context<Self>, show: &mut Quantities) {
        self.stairs.show(cx.now(), show);
    }
}
