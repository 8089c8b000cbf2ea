use std::fmt;
use std::ops::Deref;

use super::cycle::Cycle;
use super::protocol::Protocol;
use crate::composing::copy::ClonePorts;
use crate::kernel::model::ports;
use crate::kernel::model::quantities::Quantities;
use crate::{Cause, Model};

/// A simulator that advances by a fixed time step. [`FixedStepAdapter`] makes it a [`Protocol`].
///
/// `#[atomic]` declares its ports. It needs no `impl Atomic`.
///
/// ```
/// use devs_runtime::federation::{Federate, FixedStep, FixedStepAdapter};
/// use devs_runtime::{Cause, prelude::*};
///
/// #[atomic(inputs(flow: f64), outputs(level: f64))]
/// struct Tank {
///     flow: f64,
///     level: f64,
/// }
///
/// impl FixedStep for Tank {
///     fn advance(&mut self, step: f64, input: &TankInput, output: &mut TankOutput) -> Result<(), Cause> {
///         self.flow = *input.flow.last().unwrap_or(&self.flow);
///         self.level += self.flow * step;
///         output.level.send(self.level);
///         Ok(())
///     }
/// }
///
/// let tank = FixedStepAdapter::new(Tank { flow: 0.0, level: 0.0 }, 0.5);
/// let mut sim = Simulation::new(Federate::new(tank))?;
/// sim.inject(1.0, |input| input.flow.send(3.0))?;
/// sim.run_until(2.0)?;
/// assert_eq!(sim.output().level, [3.0]);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
pub trait FixedStep: Model<Input: ClonePorts, Output: ClonePorts> {
    /// Computes one interval of length `step`, and sends the output for its end.
    ///
    /// `input` holds all that came from the interval's start up to, but not at, its end.
    ///
    /// # Errors
    ///
    /// For a cause of the simulator's own, which ends the run.
    fn advance(
        &mut self,
        step: f64,
        input: &Self::Input,
        output: &mut Self::Output,
    ) -> Result<(), Cause>;

    /// Whether it has no more intervals to compute. By default it goes on for ever.
    fn is_finished(&self) -> bool {
        false
    }

    /// Names the numbers worth watching, as they stand after the latest step. By default, none.
    #[expect(unused_variables, reason = "the name is for the reader of the docs")]
    fn show_quantities(&self, show: &mut Quantities) {}
}

/// Runs a [`FixedStep`] by the [`Protocol`], and reads through to it.
///
/// Interval `k` ends at `start + k * step`, so rounding errors do not add up.
pub struct FixedStepAdapter<S: FixedStep> {
    simulator: S,
    step: f64,
    start: f64,
    intervals_done: u64,
    /// The input of the current interval.
    input: S::Input,
    cycle: Cycle<S::Output>,
}

impl<S: FixedStep> FixedStepAdapter<S> {
    /// Adapts `simulator`. Unless `step` is positive and finite, the run does not start.
    pub fn new(simulator: S, step: f64) -> Self {
        let (input, cycle) = (S::Input::default(), Cycle::starting_at(0.0));
        Self { simulator, step, start: 0.0, intervals_done: 0, input, cycle }
    }

    fn next_event(&self) -> f64 {
        if self.simulator.is_finished() {
            return f64::INFINITY;
        }
        self.start + (self.intervals_done + 1) as f64 * self.step
    }

    fn check_step(&self) -> Result<(), Cause> {
        if self.step > 0.0 && self.step.is_finite() {
            return Ok(());
        }
        Err(format!("a fixed step must be positive and finite, but it is {}", self.step).into())
    }
}

impl<S: FixedStep> Protocol for FixedStepAdapter<S> {
    type Input = S::Input;
    type Output = S::Output;
    type Error = Cause;

    fn init(&mut self, time: f64) -> Result<(), Cause> {
        (self.start, self.intervals_done, self.cycle) = (time, 0, Cycle::starting_at(time));
        ports::clear(&mut self.input);
        self.check_step()
    }

    fn next_time(&self) -> f64 {
        self.cycle.next_time(self.next_event())
    }

    fn compute_output(&mut self, time: f64) -> Result<S::Output, Cause> {
        self.check_step()?;
        self.cycle.open(time, self.next_event(), |output| {
            self.simulator.advance(self.step, &self.input, output)?;
            ports::clear(&mut self.input);
            self.intervals_done += 1;
            Ok(())
        })
    }

    fn store_input(&mut self, input: &S::Input) -> Result<(), Cause> {
        self.cycle.open_time()?;
        if !self.simulator.is_finished() {
            input.append_to(&mut self.input);
        }
        Ok(())
    }

    fn apply_transition(&mut self) -> Result<(), Cause> {
        self.cycle.close()
    }

    fn show_quantities(&self, show: &mut Quantities) {
        self.simulator.show_quantities(show);
    }
}

impl<S: FixedStep> Deref for FixedStepAdapter<S> {
    type Target = S;

    fn deref(&self) -> &S {
        &self.simulator
    }
}

impl<S: FixedStep + fmt::Debug> fmt::Debug for FixedStepAdapter<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.simulator.fmt(f)
    }
}
