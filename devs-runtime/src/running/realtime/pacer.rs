//! What every loop that follows a clock decides: when a step is due, how late it is, and who hears
//! its output.

use std::time::Duration;

use super::pace::Pace;
use super::{Lateness, MissedDeadline, WhenLate};
use crate::kernel::model::ports;
use crate::{Cause, Error, Path, Ports};

type Handler<'h, O> = Box<dyn FnMut(f64, &O) -> Result<(), Cause> + 'h>;

pub(crate) struct Pacer<'h, O> {
    pub(crate) speed: f64,
    pub(crate) tolerance: Duration,
    pub(crate) when_late: WhenLate,
    pub(crate) handlers: Vec<Handler<'h, O>>,
    pub(crate) lateness: Lateness,
    /// `None` while simulation time stands still.
    pace: Option<Pace>,
    /// The latest simulation time that `lateness` has counted.
    measured: Option<f64>,
}

/// What a loop does next.
pub(crate) enum Next {
    /// The next step has been due since this moment.
    Step(Duration),
    /// The end has come, with no step left before it.
    End,
    /// Nothing is due before this moment, if ever.
    Wait(Option<Duration>),
}

impl<O: Ports> Pacer<'_, O> {
    pub(crate) fn new() -> Self {
        Self {
            speed: 1.0,
            tolerance: Duration::from_millis(10),
            when_late: WhenLate::default(),
            handlers: Vec::new(),
            lateness: Lateness::default(),
            pace: None,
            measured: None,
        }
    }

    pub(crate) fn check_speed(&self, path: Path, time: f64) -> Result<(), Error> {
        if self.speed > 0.0 && self.speed.is_finite() {
            return Ok(());
        }
        let rule = "the speed must be positive and finite";
        Err(Error::InvalidSetting { path, time, value: self.speed, rule })
    }

    /// Lets simulation time flow from `time` at `moment`, unless it flows already.
    pub(crate) fn flow(&mut self, moment: Duration, time: f64) -> Pace {
        *self.pace.get_or_insert(Pace { moment, time, speed: self.speed })
    }

    pub(super) fn stand_still(&mut self) {
        self.pace = None;
    }

    /// Counts the lateness of the step at `time`, which could have begun at `due` and does `now`.
    pub(crate) fn judge(&mut self, time: f64, due: Duration, now: Duration) -> Result<(), Cause> {
        if self.measured.replace(time) == Some(time) {
            return Ok(());
        }
        let (late_by, tolerance) = (now.saturating_sub(due), self.tolerance);
        let missed = late_by > tolerance;
        self.lateness.record(late_by, missed);
        match self.when_late {
            WhenLate::Slip if missed => {
                self.pace = Some(Pace { moment: now, time, speed: self.speed });
            }
            WhenLate::Fail if missed => {
                return Err(Box::new(MissedDeadline { time, late_by, tolerance }));
            }
            _ => {}
        }
        Ok(())
    }

    /// Gives any output to every handler, and returns the first failure.
    pub(crate) fn hand_on(&mut self, time: f64, output: &O) -> Result<(), Cause> {
        if ports::count(output) == 0 {
            return Ok(());
        }
        self.handlers.iter_mut().map(|handler| handler(time, output)).fold(Ok(()), Result::and)
    }
}

impl Pace {
    /// What to do `now`, if the next step is at `next` and the run ends at `end`.
    pub(crate) fn next(self, now: Duration, next: f64, end: f64) -> Next {
        match self.moment_of(next.min(end)) {
            Some(due) if due <= now && next > end => Next::End,
            Some(due) if due <= now => Next::Step(due),
            due => Next::Wait(due),
        }
    }
}
