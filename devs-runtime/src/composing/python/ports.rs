//! A struct of ports as a dict that holds a list of messages for each.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyTuple};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::value::{from_python, quote, to_python};
use crate::federation::ClonePorts;
use crate::kernel::model::ports;
use crate::{Bag, PortVisitor, Ports, VisitPorts};

/// Ports whose messages are `Serialize + Clone + 'static`, to go to Python.
///
/// Use it as a bound. Every such struct of ports implements it.
#[diagnostic::on_unimplemented(
    message = "the messages of `{Self}` cannot go to Python",
    note = "each must be `Serialize + Clone`, and a `Network` needs typed ports: see `with_ports`"
)]
pub trait SerializePorts: ClonePorts + for<'py> VisitPorts<Outbound<'py>> {}

impl<P: ClonePorts + for<'py> VisitPorts<Outbound<'py>>> SerializePorts for P {}

/// Ports whose messages are `DeserializeOwned + Clone + 'static`, to come from Python.
///
/// Use it as a bound. Every such struct of ports implements it.
#[diagnostic::on_unimplemented(
    message = "the messages of `{Self}` cannot come from Python",
    note = "each must be `Deserialize + Clone`, and a `Network` needs typed ports: see `with_ports`"
)]
pub trait DeserializePorts: ClonePorts + for<'py> VisitPorts<Inbound<'py>> {}

impl<P: ClonePorts + for<'py> VisitPorts<Inbound<'py>>> DeserializePorts for P {}

pub(super) fn names<P: Ports>() -> Vec<String> {
    ports::list(&P::default()).into_iter().map(|port| port.name).collect()
}

pub(super) fn to_dict<'py>(
    py: Python<'py>,
    ports: &impl SerializePorts,
) -> PyResult<Bound<'py, PyDict>> {
    let mut outbound = Outbound { dict: PyDict::new(py), outcome: Ok(()) };
    ports.visit(&mut outbound);
    outbound.outcome.map(|()| outbound.dict)
}

/// The Python side has refused the keys that name no port.
pub(super) fn from_dict<P: DeserializePorts>(dict: &Bound<'_, PyAny>) -> PyResult<P> {
    let mut inbound = Inbound { dict: dict.cast::<PyDict>()?.clone(), outcome: Ok(()) };
    let mut ports = P::default();
    ports.visit_mut(&mut inbound);
    inbound.outcome.map(|()| ports)
}

pub struct Outbound<'py> {
    dict: Bound<'py, PyDict>,
    outcome: PyResult<()>,
}

impl Outbound<'_> {
    fn write<T: Serialize>(&self, name: &str, bag: &[T]) -> PyResult<()> {
        let list = PyList::empty(self.dict.py());
        for message in bag {
            list.append(to_python(list.py(), message, format_args!("a message on `{name}`"))?)?;
        }
        self.dict.set_item(name, list)
    }
}

impl<T: Serialize> PortVisitor<T> for Outbound<'_> {
    fn port(&mut self, name: &str, bag: &Bag<T>) {
        if self.outcome.is_ok() {
            self.outcome = self.write(name, bag);
        }
    }
}

pub struct Inbound<'py> {
    dict: Bound<'py, PyDict>,
    outcome: PyResult<()>,
}

impl Inbound<'_> {
    fn read<T: DeserializeOwned>(&self, name: &str, bag: &mut Bag<T>) -> PyResult<()> {
        let Some(messages) = self.dict.get_item(name)? else { return Ok(()) };
        if !(messages.is_instance_of::<PyList>() || messages.is_exact_instance_of::<PyTuple>()) {
            let got = quote(&messages);
            let text = format!("the port `{name}` needs a list of messages, but got {got}");
            return Err(PyTypeError::new_err(text));
        }
        for message in messages.try_iter()? {
            bag.send(from_python(&message?, format_args!("the port `{name}`"))?);
        }
        Ok(())
    }
}

impl<T: DeserializeOwned> PortVisitor<T> for Inbound<'_> {
    fn port_mut(&mut self, name: &str, bag: &mut Bag<T>) {
        if self.outcome.is_ok() {
            self.outcome = self.read(name, bag);
        }
    }
}
