//! Reads a Python value by serde.
//!
//! pythonize would take any object for a `bool` and a string for a list, and cannot read the plain
//! objects that xDEVS models send.

use std::fmt;

use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyBytes, PyDict, PyFloat, PyInt, PyList, PyString, PyTuple};
use serde::de::value::{MapAccessDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeSeed, Error as _, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserializer, forward_to_deserialize_any};

use super::bridge;

/// A value that contains itself would otherwise overflow the stack.
const DEEPEST: usize = 128;

pub(super) struct Value<'py> {
    object: Bound<'py, PyAny>,
    depth: usize,
}

impl<'py> Value<'py> {
    pub(super) fn new(object: &Bound<'py, PyAny>) -> Self {
        Self { object: object.clone(), depth: 0 }
    }

    fn inner(&self, object: Bound<'py, PyAny>) -> Result<Self, Fault> {
        if self.depth == DEEPEST {
            return Err(Fault::TooDeep);
        }
        Ok(Self { object, depth: self.depth + 1 })
    }

    fn helpers(&self) -> PyResult<&Bound<'py, PyModule>> {
        static VALUES: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
        let py = self.object.py();
        Ok(VALUES.get_or_try_init(py, || bridge::module(py, "values").map(Bound::unbind))?.bind(py))
    }

    fn entries(&self, dict: &Bound<'py, PyDict>) -> Result<Entries<'py>, Fault> {
        let pairs = dict.iter().map(|(key, value)| Ok((self.inner(key)?, self.inner(value)?)));
        Ok(Entries { rest: pairs.collect::<Result<Vec<_>, Fault>>()?.into_iter(), current: None })
    }

    fn visit_items<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, Fault> {
        let items = self.object.try_iter()?.map(|item| self.inner(item?));
        let items = items.collect::<Result<Vec<_>, _>>()?;
        SeqDeserializer::new(items.into_iter()).deserialize_any(visitor)
    }

    fn visit_integer<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, Fault> {
        if let Ok(number) = self.object.extract() {
            visitor.visit_u64(number)
        } else if let Ok(number) = self.object.extract() {
            visitor.visit_i64(number)
        } else if let Ok(number) = self.object.extract() {
            visitor.visit_u128(number)
        } else {
            visitor.visit_i128(self.object.extract()?)
        }
    }
}

impl<'de> Deserializer<'de> for Value<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let object = &self.object;
        if object.is_none() {
            visitor.visit_unit()
        } else if let Ok(truth) = object.cast::<PyBool>() {
            visitor.visit_bool(truth.is_true())
        } else if object.is_instance_of::<PyInt>() {
            self.visit_integer(visitor)
        } else if let Ok(number) = object.cast::<PyFloat>() {
            visitor.visit_f64(number.value())
        } else if let Ok(text) = object.cast::<PyString>() {
            visitor.visit_str(&text.to_cow()?)
        } else if let Ok(bytes) = object.cast::<PyBytes>() {
            visitor.visit_bytes(bytes.as_bytes())
        } else if let Ok(dict) = object.cast::<PyDict>() {
            visitor.visit_map(self.entries(dict)?)
        } else if object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>() {
            self.visit_items(visitor)
        } else {
            self.inner(self.helpers()?.call_method1("plain", (object,))?)?.deserialize_any(visitor)
        }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.object.is_exact_instance_of::<PyInt>() {
            return visitor.visit_f64(self.object.extract()?);
        }
        self.deserialize_any(visitor)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.object.is_instance_of::<PyBytes>() {
            return self.visit_items(visitor);
        }
        self.deserialize_any(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.object.is_none() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self.inner(self.object.clone())?)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let dict = self.helpers()?.call_method1("fields", (&self.object, fields))?;
        visitor.visit_map(self.entries(dict.cast().map_err(PyErr::from)?)?)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let variant = self.helpers()?.call_method1("variant", (&self.object, variants))?;
        if let Ok(name) = variant.cast::<PyString>() {
            return visitor.visit_enum(name.to_cow()?.into_deserializer());
        }
        match variant.cast::<PyDict>() {
            Ok(dict) if dict.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(self.entries(dict)?))
            }
            _ => {
                Err(Fault::custom("expected a variant's name, or a dict with that as its one key"))
            }
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 char str string bytes byte_buf unit
        unit_struct tuple tuple_struct map identifier
    }
}

impl IntoDeserializer<'_, Fault> for Value<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

/// The entries of a dict. A fault in a value gets the name of its key.
struct Entries<'py> {
    rest: std::vec::IntoIter<(Value<'py>, Value<'py>)>,
    current: Option<(Bound<'py, PyAny>, Value<'py>)>,
}

impl<'de> MapAccess<'de> for Entries<'_> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Fault> {
        let Some((key, value)) = self.rest.next() else { return Ok(None) };
        self.current = Some((key.object.clone(), value));
        seed.deserialize(key).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Fault> {
        let (key, value) = self.current.take().expect("serde asks for a key before its value");
        seed.deserialize(value).map_err(|fault| match fault {
            Fault::Mismatch(text) => Fault::Mismatch(format!("in `{key}`: {text}")),
            other => other,
        })
    }
}

#[derive(Debug)]
pub(super) enum Fault {
    Mismatch(String),
    TooDeep,
    /// By Ctrl-C, for one, which is no fault of the value.
    Interrupted(PyErr),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mismatch(text) => text.fmt(f),
            Self::TooDeep => write!(f, "it is nested more than {DEEPEST} deep"),
            Self::Interrupted(exception) => exception.fmt(f),
        }
    }
}

impl std::error::Error for Fault {}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::Mismatch(message.to_string())
    }
}

impl From<PyErr> for Fault {
    fn from(exception: PyErr) -> Self {
        Python::attach(|py| {
            if exception.is_instance_of::<PyException>(py) {
                Self::Mismatch(exception.value(py).to_string())
            } else {
                Self::Interrupted(exception)
            }
        })
    }
}
