use std::sync::Mutex;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString};

use super::exception::{catch_panic, exception, panicked};
use super::held::Held;
use super::run::Run;
use crate::{Counts, Error};

/// The native object behind a `Simulation` of `bridge/simulation.py`.
#[pyclass(frozen)]
pub(super) struct Engine(Mutex<Held>);

impl Engine {
    pub(super) fn new(held: Held) -> Self {
        Self(Mutex::new(held))
    }

    fn guarded<T>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Held) -> PyResult<T>,
    ) -> PyResult<T> {
        // To wait would never end if the caller is a model within this simulation.
        let mut held = self.0.try_lock().map_err(|_| {
            PyRuntimeError::new_err("the simulation is running, and serves one caller at a time")
        })?;
        catch_panic(|| work(&mut held)).or_else(|message| {
            let run = held.get()?;
            Err(panicked(py, run.root().as_str(), run.now(), &message))
        })?
    }

    fn with<T>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut dyn Run) -> PyResult<T>,
    ) -> PyResult<T> {
        self.guarded(py, |held| work(held.get()?))
    }

    /// Lets other Python threads go on during `work`.
    fn detached<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut dyn Run) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        self.guarded(py, |held| {
            py.detach(|| held.get().map(work))?.map_err(|error| exception(py, &error))
        })
    }
}

#[pymethods]
impl Engine {
    fn input_ports(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.with(py, |run| Ok(run.input_ports()))
    }

    fn output_ports(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.with(py, |run| Ok(run.output_ports()))
    }

    fn now(&self, py: Python<'_>) -> PyResult<f64> {
        self.with(py, |run| Ok(run.now()))
    }

    fn next_time(&self, py: Python<'_>) -> PyResult<f64> {
        self.with(py, |run| Ok(run.next_time()))
    }

    fn counts(&self, py: Python<'_>) -> PyResult<[(&'static str, u64); 5]> {
        let Counts { steps, internal, external, confluent, messages, .. } =
            self.with(py, |run| Ok(run.counts()))?;
        Ok([
            ("steps", steps),
            ("internal", internal),
            ("external", external),
            ("confluent", confluent),
            ("messages", messages),
        ])
    }

    fn outputs<'py>(&self, py: Python<'py>) -> PyResult<Vec<(f64, Bound<'py, PyDict>)>> {
        self.with(py, |run| run.outputs(py))
    }

    fn quantities<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let columns = self.with(py, |run| Ok(run.quantities()))?.ok_or_else(|| {
            PyRuntimeError::new_err("`record_quantities(False)` has turned this table off")
        })?;
        let names: Vec<_> = columns.names.iter().map(|name| PyString::new(py, name)).collect();
        let texts = |numbers: Vec<usize>| PyList::new(py, numbers.iter().map(|&it| &names[it]));
        let table = PyDict::new(py);
        table.set_item("time", columns.time)?;
        table.set_item("model", texts(columns.model)?)?;
        table.set_item("quantity", texts(columns.quantity)?)?;
        table.set_item("value", columns.value)?;
        Ok(table)
    }

    fn record_quantities(&self, py: Python<'_>, is_on: bool) -> PyResult<()> {
        self.with(py, |run| {
            run.record_quantities(is_on);
            Ok(())
        })
    }

    fn clear_tables(&self, py: Python<'_>) -> PyResult<()> {
        self.with(py, |run| {
            run.clear_tables();
            Ok(())
        })
    }

    fn inject(&self, time: f64, messages: &Bound<'_, PyAny>) -> PyResult<()> {
        self.with(messages.py(), |run| run.inject(time, messages))
    }

    fn advance(&self, py: Python<'_>, until: f64, most: u64) -> PyResult<u64> {
        let mut steps = 0;
        loop {
            let progress = self.detached(py, |run| run.advance(until, most - steps))?;
            steps += progress.steps;
            if progress.is_done {
                return Ok(steps);
            }
            py.check_signals()?;
        }
    }

    fn init(&self, py: Python<'_>, time: f64) -> PyResult<()> {
        self.detached(py, |run| run.init(time))
    }

    fn compute_output<'py>(&self, py: Python<'py>, time: f64) -> PyResult<Bound<'py, PyDict>> {
        self.detached(py, |run| run.open(time))?;
        self.with(py, |run| run.output(py))
    }

    fn store_input(&self, messages: &Bound<'_, PyAny>) -> PyResult<()> {
        self.with(messages.py(), |run| run.store_input(messages))
    }

    fn apply_transition(&self, py: Python<'_>) -> PyResult<()> {
        self.detached(py, |run| run.apply_transition())
    }

    fn end_at(&self, py: Python<'_>, time: f64) -> PyResult<()> {
        self.with(py, |run| {
            run.end_at(time);
            Ok(())
        })
    }

    fn exit(&self, py: Python<'_>) -> PyResult<()> {
        self.detached(py, |run| {
            run.exit();
            Ok(())
        })
    }
}
