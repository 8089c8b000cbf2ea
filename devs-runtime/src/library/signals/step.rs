use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::or_fail;
use crate::library::parameter::{Checked, finite, non_negative};
use crate::prelude::*;

/// A signal that changes once.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::signals::Step;
///
/// let mut sim = Simulation::new(Step::new(-1.0, 5.0, 1.0))?;
/// assert_eq!((sim.step()?, sim.output().output[0]), (Some(0.0), -1.0));
/// assert_eq!((sim.step()?, sim.output().output[0]), (Some(5.0), 1.0));
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(outputs(output: f64), phases(After, Starting, Before))]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Step {
    initial_value: f64,
    step_time: f64,
    final_value: f64,
}

impl Step {
    /// `initial_value` until `step_time`, and `final_value` from then on.
    pub fn new(initial_value: f64, step_time: f64, final_value: f64) -> Self {
        Self { initial_value, step_time, final_value }
    }

    fn check(&self) -> Checked {
        finite("initial_value", self.initial_value)?;
        non_negative("step_time", self.step_time)?;
        finite("final_value", self.final_value)
    }
}

impl Atomic for Step {
    fn init(&mut self, cx: &mut Context<Self>) {
        or_fail(cx, self.check());
        cx.hold_in(StepPhase::Starting, 0.0);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        let starting = cx.phase_is(StepPhase::Starting);
        output.output.send(if starting { self.initial_value } else { self.final_value });
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        match cx.phase() {
            StepPhase::Starting => cx.hold_in(StepPhase::Before, self.step_time),
            StepPhase::Before | StepPhase::After => cx.passivate(),
        }
    }

    fn show_quantities(&self, cx: &Context<Self>, show: &mut Quantities) {
        let is_after = cx.phase_is(StepPhase::After);
        show.value("output", if is_after { self.final_value } else { self.initial_value });
    }
}
