//! A JSON value that is as forgiving as a CSV cell: of `3.0`, of `"NA"`, and of a key's spelling.

use std::collections::BTreeSet;
use std::fmt;

use serde::de::value::{MapAccessDeserializer, SeqDeserializer};
use serde::de::{
    DeserializeOwned, DeserializeSeed, Deserializer, Error as _, IntoDeserializer, MapAccess,
    Visitor,
};
use serde_json::{Error, Map, Value};

use crate::library::events::absent::Absent;
use crate::library::events::names::{missing_word, respelt};

/// From here on, a double may not be the whole number that was written.
const EXACT: f64 = (1_u64 << 53) as f64;

pub(super) fn read<T: DeserializeOwned>(value: &Value) -> Result<T, Error> {
    let absent = &Absent::new(BTreeSet::new());
    let read =
        |favours_wholes| absent.retry(|| T::deserialize(Json { value, absent, favours_wholes }));
    // Inside `flatten` and tagged enums, serde asks for any value and only later for an integer.
    read(false).or_else(|error| read(true).map_err(|_| error))
}

#[derive(Clone, Copy)]
struct Json<'a> {
    value: &'a Value,
    absent: &'a Absent,
    favours_wholes: bool,
}

impl<'a> Json<'a> {
    fn whole(self) -> Option<Value> {
        let float = self.value.as_f64().filter(|_| self.value.is_f64())?;
        (float.fract() == 0.0 && float.abs() < EXACT).then(|| Value::from(float as i64))
    }

    fn entries(self, object: &'a Map<String, Value>, keys: Keys) -> Entries<'a> {
        Entries { object, rest: object.iter(), keys, latest: self }
    }
}

macro_rules! integers {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
            match self.whole() {
                Some(whole) => whole.$method(visitor),
                None => self.value.$method(visitor),
            }
        }
    )*};
}

/// Goes into an array, and leaves all else to serde_json.
macro_rules! plain {
    ($($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: Visitor<'a>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value, Error> {
            match self.value {
                Value::Array(_) => self.deserialize_any(visitor),
                value => value.$method($($argument,)* visitor),
            }
        }
    )*};
}

impl<'a> Deserializer<'a> for Json<'a> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.value {
            Value::Array(items) => {
                let items = items.iter().map(|value| Self { value, ..self });
                SeqDeserializer::new(items).deserialize_any(visitor)
            }
            Value::Object(object) => visitor.visit_map(self.entries(object, Keys::Fields(&[]))),
            _ if self.favours_wholes && self.whole().is_some() => self.deserialize_i64(visitor),
            value => value.deserialize_any(visitor),
        }
    }

    integers! {
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
    }

    plain! {
        deserialize_bool() deserialize_f32() deserialize_f64() deserialize_char() deserialize_str()
        deserialize_string() deserialize_bytes() deserialize_byte_buf() deserialize_unit()
        deserialize_identifier() deserialize_ignored_any() deserialize_seq()
        deserialize_unit_struct(name: &'static str) deserialize_tuple(len: usize)
        deserialize_tuple_struct(name: &'static str, len: usize)
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.value.is_null() {
            return visitor.visit_none();
        }
        let word = self
            .value
            .as_str()
            .and_then(|text| missing_word(text).or(text.is_empty().then_some("")));
        let place = std::ptr::from_ref(self.value).addr();
        self.absent.option(word.map(|word| (place, word)), self, visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        // serde_json knows its `RawValue` by such a name.
        if name.starts_with('$') {
            return self.value.deserialize_newtype_struct(name, visitor);
        }
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_map<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.value {
            Value::Object(object) => visitor.visit_map(self.entries(object, Keys::Typed)),
            value => value.deserialize_map(visitor),
        }
    }

    fn deserialize_struct<V: Visitor<'a>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self.value {
            Value::Object(object) => visitor.visit_map(self.entries(object, Keys::Fields(fields))),
            _ => self.deserialize_seq(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'a>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self.value {
            Value::Object(object) if object.len() == 1 => visitor
                .visit_enum(MapAccessDeserializer::new(self.entries(object, Keys::Fields(&[])))),
            value => value.deserialize_enum(name, variants, visitor),
        }
    }
}

impl<'a> IntoDeserializer<'a, Error> for Json<'a> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

enum Keys {
    /// Text, which is respelt if it is like one of these.
    Fields(&'static [&'static str]),
    /// Whatever a map asks for, such as integers.
    Typed,
}

struct Entries<'a> {
    object: &'a Map<String, Value>,
    rest: serde_json::map::Iter<'a>,
    keys: Keys,
    latest: Json<'a>,
}

impl<'a> MapAccess<'a> for Entries<'a> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'a>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        let Some((key, value)) = self.rest.next() else { return Ok(None) };
        self.latest.value = value;
        match self.keys {
            Keys::Fields(fields) => {
                let field =
                    Some(respelt(key, fields)).filter(|&field| !self.object.contains_key(field));
                seed.deserialize(field.unwrap_or(key).into_deserializer()).map(Some)
            }
            // serde_json reads a key in its own way only from inside a map.
            Keys::Typed => {
                Value::from_iter([(key, Value::Null)]).deserialize_map(OnlyKey(seed)).map(Some)
            }
        }
    }

    fn next_value_seed<V: DeserializeSeed<'a>>(&mut self, seed: V) -> Result<V::Value, Error> {
        seed.deserialize(self.latest)
    }
}

struct OnlyKey<K>(K);

impl<'a, K: DeserializeSeed<'a>> Visitor<'a> for OnlyKey<K> {
    type Value = K::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("one entry")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut entries: A) -> Result<K::Value, A::Error> {
        entries.next_key_seed(self.0)?.ok_or_else(|| A::Error::invalid_length(0, &"one entry"))
    }
}
