//! The runner's loop: wait for the next step, take it, and hand its output on.

use std::time::Duration;

use super::pace::Pace;
use super::pacer::Next;
use super::{Ending, RealTime};
use crate::{Cause, Driver, Error, Path, Simulate, Simulation};

impl<M: Simulate, D: Driver<M>> RealTime<'_, M, D> {
    pub(crate) fn run_until_while(
        &mut self,
        end: f64,
        mut proceed: impl FnMut(&Simulation<M, D>) -> bool,
    ) -> Result<Ending, Error> {
        self.check(end)?;
        self.control.enlist();
        let outcome = loop {
            if !proceed(&self.sim) {
                break Ok(Ending::Reached);
            }
            match self.wait_for_step(end) {
                Ok(None) => {}
                Ok(Some(ending)) => break Ok(ending),
                Err(error) => break Err(error),
            }
            if let Err(error) = self.step() {
                break Err(error);
            }
        };
        if matches!(outcome, Ok(Ending::Stopped) | Err(_)) {
            self.pacer.stand_still();
        }
        outcome
    }

    fn check(&self, end: f64) -> Result<(), Error> {
        self.sim.state.ensure_not_halted()?;
        let time = self.sim.now();
        self.pacer.check_speed(Path::of_root::<M>(), time)?;
        if self.inputs.capacity() == 0 {
            let rule = "the capacity for input must be at least 1";
            Err(Error::InvalidSetting { path: Path::of_root::<M>(), time, value: 0.0, rule })
        } else if end.is_nan() || end < time {
            Err(self.sim.state.invalid_time(end, "the end of a run must be now or later"))
        } else {
            Ok(())
        }
    }

    /// Returns `None` when the next step is due.
    fn wait_for_step(&mut self, end: f64) -> Result<Option<Ending>, Error> {
        // When the input or the result came that makes the next step. A time resolution may round
        // its time down, and the step is not late for that.
        let mut known_since = Duration::ZERO;
        loop {
            let reading = self.control.read();
            let pace = self.pacer.flow(reading.now, self.sim.now());
            if self.control.take_stop() {
                self.activities.tend(&mut self.sim.state, pace);
                self.admit_inputs(pace, end)?;
                let time = pace.time_at(reading.now).min(end);
                if self.sim.now() < time && time < self.sim.next_time() {
                    self.sim.reach(time)?;
                }
                return Ok(Some(Ending::Stopped));
            }
            if reading.paused {
                self.control.wait(&reading, None);
                continue;
            }
            let planned = self.sim.next_time();
            let result = self.activities.tend(&mut self.sim.state, pace);
            let input = self.admit_inputs(pace, end)?;
            let next = self.sim.next_time();
            if next < planned {
                known_since = result.into_iter().chain(input).min().unwrap_or_default();
            }
            match pace.next(reading.now, next, end) {
                Next::End => {
                    self.sim.reach(end)?;
                    return self.end_with(Ending::Reached);
                }
                Next::Step(due) => {
                    let judged = self.pacer.judge(next, due.max(known_since), reading.now);
                    return judged.map(|()| None).map_err(|cause| self.failure(cause));
                }
                Next::Wait(None)
                    if next.min(end).is_infinite()
                        && self.inputs.is_spent()
                        && !self.activities.is_busy() =>
                {
                    return self.end_with(Ending::Idle);
                }
                // A sender's closure that parks could have used up a wake-up.
                Next::Wait(_) if input.is_some() => {}
                Next::Wait(due) => self.control.wait(&reading, due),
            }
        }
    }

    /// Injects the input that belongs to the next step, and tells when the first came. Later
    /// input stays queued, so a stream of it neither starves a deadline nor escapes the bound.
    fn admit_inputs(&mut self, pace: Pace, end: f64) -> Result<Option<Duration>, Error> {
        let mut first = None;
        for _ in 0..self.inputs.len() {
            let limit = self.sim.next_time().min(end);
            let Some(input) = self.inputs.take_if(|moment| pace.time_at(moment) <= limit) else {
                break;
            };
            self.sim.inject(pace.time_at(input.moment).max(self.sim.now()), input.fill)?;
            first.get_or_insert(input.moment);
        }
        Ok(first)
    }

    fn step(&mut self) -> Result<(), Error> {
        self.sim.step()?;
        self.pacer.hand_on(self.sim.now(), self.sim.output()).map_err(|cause| self.failure(cause))
    }

    fn end_with(&mut self, ending: Ending) -> Result<Option<Ending>, Error> {
        self.sim.state.check_wants_while(self.activities.is_busy()).map(|()| Some(ending))
    }

    fn failure(&self, cause: Cause) -> Error {
        Error::Environment { path: Path::of_root::<M>(), time: self.sim.now(), cause }
    }
}
