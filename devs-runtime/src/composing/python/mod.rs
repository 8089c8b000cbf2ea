//! Python models as components, and Rust models as Python modules.
//!
//! [`PythonAdapter`] hosts an xDEVS model, a SimPy model or a plain object. With
//! [`python_module!`](crate::python_module), Python runs a Rust model, alone or within xDEVS.
//!
//! The Rust side declares the ports, and messages cross by serde. No type of pyo3 shows here, so a
//! program needs no dependency on it.

mod adapter;
mod bridge;
mod deserializer;
#[allow(missing_docs, reason = "what is public there serves only the macro")]
mod export;
mod ports;
mod raised;
mod recipe;
mod value;

pub use adapter::PythonAdapter;
pub use ports::{DeserializePorts, SerializePorts};

#[doc(hidden)]
pub mod __private {
    pub use pyo3;

    pub use super::export::class::{Arguments, Class, Module, Parameter, default};
    pub use super::export::held::HoldOnThisThread;
}
