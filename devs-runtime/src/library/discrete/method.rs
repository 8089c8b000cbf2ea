use crate::Cause;
use crate::kernel::model::quantities::Quantities;
use crate::library::parameter::{Checked, require};

/// How [`Source::ode`](super::Source::ode) and [`Moore::ode`](super::Moore::ode) take one step.
///
/// All are explicit: a stiff equation needs a small step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Forward Euler: one evaluation, and an error in proportion to the step.
    Euler,
    /// Heun's trapezoid rule: two evaluations, and an error in proportion to the step squared.
    Heun,
    /// Classical Runge-Kutta: four evaluations, and an error in proportion to its fourth power.
    RungeKutta4,
}

/// One evaluation of the derivative, at a point reached along the evaluation before it.
struct Stage {
    /// Where in the step, from 0 to 1.
    at: f64,
    weight: f64,
}

impl Method {
    fn stages(self) -> &'static [Stage] {
        match self {
            Self::Euler => &[Stage { at: 0.0, weight: 1.0 }],
            Self::Heun => &[Stage { at: 0.0, weight: 0.5 }, Stage { at: 1.0, weight: 0.5 }],
            Self::RungeKutta4 => &[
                Stage { at: 0.0, weight: 1.0 / 6.0 },
                Stage { at: 0.5, weight: 1.0 / 3.0 },
                Stage { at: 0.5, weight: 1.0 / 3.0 },
                Stage { at: 1.0, weight: 1.0 / 6.0 },
            ],
        }
    }

    /// The state at `time + step`.
    pub(super) fn advance<S: Clone + AsRef<[f64]> + AsMut<[f64]>>(
        self,
        time: f64,
        step: f64,
        state: &S,
        derivative: impl Fn(f64, &S) -> S,
    ) -> Result<S, Cause> {
        let mut next = state.clone();
        let mut previous_slope = None;
        for stage in self.stages() {
            let mut point = state.clone();
            if let Some(slope) = &previous_slope {
                add_scaled(&mut point, stage.at * step, slope);
            }
            let slope = derivative(time + stage.at * step, &point);
            let (given, wanted) = (slope.as_ref().len(), state.as_ref().len());
            if given != wanted {
                let cause =
                    format!("the derivative has {given} values, but the state has {wanted}");
                return Err(cause.into());
            }
            add_scaled(&mut next, stage.weight * step, &slope);
            previous_slope = Some(slope);
        }
        match next.as_ref().iter().enumerate().find(|(_, value)| !value.is_finite()) {
            Some((index, value)) => Err(format!(
                "variable {index} has become {value}: check the derivative, or take a smaller step"
            )
            .into()),
            None => Ok(next),
        }
    }
}

fn add_scaled<S: AsRef<[f64]> + AsMut<[f64]>>(state: &mut S, factor: f64, slope: &S) {
    for (value, slope) in state.as_mut().iter_mut().zip(slope.as_ref()) {
        *value += factor * slope;
    }
}

pub(super) fn check_initial(state: &[f64]) -> Checked {
    require(state.iter().all(|value| value.is_finite()), "initial", "finite", state)
}

pub(super) fn show_variables(state: &impl AsRef<[f64]>, show: &mut Quantities) {
    for (variable, value) in state.as_ref().iter().enumerate() {
        show.value(format!("state[{variable}]"), value);
    }
}
