use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::{Clock, or_fail};
use crate::library::parameter::{Checked, finite, non_negative, positive};
use crate::prelude::*;

/// A signal that stays level and then changes at a constant rate, sent at regular times.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::signals::Ramp;
///
/// let mut sim = Simulation::new(Ramp::new(2.0, 10.0, 4.0, 0.5))?;
/// for (time, value) in [(0.0, 2.0), (10.0, 2.0), (10.5, 4.0), (11.0, 6.0)] {
///     assert_eq!((sim.step()?, sim.output().output[0]), (Some(time), value));
/// }
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(outputs(output: f64), phases(Starting, Level, Sloping))]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Ramp {
    initial_value: f64,
    start_time: f64,
    slope: f64,
    clock: Clock,
}

impl Ramp {
    /// `initial_value` until `start_time`, and then `slope` more per unit of time, sent every
    /// `sample_time`.
    pub fn new(initial_value: f64, start_time: f64, slope: f64, sample_time: f64) -> Self {
        Self { initial_value, start_time, slope, clock: Clock::new(sample_time) }
    }

    fn check(&self) -> Checked {
        finite("initial_value", self.initial_value)?;
        non_negative("start_time", self.start_time)?;
        finite("slope", self.slope)?;
        positive("sample_time", self.clock.period())
    }
}

impl Atomic for Ramp {
    fn init(&mut self, cx: &mut Context<Self>) {
        or_fail(cx, self.check());
        self.clock.start_at(cx.now() + self.start_time);
        cx.hold_in(RampPhase::Starting, 0.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.output.send(self.initial_value + self.slope * self.clock.elapsed());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        if cx.phase_is(RampPhase::Starting) && self.start_time > 0.0 {
            self.clock.wait(cx, RampPhase::Level);
        } else {
            self.clock.tick();
            self.clock.wait(cx, RampPhase::Sloping);
        }
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        show.value("output", self.initial_value + self.slope * self.clock.previous().elapsed());
    }
}
