//! A simulation that keeps its tables, behind a trait that hides the type of its model.

use std::time::{Duration, Instant};

use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::exception::exception;
use super::quantities::{Columns, Table};
use crate::federation::{ClonePorts, Protocol};
use crate::kernel::model::ports;
use crate::python::ports::{from_dict, names, to_dict};
use crate::python::{DeserializePorts, SerializePorts};
use crate::{Counts, Error, Model, Path, Simulate, Simulation};

/// How long a run goes on before Python may handle Ctrl-C.
const SLICE: Duration = Duration::from_millis(50);
/// Reading the clock costs more than a light step, so up to this many steps share one reading.
const LONGEST_STRIDE: u64 = 64;
const QUICK_STRIDE: Duration = Duration::from_micros(100);

pub struct Recorded<M: Model> {
    sim: Simulation<M>,
    /// The steps in which the root sent something.
    outputs: Vec<(f64, M::Output)>,
    /// `None` if Python has turned it off.
    quantities: Option<Table>,
}

pub struct Progress {
    pub(super) steps: u64,
    pub(super) is_done: bool,
}

/// The methods that run the model take nothing of Python, so that other threads can go on.
pub trait Run {
    fn root(&self) -> Path;
    fn input_ports(&self) -> Vec<String>;
    fn output_ports(&self) -> Vec<String>;
    fn now(&self) -> f64;
    fn next_time(&self) -> f64;
    fn counts(&self) -> Counts;
    fn output<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>>;
    fn outputs<'py>(&self, py: Python<'py>) -> PyResult<Vec<(f64, Bound<'py, PyDict>)>>;
    fn quantities(&self) -> Option<Columns>;
    fn record_quantities(&mut self, is_on: bool);
    fn clear_tables(&mut self);
    fn inject(&mut self, time: f64, messages: &Bound<'_, PyAny>) -> PyResult<()>;
    fn store_input(&mut self, messages: &Bound<'_, PyAny>) -> PyResult<()>;
    /// Runs one slice of at most `most` steps, and none after `until`.
    fn advance(&mut self, until: f64, most: u64) -> Result<Progress, Error>;
    fn init(&mut self, time: f64) -> Result<(), Error>;
    fn open(&mut self, time: f64) -> Result<(), Error>;
    fn apply_transition(&mut self) -> Result<(), Error>;
    fn end_at(&mut self, time: f64);
    fn exit(&mut self);
}

impl<M: Simulate<Input: DeserializePorts, Output: SerializePorts>> Recorded<M> {
    pub(super) fn new(sim: Simulation<M>) -> Self {
        Self { quantities: Some(Table::of(&sim)), sim, outputs: Vec::new() }
    }

    fn unfinished(&mut self) -> Result<&mut Simulation<M>, Error> {
        if self.sim.state.has_exited {
            let cause = "the run has been finished".into();
            return Err(Error::Environment { path: self.root(), time: self.now(), cause });
        }
        Ok(&mut self.sim)
    }

    /// Adds the rows of the latest step to the tables.
    fn record(&mut self) {
        if let Some(table) = &mut self.quantities {
            table.read(&self.sim, self.sim.now());
        }
        if ports::count(self.sim.output()) > 0 {
            let mut output = M::Output::default();
            self.sim.output().append_to(&mut output);
            self.outputs.push((self.sim.now(), output));
        }
    }
}

impl<M: Simulate<Input: DeserializePorts, Output: SerializePorts>> Run for Recorded<M> {
    fn root(&self) -> Path {
        Path::of_root::<M>()
    }

    fn input_ports(&self) -> Vec<String> {
        names::<M::Input>()
    }

    fn output_ports(&self) -> Vec<String> {
        names::<M::Output>()
    }

    fn now(&self) -> f64 {
        self.sim.now()
    }

    fn next_time(&self) -> f64 {
        self.sim.next_time()
    }

    fn counts(&self) -> Counts {
        self.sim.counts()
    }

    fn output<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        to_dict(py, self.sim.output())
    }

    fn outputs<'py>(&self, py: Python<'py>) -> PyResult<Vec<(f64, Bound<'py, PyDict>)>> {
        self.outputs.iter().map(|(time, output)| Ok((*time, to_dict(py, output)?))).collect()
    }

    fn quantities(&self) -> Option<Columns> {
        self.quantities.as_ref().map(|table| table.until(self.now()))
    }

    fn record_quantities(&mut self, is_on: bool) {
        let table = self.quantities.take();
        self.quantities = is_on.then(|| table.unwrap_or_else(|| Table::of(&self.sim)));
    }

    fn clear_tables(&mut self) {
        self.quantities = self.quantities.take().map(|_| Table::of(&self.sim));
        self.outputs = Vec::new();
    }

    fn inject(&mut self, time: f64, messages: &Bound<'_, PyAny>) -> PyResult<()> {
        let input: M::Input = from_dict(messages)?;
        let injected = self.unfinished().and_then(|sim| sim.inject(time, |to| input.append_to(to)));
        injected.map_err(|error| exception(messages.py(), &error))
    }

    fn store_input(&mut self, messages: &Bound<'_, PyAny>) -> PyResult<()> {
        let input = from_dict(messages)?;
        let stored = self.unfinished().and_then(|sim| sim.store_input(&input));
        stored.map_err(|error| exception(messages.py(), &error))
    }

    fn advance(&mut self, until: f64, most: u64) -> Result<Progress, Error> {
        self.unfinished()?;
        let start = Instant::now();
        let (mut steps, mut stride, mut next_reading, mut spent) = (0, 1, 1, Duration::ZERO);
        while steps < most {
            if !(self.sim.next_time() <= until && self.sim.step()?.is_some()) {
                // This checks `until`, and moves the clock there.
                self.sim.run_until(until)?;
                break;
            }
            self.record();
            steps += 1;
            if steps == next_reading {
                let before = std::mem::replace(&mut spent, start.elapsed());
                if spent >= SLICE {
                    return Ok(Progress { steps, is_done: false });
                }
                let is_quick = spent - before < QUICK_STRIDE;
                stride = if is_quick { LONGEST_STRIDE.min(2 * stride) } else { 1 };
                next_reading += stride;
            }
        }
        Ok(Progress { steps, is_done: true })
    }

    fn init(&mut self, time: f64) -> Result<(), Error> {
        let starts_again = self.sim.state.has_exited;
        let outcome = self.sim.init(time);
        if starts_again {
            self.clear_tables();
        }
        outcome
    }

    fn open(&mut self, time: f64) -> Result<(), Error> {
        self.unfinished()?.compute_output(time).map(drop)
    }

    fn apply_transition(&mut self) -> Result<(), Error> {
        self.unfinished()?.apply_transition()?;
        self.record();
        Ok(())
    }

    fn end_at(&mut self, time: f64) {
        self.sim.end_at(time);
    }

    fn exit(&mut self) {
        self.sim.exit();
    }
}
