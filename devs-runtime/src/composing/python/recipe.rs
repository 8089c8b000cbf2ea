use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use serde::Serialize;

use super::bridge;
use super::ports::names;
use super::value::to_python;
use crate::Model;

/// How to make a Python model. It is kept so that each run gets a new one.
pub(super) struct Recipe {
    pub(super) origin: Origin,
    /// The class or function to call.
    pub(super) name: String,
    pub(super) arguments: Vec<Argument>,
}

pub(super) enum Origin {
    Module(String),
    File(PathBuf),
    Source(String),
}

pub(super) struct Argument {
    pub(super) keyword: Option<String>,
    pub(super) value: Box<dyn AnySerialize>,
}

pub(super) trait AnySerialize: Send {
    fn to_python<'py>(&self, py: Python<'py>, callee: &str) -> PyResult<Bound<'py, PyAny>>;
}

impl<T: Serialize + Send> AnySerialize for T {
    fn to_python<'py>(&self, py: Python<'py>, callee: &str) -> PyResult<Bound<'py, PyAny>> {
        to_python(py, self, format_args!("an argument of `{callee}`"))
    }
}

impl Recipe {
    /// Makes the model with the ports of `M`, and returns the `Guest` around it.
    pub(super) fn start<'py, M: Model>(
        &self,
        py: Python<'py>,
        time: f64,
    ) -> PyResult<Bound<'py, PyAny>> {
        let loading = bridge::module(py, "loading")?;
        let module = match &self.origin {
            Origin::Module(name) => loading.call_method1("installed", (name,)),
            Origin::File(file) => loading.call_method1("from_file", (file,)),
            Origin::Source(code) => loading.call_method1("from_source", (code,)),
        }?;
        let factory = loading.call_method1("member", (module, &self.name))?;
        let (arguments, keywords) = (PyList::empty(py), PyDict::new(py));
        for Argument { keyword, value } in &self.arguments {
            let value = value.to_python(py, &self.name)?;
            match keyword {
                Some(keyword) => keywords.set_item(keyword, value)?,
                None => arguments.append(value)?,
            }
        }
        let (inputs, outputs) = (names::<M::Input>(), names::<M::Output>());
        bridge::module(py, "guest")?
            .call_method1("start", (factory, arguments, keywords, inputs, outputs, time))
    }
}
