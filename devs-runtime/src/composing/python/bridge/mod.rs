//! The interpreter, and the part of this feature that is written in Python.

use std::sync::Once;

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{IntoPyDict, PyList};

macro_rules! sources {
    ($($name:literal),*) => { [$(($name, include_str!(concat!($name, ".py")))),*] };
}

const SOURCES: [(&str, &str); 9] = sources![
    "classes",
    "guest",
    "host",
    "loading",
    "simpy_guest",
    "simulation",
    "values",
    "xdevs_component",
    "xdevs_guest"
];

static PACKAGE: PyOnceLock<String> = PyOnceLock::new();

/// Runs `work` in the interpreter of this process, and starts one if there is none.
pub(super) fn attach<T>(work: impl FnOnce(Python<'_>) -> PyResult<T>) -> PyResult<T> {
    static START: Once = Once::new();
    let mut started = Ok(());
    if Python::try_attach(|_| ()).is_none() {
        START.call_once(|| {
            Python::initialize();
            started = Python::attach(|py| module(py, "host")?.call_method0("embed").map(drop));
        });
    }
    started?;
    Python::attach(work)
}

/// One of the modules in this folder.
pub(super) fn module<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyModule>> {
    let package = PACKAGE.get_or_try_init(py, || create_package(py))?;
    py.import(format!("{package}.{name}"))
}

fn create_package(py: Python<'_>) -> PyResult<String> {
    // Each extension module in a process has its own copy, which may be of another release.
    let name = format!("_devs_runtime_{:p}", &PACKAGE);
    let package = PyModule::new(py, &name)?;
    package.setattr("__path__", PyList::empty(py))?;
    package.setattr("SOURCES", SOURCES.into_py_dict(py)?)?;
    py.import("sys")?.getattr("modules")?.set_item(&name, &package)?;
    py.import("builtins")?.call_method1("exec", (include_str!("__init__.py"), package.dict()))?;
    Ok(name)
}
