//! Users' values as RON text.
//!
//! A checkpoint's own format never sees them, and so cannot lose what it lacks: JSON has no NaN, no
//! `Some(())` and no tuple as a key, and positional formats have no untagged enum or skipped field.

use std::cell::Cell;

use serde::de::{self, DeserializeOwned, Visitor};
use serde::{Deserializer, Serialize};

use crate::Cause;

/// The probe's answer to every request.
const NO_DATA: &str = "no data";

/// The text of `value`, which must read back as a `T`. To learn on restoring that it does not
/// would be too late.
pub(super) fn write<T: DeserializeOwned>(
    value: &(impl Serialize + ?Sized),
) -> Result<String, Cause> {
    let text = ron::to_string(value)?;
    match ron::from_str::<T>(&text) {
        Err(error) if !is_read_only_in_place::<T>() => {
            Err(format!("it could not be restored: {}", error.code).into())
        }
        _ => Ok(text),
    }
}

/// Such a type refuses for a reason of its own, whatever the data. There is no spare one to fill,
/// so its text cannot be tried.
fn is_read_only_in_place<T: DeserializeOwned>() -> bool {
    T::deserialize(NameProbe(&Cell::default())).is_err_and(|error| error.to_string() != NO_DATA)
}

pub(super) fn read_into(place: &mut impl DeserializeOwned, text: &str) -> ron::Result<()> {
    let mut deserializer = ron::Deserializer::from_str(text).map_err(|error| error.code)?;
    serde::Deserialize::deserialize_in_place(&mut deserializer, place)?;
    deserializer.end()
}

/// The name under which serde knows `T`, or nothing. Unlike `type_name` it is the same under every
/// compiler and in every module, and `#[serde(rename)]` carries it over a change of name.
pub(super) fn serde_name<T: DeserializeOwned>() -> &'static str {
    let name = Cell::new("");
    drop(T::deserialize(NameProbe(&name)));
    name.get()
}

/// Notes the name that a type asks for, and gives it no data.
struct NameProbe<'a>(&'a Cell<&'static str>);

macro_rules! note_name {
    ($($method:ident($($rest:ty)?))*) => {$(
        fn $method<V: Visitor<'de>>(
            self,
            name: &'static str,
            $(_: $rest,)?
            visitor: V,
        ) -> Result<V::Value, Self::Error> {
            self.0.set(name);
            self.deserialize_any(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for NameProbe<'_> {
    type Error = de::value::Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Self::Error> {
        Err(de::Error::custom(NO_DATA))
    }

    note_name! {
        deserialize_unit_struct()
        deserialize_newtype_struct()
        deserialize_tuple_struct(usize)
        deserialize_struct(&'static [&'static str])
        deserialize_enum(&'static [&'static str])
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option
        unit seq tuple map identifier ignored_any
    }
}
