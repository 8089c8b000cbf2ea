//! All that knows of diffsol.

use diffsol::error::{DiffsolError, OdeSolverError};
use diffsol::{
    NalgebraContext, NalgebraLU, NalgebraMat, NalgebraVec, OdeBuilder, OdeEquationsImplicit,
    OdeSolverMethod, OdeSolverProblem, OdeSolverStopReason, Vector,
};

use super::equations::Equations;
use super::leg::{Leg, NODES, Piece};
use super::lookout::{Find, Lookout};

/// A solution that is known for this long is known for ever.
pub(super) const LONGEST_LEG: f64 = 1e30;
const TOO_SHORT: &str = "its steps have become too short for the clock";

pub(super) struct Solution {
    /// Its start satisfies the algebraic equations.
    pub(super) leg: Leg,
    /// The derivatives there, which are zero for algebraic variables.
    pub(super) rates: Vec<f64>,
    /// Why the solver can go no further than the leg.
    pub(super) failure: Option<String>,
    /// The last step has passed over something, and holds only up to there.
    pub(super) find: Option<Find>,
}

/// A leg ends with the step that uses up either.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub(super) steps: usize,
    pub(super) probes: usize,
}

/// Goes on from the start of `leg`. It fails outright only if it cannot start.
pub(super) fn solve(
    equations: &Equations,
    leg: &Leg,
    lookout: &Lookout,
    effort: Effort,
) -> Result<Solution, String> {
    let (origin, start) = (leg.origin, &leg.start);
    if let Some(index) = start.iter().position(|value| !value.is_finite()) {
        return Err(format!("its variable {index} is {}", start[index]));
    }
    equations.evaluate(origin, start, &mut start.clone());
    if let Some((index, value)) = equations.misfit.take() {
        return Err(format!("the derivative of its variable {index} is {value}"));
    }
    let builder = OdeBuilder::<NalgebraMat<f64>>::new()
        .rtol(equations.accuracy.relative)
        .atol((0..start.len()).map(|index| equations.accuracy.tolerance(index, 0.0)))
        .rhs_implicit(
            |state, _, elapsed, to| equations.evaluate(origin + elapsed, state, to),
            |state, _, elapsed, along, to| {
                equations.differentiate(origin + elapsed, state, along, to);
            },
        )
        .init(|_, _, state| state.copy_from_slice(start), start.len());
    let solution = match &equations.mass {
        None => {
            builder.build().and_then(|problem| run(problem, equations, origin, lookout, effort))
        }
        Some(mass) => builder
            .mass(|vector, _, _, weight, sum| mass.multiply(vector, weight, sum))
            .build()
            .and_then(|problem| run(problem, equations, origin, lookout, effort)),
    };
    solution.map_err(|error| {
        format!("the solver found no state that satisfies its algebraic equations: {error}")
    })
}

fn run<E>(
    mut problem: OdeSolverProblem<E>,
    equations: &Equations,
    origin: f64,
    lookout: &Lookout,
    effort: Effort,
) -> Result<Solution, DiffsolError>
where
    E: OdeEquationsImplicit<
            T = f64,
            V = NalgebraVec<f64>,
            M = NalgebraMat<f64>,
            C = NalgebraContext,
        >,
{
    // The first step is a guess that assumes a unit of time, and may be off by many powers of ten.
    let options = &mut problem.ode_options;
    options.min_timestep = f64::MIN_POSITIVE;
    (options.max_error_test_failures, options.max_nonlinear_solver_failures) = (200, 100);
    (options.max_timestep_growth, options.min_timestep_growth) = (Some(10.0), Some(1.2));
    options.min_timestep_shrink = Some(0.2);
    // An input can move the algebraic variables far from where they were.
    let options = &mut problem.ic_options;
    (options.max_linear_solver_setups, options.max_linesearch_iterations) = (200, 60);

    let mut solver = problem.bdf::<NalgebraLU<f64>>()?;
    let mut leg = Leg::new(origin, &solver.state().y.clone_as_vec());
    let rates = solver.state().dy.clone_as_vec();
    let max_step = equations.accuracy.max_step.or(lookout.careful_step(origin));
    let mut needs_stop = true;
    let mut step = || -> Result<Option<Piece>, DiffsolError> {
        let from = solver.state().t;
        if let Some(longest) = max_step.filter(|_| needs_stop) {
            solver.set_stop_time(from + longest)?;
        }
        equations.misfit.set(None);
        needs_stop = matches!(solver.step()?, OdeSolverStopReason::TstopReached);
        let to = solver.state().t;
        let mut values = vec![[0.0; NODES]; rates.len()];
        for node in 0..NODES {
            let time = from + (to - from) * node as f64 / (NODES - 1) as f64;
            let state = solver.interpolate(time.min(to))?.clone_as_vec();
            values.iter_mut().zip(state).for_each(|(column, value)| column[node] = value);
        }
        let is_sound = to > from && values.iter().flatten().all(|value| value.is_finite());
        Ok(is_sound.then(|| Piece::new(from, to, values)))
    };
    let (mut failure, mut find, mut probes) = (None, None, 0);
    while failure.is_none()
        && find.is_none()
        && leg.pieces.len() < effort.steps
        && probes < effort.probes
        && leg.end() - origin < LONGEST_LEG
    {
        match step() {
            Ok(Some(piece)) => {
                if max_step.is_none() {
                    find = lookout.search(equations, origin, &piece, &mut probes);
                }
                leg.pieces.push(piece);
            }
            Ok(None) => failure = Some(explain(equations, TOO_SHORT)),
            Err(error) => failure = Some(explain(equations, &reason(&error))),
        }
    }
    Ok(Solution { leg, rates, failure, find })
}

/// The times in diffsol's own messages count from the start of the leg, and would mislead.
fn reason(error: &DiffsolError) -> String {
    match error {
        DiffsolError::OdeSolverError(OdeSolverError::StepSizeTooSmall { .. }) => TOO_SHORT.into(),
        DiffsolError::OdeSolverError(OdeSolverError::TooManyErrorTestFailures { .. }) => {
            "no step is short enough to meet the tolerance".into()
        }
        DiffsolError::OdeSolverError(OdeSolverError::TooManyNonlinearSolverFailures { .. }) => {
            "Newton's method does not converge".into()
        }
        other => other.to_string(),
    }
}

fn explain(equations: &Equations, reason: &str) -> String {
    let reason = match equations.misfit.get() {
        Some((index, value)) => format!("the derivative of variable {index} becomes {value}"),
        None => reason.to_owned(),
    };
    format!("the solver cannot go on: {reason}")
}

/// The failure of a leg that has used all of its steps, and has not moved the clock.
pub(super) fn standstill(equations: &Equations) -> String {
    explain(equations, TOO_SHORT)
}
