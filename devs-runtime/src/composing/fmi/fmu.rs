use std::path::PathBuf;
use std::{fmt, mem};

use super::binding::Binding;
use super::error::FmuError;
use super::instance::{Changes, Sample, Step};
use super::messages;
use super::ports::{self, FmuPorts};
use super::value::Shape;
use super::worker::{Request, Worker};
use crate::federation::Protocol;
use crate::federation::cycle::Cycle;
use crate::{Cause, Quantities};

/// A co-simulation FMU with the ports of `M`. A [`Federate`](crate::federation::Federate) makes a
/// component of it.
///
/// Communication point `k` lies at `start + k * step`, from `k = 0`. At each, every output port
/// sends its variable's value, which no input of that time has touched yet.
///
/// An input holds until the next on its port. It takes effect at the time at which it comes, if the
/// FMU can vary its step, and else at the first communication point at or after that time.
///
/// Each `init` starts a new instance from the start values.
pub struct Fmu<M: FmuPorts> {
    run: Run,
    cycle: Cycle<M::Output>,
    exit_error: Option<Cause>,
}

#[derive(Clone, Copy)]
pub(super) struct Timing {
    pub(super) step: f64,
    pub(super) step_may_vary: bool,
    pub(super) stop_time: Option<f64>,
}

impl Timing {
    /// Times this close count as one, so that rounding causes neither a tiny step nor a late input.
    fn slack(self, time: f64) -> f64 {
        (self.step * 1e-6).max(time.abs() * 4.0 * f64::EPSILON)
    }
}

/// All that does not depend on the types of the ports.
struct Run {
    file: PathBuf,
    model_name: String,
    timing: Timing,
    inputs: Vec<Binding>,
    worker: Worker,
    /// `None` before `init` and after `exit`.
    progress: Option<Progress>,
}

struct Progress {
    start: f64,
    /// The number of the next communication point, unless the FMU has sent its last output.
    next_point: Option<u64>,
    /// The time of the FMU, and of `sample`.
    reached: f64,
    sample: Sample,
    /// Input that holds from `reached`.
    current: Changes,
    /// Input that holds from the next communication point.
    waiting: Changes,
}

impl<M: FmuPorts> Fmu<M> {
    pub(super) fn new(
        file: PathBuf,
        model_name: String,
        timing: Timing,
        inputs: Vec<Binding>,
        worker: Worker,
    ) -> Self {
        let run = Run { file, model_name, timing, inputs, worker, progress: None };
        Self { run, cycle: Cycle::starting_at(f64::NEG_INFINITY), exit_error: None }
    }

    /// Why the FMU failed to terminate as the latest run ended.
    /// [`finish`](crate::Simulation::finish) cannot fail, so ask this if the FMU saves results then.
    #[must_use]
    pub fn exit_error(&self) -> Option<&Cause> {
        self.exit_error.as_ref()
    }
}

impl Run {
    fn start(&mut self, start: f64) -> Result<(), String> {
        self.progress = None;
        if !start.is_finite() {
            return Err(format!("the start time must be finite, but it is {start}"));
        }
        if let Some(stop) = self.timing.stop_time.filter(|&stop| stop < start) {
            return Err(format!("the stop time {stop} lies before the start time {start}"));
        }
        let sample = self.worker.ask(Request::Start(start))?;
        let (current, waiting) = Default::default();
        self.progress =
            Some(Progress { start, next_point: Some(0), reached: start, sample, current, waiting });
        Ok(())
    }

    fn next_point(&self) -> f64 {
        let Some(Progress { start, next_point: Some(number), .. }) = self.progress else {
            return f64::INFINITY;
        };
        let time = start + number as f64 * self.timing.step;
        match self.timing.stop_time {
            Some(stop) if time > stop + self.timing.slack(stop) => f64::INFINITY,
            Some(stop) => time.min(stop),
            None => time,
        }
    }

    fn progress(&mut self) -> Result<&mut Progress, String> {
        self.progress.as_mut().ok_or_else(|| "it is not running: call `init` first".into())
    }

    fn advance(&mut self, time: f64) -> Result<(), String> {
        let Timing { step, step_may_vary, .. } = self.timing;
        let Progress { reached, current, sample, .. } = self.progress()?;
        if sample.is_last {
            return Ok(());
        }
        if time <= *reached {
            return Err(format!("a step of {step} is too small to advance the time {time}"));
        }
        let from = *reached;
        // The difference of two points is not always the same double.
        let length = if step_may_vary { time - from } else { step };
        let step = Step { changes: mem::take(current), from, length };
        let sample = self.worker.ask(Request::Step(step))?;
        let progress = self.progress()?;
        (progress.reached, progress.sample) = (time, sample);
        Ok(())
    }

    fn reach_next_point(&mut self) -> Result<&Sample, String> {
        if self.progress()?.next_point != Some(0) {
            self.advance(self.next_point())?;
        }
        let Progress { next_point, sample, current, waiting, .. } = self.progress()?;
        *next_point = next_point.filter(|_| !sample.is_last).map(|number| number + 1);
        current.append(waiting);
        Ok(sample)
    }

    fn receive(&mut self, time: f64, mut changes: Changes) -> Result<(), String> {
        let (next_point, slack) = (self.next_point(), self.timing.slack(time));
        let reached = self.progress()?.reached;
        changes.iter().try_for_each(|(&port, data)| self.inputs[port].check(data))?;
        if changes.is_empty() || next_point == f64::INFINITY {
            return Ok(());
        }
        if time > reached + slack {
            if !self.timing.step_may_vary || time >= next_point - slack {
                self.progress()?.waiting.append(&mut changes);
                return Ok(());
            }
            self.advance(time)?;
        }
        self.progress()?.current.append(&mut changes);
        Ok(())
    }

    fn blame(&self, message: String) -> Cause {
        FmuError::new(&self.file, message).into()
    }
}

impl<M: FmuPorts> Protocol for Fmu<M> {
    type Input = M::Input;
    type Output = M::Output;
    type Error = Cause;

    fn init(&mut self, time: f64) -> Result<(), Cause> {
        (self.cycle, self.exit_error) = (Cycle::starting_at(time), None);
        self.run.start(time).map_err(|message| self.run.blame(message))
    }

    fn next_time(&self) -> f64 {
        self.cycle.next_time(self.run.next_point())
    }

    fn compute_output(&mut self, time: f64) -> Result<M::Output, Cause> {
        let run = &mut self.run;
        run.progress().map(drop).map_err(|message| run.blame(message))?;
        self.cycle.open(time, run.next_point(), |output| {
            let sent = run.reach_next_point().map(|sample| ports::fill(output, &sample.outputs));
            sent.map_err(|message| run.blame(message))
        })
    }

    fn store_input(&mut self, input: &M::Input) -> Result<(), Cause> {
        let received = self.run.receive(self.cycle.open_time()?, ports::latest(input).collect());
        received.map_err(|message| self.run.blame(message))
    }

    fn apply_transition(&mut self) -> Result<(), Cause> {
        self.cycle.close()
    }

    /// The outputs that are numbers or bools, as the FMU last computed them.
    fn show_quantities(&self, show: &mut Quantities) {
        let Some(Progress { sample, .. }) = &self.run.progress else { return };
        for (port, data) in ports::list::<M::Output>().into_iter().zip(&sample.outputs) {
            for (index, value) in data.numbers().into_iter().enumerate() {
                let is_scalar = port.message.shape == Shape::Scalar;
                show.value(
                    if is_scalar { port.name.clone() } else { format!("{}[{index}]", port.name) },
                    value,
                );
            }
        }
    }

    fn exit(&mut self) {
        self.run.progress = None;
        if let Err(fault) = self.run.worker.ask(Request::Stop) {
            messages::warn(&self.run.model_name, &fault);
            self.exit_error = Some(self.run.blame(fault));
        }
    }
}

/// The model's name and the FMU's time, which is its state in a trace.
impl<M: FmuPorts> fmt::Debug for Fmu<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut state = f.debug_struct(&self.run.model_name);
        if let Some(progress) = &self.run.progress {
            state.field("time", &progress.reached);
        }
        state.finish()
    }
}
