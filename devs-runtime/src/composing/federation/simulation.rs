use super::copy::{ClonePorts, copy};
use super::cycle::{NOT_OPEN, OUT_OF_RANGE, STILL_OPEN};
use super::protocol::Protocol;
use crate::kernel::model::ports;
use crate::kernel::run::{Run, Status};
use crate::{Driver, Error, Path, Simulate, Simulation};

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
            self.guarded(Status::Open, |sim| sim.state.begin_step(&mut sim.driver, time))?;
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
        self.guarded(Status::BetweenSteps, |sim| sim.state.end_step(&mut sim.driver))
    }

    /// Runs the `exit` hooks. A later [`finish`](Simulation::finish) does not run them again.
    fn exit(&mut self) {
        self.state.exit();
    }
}

fn ensure_open<M: Simulate>(run: &Run<M>) -> Result<(), Error> {
    run.ensure_not_halted()?;
    if matches!(run.status, Status::Open) {
        return Ok(());
    }
    Err(Error::Environment {
        path: Path::of_root::<M>(),
        time: run.step.now,
        cause: NOT_OPEN.into(),
    })
}
