//! Lets Python own any simulation, although it hands objects from thread to thread.

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use send_wrapper::SendWrapper;

use super::run::{Recorded, Run};
use crate::Model;

pub struct Held(Place);

enum Place {
    AnyThread(Box<dyn Run + Send>),
    /// It is empty only while it is dropped.
    OneThread(Option<SendWrapper<Box<dyn Run>>>),
}

impl Held {
    pub(super) fn get(&mut self) -> PyResult<&mut dyn Run> {
        match &mut self.0 {
            Place::AnyThread(run) => Ok(&mut **run),
            Place::OneThread(Some(run)) if run.valid() => Ok(&mut ***run),
            Place::OneThread(_) => Err(PyRuntimeError::new_err(
                "this model is not `Send`, so only the thread that made it can use it",
            )),
        }
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        // No other thread may free it, and the garbage collector runs on any.
        if let Place::OneThread(run) = &mut self.0 {
            std::mem::forget(run.take_if(|run| !run.valid()));
        }
    }
}

impl<M: Model> Recorded<M>
where
    Self: Run + Send + 'static,
{
    pub fn hold(self) -> Held {
        Held(Place::AnyThread(Box::new(self)))
    }
}

/// What `hold` falls back on for a model that is not `Send`, such as a `Network`.
pub trait HoldOnThisThread {
    fn hold(self) -> Held;
}

impl<R: Run + 'static> HoldOnThisThread for R {
    fn hold(self) -> Held {
        Held(Place::OneThread(Some(SendWrapper::new(Box::new(self)))))
    }
}
