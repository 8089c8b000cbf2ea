//! The runner's loop: wait for the next step, take it, and hand its output on.

use std::time::Duration;

use super::pace::Pace;
use super::{Ending, MissedDeadline, RealTime, WhenLate};
use crate::kernel::model::ports;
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
            self.pace = None;
        }
        outcome
    }

    fn check(&self, end: f64) -> Result<(), Error> {
        self.sim.state.ensure_not_halted()?;
        let time = self.sim.now();
        let refuse =
            |value, rule| Error::InvalidSetting { path: Path::of_root::<M>(), time, value, rule };
        if !(self.speed > 0.0 && self.speed.is_finite()) {
            Err(refuse(self.speed, "the speed must be positive and finite"))
        } else if self.inputs.capacity() == 0 {
            Err(refuse(0.0, "the capacity for input must be at least 1"))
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
            let start = Pace { moment: reading.now, time: self.sim.now(), speed: self.speed };
            let pace = *self.pace.get_or_insert(start);
            if self.control.take_stop() {
                self.activities.tend(&mut self.sim.state, pace);
                self.admit_inputs(pace, end)?;
                let time = pace.time_at(reading.now).min(end);
                if self.sim.now() < time && time < self.sim.next_time() {
                    self.sim.run_until(time)?;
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
            let target = next.min(end);
            match pace.moment_of(target) {
                Some(due) if due <= reading.now && next > end => {
                    self.sim.run_until(end)?;
                    return Ok(Some(Ending::Reached));
                }
                Some(due) if due <= reading.now => {
                    let late_by = reading.now.saturating_sub(due.max(known_since));
                    return self.judge(next, late_by, reading.now).map(|()| None);
                }
                None if target.is_infinite()
                    && self.inputs.is_spent()
                    && !self.activities.is_busy() =>
                {
                    return Ok(Some(Ending::Idle));
                }
                // A sender's closure that parks could have used up a wake-up.
                _ if input.is_some() => {}
                due => self.control.wait(&reading, due),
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

    fn judge(&mut self, time: f64, late_by: Duration, now: Duration) -> Result<(), Error> {
        if self.measured.replace(time) == Some(time) {
            return Ok(());
        }
        let tolerance = self.tolerance;
        let missed = late_by > tolerance;
        self.lateness.record(late_by, missed);
        match self.when_late {
            WhenLate::Slip if missed => {
                self.pace = Some(Pace { moment: now, time, speed: self.speed });
            }
            WhenLate::Fail if missed => {
                return Err(self.failure(Box::new(MissedDeadline { time, late_by, tolerance })));
            }
            _ => {}
        }
        Ok(())
    }

    fn step(&mut self) -> Result<(), Error> {
        self.sim.step()?;
        if ports::count(self.sim.output()) == 0 {
            return Ok(());
        }
        let mut outcome = Ok(());
        for handler in &mut self.handlers {
            outcome = outcome.and(handler(self.sim.now(), self.sim.output()));
        }
        outcome.map_err(|cause| self.failure(cause))
    }

    fn failure(&self, cause: Cause) -> Error {
        Error::Environment { path: Path::of_root::<M>(), time: self.sim.now(), cause }
    }
}
