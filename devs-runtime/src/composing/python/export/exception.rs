//! Errors and panics as Python exceptions.

use pyo3::exceptions::PyException;
use pyo3::prelude::*;

use crate::Error;
use crate::python::bridge;
use crate::python::raised::Raised;
use crate::running::panics;

pub(super) fn exception(py: Python<'_>, error: &Error) -> PyErr {
    let cause = Raised::behind(error).map(|cause| cause.clone_ref(py));
    match cause {
        // Ctrl-C and `sys.exit` within a hosted model must get past `except Exception`.
        Some(cause) if !cause.is_instance_of::<PyException>(py) => cause,
        _ => {
            let raised =
                simulation_error(py, error.path().as_str(), error.time(), error.to_string());
            raised.set_cause(py, cause);
            raised
        }
    }
}

/// The error is the message of the panic. A simulation that it breaks off refuses to go on.
pub(super) fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panics::catch(work, |payload| panics::message(&*payload).into())
}

pub(super) fn panicked(py: Python<'_>, root: &str, time: f64, message: &str) -> PyErr {
    simulation_error(py, root, time, format!("`{root}` at time {time}: a panic: {message}"))
}

fn simulation_error(py: Python<'_>, path: &str, time: f64, text: String) -> PyErr {
    let made = bridge::module(py, "simulation").and_then(|module| {
        let error = module.call_method1("SimulationError", (text,))?;
        error.setattr("path", path)?;
        error.setattr("time", time)?;
        Ok(PyErr::from_value(error))
    });
    made.unwrap_or_else(|failure| failure)
}
