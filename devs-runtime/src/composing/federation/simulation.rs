use super::cycle::{NOT_OPEN, OUT_OF_RANGE, STILL_OPEN};
use super::nested::Nested;
use super::protocol::Protocol;
use super::quantities::each_model;
use crate::composing::copy::{ClonePorts, copy};
use crate::kernel::model::ports;
use crate::kernel::model::quantities::Quantities;
use crate::kernel::run::{Run, Status};
use crate::{Counts, Driver, Error, Path, Simulate, Simulation};

const STILL_OBSERVED: &str =
    "an observed simulation cannot start a second run; `detach` its observer first";

/// A call out of order, or at a bad time, is an error that leaves the run as it was. Any call that
/// runs the model, such as [`step`](Simulation::step), first completes an open step.
impl<M, D> Protocol for Simulation<M, D>
where
    M: Simulate<Input: ClonePorts, Output: ClonePorts>,
    D: Driver<M>,
{
    type Input = M::Input;
    type Output = M::Output;
    type Error = Error;

    /// After [`exit`](Protocol::exit), starts the model again at `time`, as a new simulation with
    /// the same settings would. An observed one refuses, since its observer has seen later times.
    fn init(&mut self, time: f64) -> Result<(), Error> {
        if !self.state.has_exited {
            return Ok(());
        }
        if !self.driver.can_start_again() {
            return Err(refusal(&self.state, STILL_OBSERVED));
        }
        let settings = self.state.settings.clone().start_time(time);
        settings.check().map_err(Error::at_root::<M>)?;
        let run = &mut self.state;
        run.injections.clear();
        ports::clear(&mut run.root.output);
        (run.step.now, run.step.counts, run.step.turn) = (time, Counts::default(), 0);
        (run.settings, run.next_injection) = (settings, f64::INFINITY);
        (run.status, run.has_exited) = (Status::BetweenSteps, false);
        self.guarded(Status::BetweenSteps, |run, _| run.initialise())
    }

    fn next_time(&self) -> f64 {
        Self::next_time(self)
    }

    fn compute_output(&mut self, time: f64) -> Result<M::Output, Error> {
        self.state.ensure_not_halted()?;
        if matches!(self.state.status, Status::Open) {
            if time != self.now() {
                return Err(self.state.invalid_time(time, STILL_OPEN));
            }
        } else if time.is_finite() && (self.now()..=Self::next_time(self)).contains(&time) {
            self.guarded(Status::Open, |run, driver| run.begin_step(driver, time))?;
        } else {
            return Err(self.state.invalid_time(time, OUT_OF_RANGE));
        }
        Ok(copy(self.output()))
    }

    fn store_input(&mut self, input: &M::Input) -> Result<(), Error> {
        ensure_open(&self.state)?;
        if ports::count(input) > 0 {
            let root = &mut self.state.root.component;
            input.append_to(&mut root.input);
            root.activity.note_input();
        }
        Ok(())
    }

    fn apply_transition(&mut self) -> Result<(), Error> {
        ensure_open(&self.state)?;
        self.guarded(Status::BetweenSteps, |run, driver| run.end_step(driver))
    }

    /// Moves the clock on to `time`, but not past an event.
    fn end_at(&mut self, time: f64) {
        let time = time.min(Self::next_time(self));
        if time > self.now() && time.is_finite() {
            self.state.pass_time(time);
        }
    }

    /// Runs the `exit` hooks. A later [`finish`](Simulation::finish) does not run them again.
    fn exit(&mut self) {
        self.state.exit();
    }

    /// Those of every model inside, each with the model's path before its name.
    fn show_quantities(&self, show: &mut Quantities) {
        each_model(&self.state, f64::NEG_INFINITY, &mut |_, guest| show.guests.extend(guest));
    }

    fn __nested(&self) -> Option<&dyn Nested> {
        Some(&self.state)
    }

    fn __nested_mut(&mut self) -> Option<&mut dyn Nested> {
        Some(&mut self.state)
    }
}

fn ensure_open<M: Simulate>(run: &Run<M>) -> Result<(), Error> {
    run.ensure_not_halted()?;
    if matches!(run.status, Status::Open) {
        return Ok(());
    }
    Err(refusal(run, NOT_OPEN))
}

fn refusal<M: Simulate>(run: &Run<M>, cause: &str) -> Error {
    Error::Environment { path: Path::of_root::<M>(), time: run.step.now, cause: cause.into() }
}
