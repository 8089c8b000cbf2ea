//! Events from JSON Lines.

use std::fmt;

use serde::de::{self, DeserializeOwned, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

use super::error::{Fault, excerpt};
use super::lines::Line;
use super::reader::Event;

pub(super) fn json_event<T: DeserializeOwned>(line: &Line) -> Result<Event<T>, Fault> {
    let fault = |reason: String| Fault::at(line.number, reason);
    let Object(mut object) =
        serde_json::from_str(&line.text).map_err(|error| fault(syntax(&error)))?;
    let time = object.remove("time").ok_or_else(|| fault("the object has no key `time`".into()))?;
    let number = time.as_f64().ok_or_else(|| {
        let text = time.as_str().map_or_else(|| time.to_string(), excerpt);
        fault(format!("the time {text} is no JSON number"))
    })?;
    let value = value(object, time).map_err(|error| fault(error.to_string()))?;
    Ok(Event { time: number, value, line: line.number })
}

/// The value stands under the key `value`, or its fields stand beside the time.
fn value<T: DeserializeOwned>(
    mut object: Map<String, Value>,
    time: Value,
) -> serde_json::Result<T> {
    let under_key = match object.get("value") {
        Some(value) => Some((T::deserialize(value), object.len() == 1 || value.is_object())),
        None => object.is_empty().then(|| {
            (T::deserialize(Value::Null).map_err(|_| de::Error::missing_field("value")), true)
        }),
    };
    let likelier_error = match under_key {
        Some((Ok(value), _)) => return Ok(value),
        Some((Err(error), meant)) => meant.then_some(error),
        None => None,
    };
    T::deserialize(&object).or_else(|error| {
        // The type may have a field for the time.
        object.insert("time".into(), time);
        T::deserialize(&object).map_err(|_| likelier_error.unwrap_or(error))
    })
}

/// The parser sees one line at a time, so the line in its message would always be 1.
fn syntax(error: &serde_json::Error) -> String {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    if error.is_data() {
        cause.into()
    } else {
        format!("invalid JSON at column {}: {cause}", error.column())
    }
}

/// An object in which no key comes twice, and `time` and `value` may have any case.
struct Object(Map<String, Value>);

impl<'de> Deserialize<'de> for Object {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Map::new()))
    }
}

impl<'de> Visitor<'de> for Object {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("one object on each line")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        while let Some((mut key, value)) = entries.next_entry::<String, Value>()? {
            if ["time", "value"].iter().any(|known| known.eq_ignore_ascii_case(&key)) {
                key.make_ascii_lowercase();
            }
            if self.0.contains_key(&key) {
                return Err(de::Error::custom(format!("the key {} comes twice", excerpt(&key))));
            }
            self.0.insert(key, value);
        }
        Ok(self)
    }
}
