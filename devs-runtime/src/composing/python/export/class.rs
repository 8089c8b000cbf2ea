//! What `python_module!` declares, and the call that makes a simulation of it.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::engine::Engine;
use super::exception::{catch_panic, exception, panicked};
use super::held::Held;
use super::run::Recorded;
use crate::python::raised::in_python;
use crate::python::value::{from_python, to_python};
use crate::python::{DeserializePorts, SerializePorts, bridge};
use crate::{Cause, Settings, Simulate, Simulation};

pub struct Module {
    pub name: &'static str,
    pub doc: &'static str,
    pub classes: &'static [Class],
}

#[derive(Clone, Copy)]
pub struct Class {
    pub name: &'static str,
    pub doc: &'static str,
    pub parameters: &'static [Parameter],
    pub build: fn(&Arguments<'_>) -> PyResult<Held>,
}

pub struct Parameter {
    pub name: &'static str,
    pub default: Option<MakeDefault>,
}

type MakeDefault = for<'py> fn(Python<'py>) -> PyResult<Bound<'py, PyAny>>;

pub fn default<T: Serialize>(py: Python<'_>, value: T) -> PyResult<Bound<'_, PyAny>> {
    to_python(py, &value, format_args!("the default of a parameter"))
}

/// An identifier without the `r#` that Rust may need.
fn bare(name: &str) -> &str {
    name.trim_start_matches("r#")
}

impl Module {
    pub fn fill(&self, module: &Bound<'_, PyModule>) -> PyResult<()> {
        let py = module.py();
        let classes = bridge::module(py, "classes")?;
        classes.call_method1("prepare", (module, self.doc))?;
        for &class in self.classes {
            let (mut names, defaults) = (Vec::new(), PyDict::new(py));
            for parameter in class.parameters {
                names.push(bare(parameter.name));
                if let Some(default) = parameter.default {
                    defaults.set_item(bare(parameter.name), default(py)?)?;
                }
            }
            let declared = (module, class.name, class.doc, names, defaults, Builder(class));
            classes.call_method1("add_class", declared)?;
        }
        classes.call_method1("publish", (module,)).map(drop)
    }

    pub fn register(&self) -> Result<(), Cause> {
        in_python(|py| {
            let module = PyModule::new(py, self.name)?;
            self.fill(&module)?;
            py.import("sys")?.getattr("modules")?.set_item(self.name, module)
        })
    }
}

#[pyclass(frozen)]
struct Builder(Class);

#[pymethods]
impl Builder {
    fn __call__(&self, values: Bound<'_, PyAny>, settings: Bound<'_, PyAny>) -> PyResult<Engine> {
        let py = values.py();
        let settings = from_python::<Chosen>(&settings, format_args!("`settings`"))?.settings();
        let time = settings.start_time;
        let held = catch_panic(|| (self.0.build)(&Arguments { values, settings }))
            .map_err(|message| panicked(py, self.0.name, time, &message))??;
        Ok(Engine::new(held))
    }
}

/// Python's `Settings`.
#[derive(Deserialize)]
struct Chosen {
    start_time: Option<f64>,
    resolution: Option<f64>,
    max_steps_per_instant: Option<u64>,
}

impl Chosen {
    fn settings(self) -> Settings {
        let mut settings = Settings::new();
        settings.start_time = self.start_time.unwrap_or(settings.start_time);
        settings.resolution = self.resolution;
        settings.max_steps_per_instant =
            self.max_steps_per_instant.unwrap_or(settings.max_steps_per_instant);
        settings
    }
}

pub struct Arguments<'py> {
    values: Bound<'py, PyAny>,
    settings: Settings,
}

impl Arguments<'_> {
    pub fn get<T: DeserializeOwned>(&self, name: &str) -> PyResult<T> {
        let name = bare(name);
        from_python(&self.values.get_item(name)?, format_args!("the parameter `{name}`"))
    }

    pub fn start<M>(&self, model: impl FnOnce() -> Result<M, Cause>) -> PyResult<Recorded<M>>
    where
        M: Simulate<Input: DeserializePorts, Output: SerializePorts>,
    {
        let model = model().map_err(|cause| PyValueError::new_err(cause.to_string()))?;
        let started = Simulation::with_settings(model, self.settings.clone());
        started.map(Recorded::new).map_err(|error| exception(self.values.py(), &error))
    }
}
