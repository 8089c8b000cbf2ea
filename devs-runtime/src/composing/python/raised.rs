use std::fmt;

use pyo3::prelude::*;

use super::bridge;
use crate::{Cause, Error};

/// A Python exception as the cause of an error. It reads as the traceback.
pub(super) struct Raised {
    /// Made at once, so that showing it needs no interpreter.
    text: String,
    exception: PyErr,
}

impl Raised {
    /// The exception behind `error`, through any hosted simulations.
    pub(super) fn behind(error: &Error) -> Option<&PyErr> {
        let Error::Model { cause, .. } = error else { return None };
        let own = cause.downcast_ref::<Self>().map(|raised| &raised.exception);
        own.or_else(|| Self::behind(cause.downcast_ref()?))
    }
}

/// Runs `work` in the interpreter, and gives an exception the form of a cause.
pub(super) fn in_python<T>(work: impl FnOnce(Python<'_>) -> PyResult<T>) -> Result<T, Cause> {
    bridge::attach(work).map_err(|exception| {
        let explained = Python::attach(|py| {
            let value = exception.clone_ref(py).into_value(py);
            bridge::module(py, "host")?.call_method1("explain", (value,))?.extract()
        });
        let text = explained.unwrap_or_else(|_: PyErr| exception.to_string());
        Raised { text, exception }.into()
    })
}

impl fmt::Display for Raised {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Debug for Raised {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Raised {}
