//! Carries one value to Python, or back.

use std::any::type_name;
use std::fmt;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::deserializer::{Fault, Value};

const LONGEST_QUOTE: usize = 80;

/// `place` is for the error, as in "the port `done`".
pub(super) fn to_python<'py>(
    py: Python<'py>,
    value: &impl Serialize,
    place: fmt::Arguments<'_>,
) -> PyResult<Bound<'py, PyAny>> {
    pythonize::pythonize(py, value)
        .map_err(|fault| PyTypeError::new_err(format!("{place} cannot go to Python: {fault}")))
}

pub(super) fn from_python<T: DeserializeOwned>(
    object: &Bound<'_, PyAny>,
    place: fmt::Arguments<'_>,
) -> PyResult<T> {
    T::deserialize(Value::new(object)).map_err(|fault| {
        if let Fault::Interrupted(exception) = fault {
            return exception;
        }
        let (wanted, got) = (type_name::<T>(), quote(object));
        PyTypeError::new_err(format!("{place} needs `{wanted}`, but got {got}: {fault}"))
    })
}

pub(super) fn quote(object: &Bound<'_, PyAny>) -> String {
    let text = object.repr().map_or_else(|_| "an object".into(), |text| text.to_string());
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}
