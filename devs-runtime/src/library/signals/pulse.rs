use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::{Clock, or_fail};
use crate::library::parameter::{Checked, finite, non_negative, positive, require};
use crate::prelude::*;

/// A square wave between zero and an amplitude. Its edges do not drift.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::signals::Pulse;
///
/// let mut sim = Simulation::new(Pulse::new(10.0, 3.0, 5.0, 5.0))?;
/// for (time, value) in [(0.0, 0.0), (5.0, 10.0), (8.0, 0.0), (10.0, 10.0)] {
///     assert_eq!((sim.step()?, sim.output().output[0]), (Some(time), value));
/// }
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(outputs(output: f64), phases(Starting, Low, High))]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Pulse {
    amplitude: f64,
    width: f64,
    delay: f64,
    /// Ticks at each rising edge.
    clock: Clock,
}

impl Pulse {
    /// Zero for `delay`, and then `amplitude` for the first `width` of each `period`.
    pub fn new(amplitude: f64, width: f64, period: f64, delay: f64) -> Self {
        Self { amplitude, width, delay, clock: Clock::new(period) }
    }

    fn check(&self) -> Checked {
        finite("amplitude", self.amplitude)?;
        positive("width", self.width)?;
        positive("period", self.clock.period())?;
        require(self.width < self.clock.period(), "width", "less than the period", self.width)?;
        non_negative("delay", self.delay)
    }
}

impl Atomic for Pulse {
    fn init(&mut self, cx: &mut Context<Self>) {
        or_fail(cx, self.check());
        self.clock.start_at(cx.now() + self.delay);
        cx.hold_in(PulsePhase::Starting, 0.0);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        output.output.send(if cx.phase_is(PulsePhase::Low) { self.amplitude } else { 0.0 });
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        if cx.phase_is(PulsePhase::Low) {
            cx.hold_in(PulsePhase::High, self.width);
            self.clock.tick();
        } else {
            self.clock.wait(cx, PulsePhase::Low);
        }
    }

    fn show_quantities(&self, cx: &Context<Self>, show: &mut Quantities) {
        show.value("output", if cx.phase_is(PulsePhase::High) { self.amplitude } else { 0.0 });
    }
}
