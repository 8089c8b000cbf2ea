use crate::Cause;
use crate::composing::copy::{ClonePorts, copy};

pub(super) const OUT_OF_RANGE: &str =
    "a step's time must be finite, and lie between the last step and the next event";
pub(super) const STILL_OPEN: &str = "until `apply_transition`, the time must be the open step's";
pub(super) const NOT_OPEN: &str = "no step is open: call `compute_output` first";

/// Holds an adapter's caller to the order of the protocol.
#[derive(Debug)]
pub(crate) struct Cycle<O> {
    /// The time of the open step, or else of the last one.
    time: f64,
    /// The output of the open step.
    output: Option<O>,
}

impl<O: ClonePorts> Cycle<O> {
    pub(crate) fn starting_at(time: f64) -> Self {
        Self { time, output: None }
    }

    pub(crate) fn next_time(&self, next_event: f64) -> f64 {
        if self.output.is_some() { self.time } else { next_event }
    }

    /// Opens a step, and runs `fire` if it is due. Asked again, it only repeats the output.
    pub(crate) fn open(
        &mut self,
        time: f64,
        next_event: f64,
        fire: impl FnOnce(&mut O) -> Result<(), Cause>,
    ) -> Result<O, Cause> {
        let refuse = |rule| Err(format!("{rule}, but it is {time}").into());
        match &self.output {
            Some(output) if time == self.time => return Ok(copy(output)),
            Some(_) => return refuse(STILL_OPEN),
            None if time.is_finite() && (self.time..=next_event).contains(&time) => {}
            None => return refuse(OUT_OF_RANGE),
        }
        let mut output = O::default();
        if time == next_event {
            fire(&mut output)?;
        }
        self.time = time;
        Ok(copy(self.output.insert(output)))
    }

    pub(crate) fn open_time(&self) -> Result<f64, Cause> {
        self.output.as_ref().map(|_| self.time).ok_or_else(|| NOT_OPEN.into())
    }

    pub(crate) fn close(&mut self) -> Result<(), Cause> {
        self.output.take().map(drop).ok_or_else(|| NOT_OPEN.into())
    }
}
