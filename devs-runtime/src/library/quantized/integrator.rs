use super::staircase::Staircase;
use crate::kernel::model::quantities::Quantities;
use crate::kernel::run::calm::{Peer, Round};
use crate::library::blocks::or_fail;
use crate::prelude::*;

/// Zeigler's quantized integrator. It integrates its `derivative`, and sends the nearest multiple
/// of the quantum on `output`, at the start and whenever that changes.
///
/// It has no hysteresis. If feedback reverses the derivative at the border between two multiples,
/// time stands still and the run ends with [`Error::Illegitimate`](crate::Error::Illegitimate).
/// [`Qss1`](super::Qss1) has no such fault.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::quantized::Integrator;
///
/// let mut sim = Simulation::new(Integrator::new(1.0, 0.0))?;
/// sim.inject(0.0, |input| input.derivative.send(2.0))?;
/// for (time, value) in [(0.0, 0.0), (0.25, 1.0), (0.75, 2.0)] {
///     assert_eq!((sim.step()?, sim.output().output[0]), (Some(time), value));
/// }
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(
    inputs(#[optional] derivative: f64),
    outputs(#[optional] output: f64),
    phases(Integrating, Sending)
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Integrator {
    stairs: Staircase,
}

impl Integrator {
    /// An integrator whose state starts at `initial`.
    pub fn new(quantum: f64, initial: f64) -> Self {
        let level = (initial / quantum + 0.5).floor();
        Self { stairs: Staircase::new(quantum, quantum / 2.0, initial, 0.0, level) }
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

impl Atomic for Integrator {
    fn init(&mut self, cx: &mut Context<Self>) {
        or_fail(cx, self.stairs.start(cx.now()));
        cx.hold_in(IntegratorPhase::Sending, 0.0);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        output.output.extend(self.stairs.message(cx.phase_is(IntegratorPhase::Integrating)));
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.stairs.go_on(cx, IntegratorPhase::Integrating);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.stairs.receive(cx, &input.derivative, IntegratorPhase::Integrating);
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
