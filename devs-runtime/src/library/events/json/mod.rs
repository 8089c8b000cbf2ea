//! Events from JSON Lines, or from a JSON array of the same objects.

mod array;
mod value;

use std::fmt;

use serde::de::{self, DeserializeOwned, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

use self::array::Array;
use self::value::read;
use super::error::{Fault, excerpt};
use super::lines::{Line, Lines};
use super::names::{TimeName, bare, is_day_of, respelt};
use super::reader::Event;
use super::shape::Shape;
use super::table::is_remark;
use super::time::Timing;

pub(super) struct Records {
    /// `None` in JSON Lines.
    array: Option<Array>,
    /// The key that held the first time. No other may stand in for it later.
    time_key: Option<String>,
}

impl Records {
    pub(super) fn new(is_array: bool) -> Self {
        Self { array: is_array.then_some(Array::Nothing), time_key: None }
    }

    pub(super) fn next(&mut self, lines: &mut Lines) -> Result<Option<Line>, Fault> {
        if let Some(array) = &mut self.array {
            return array.next(lines);
        }
        loop {
            match lines.next_filled()? {
                Some(line) if is_remark(&line.text) => {}
                line => return Ok(line),
            }
        }
    }

    pub(super) fn event<T: DeserializeOwned>(
        &mut self,
        record: &Line,
        name: TimeName<'_>,
        timing: &mut Timing,
    ) -> Result<Event<T>, Fault> {
        let fault = |reason: String| Fault::at(record.number, reason);
        let Object(mut object) =
            serde_json::from_str(&record.text).map_err(|error| self.syntax(record, &error))?;
        let is_first = self.time_key.is_none();
        let (key, written) = self.take_time(&mut object, name).map_err(fault)?;
        if is_first {
            timing.heed(&key);
        }
        let time = time_of(&key, &written, &object, timing).map_err(fault)?;
        let value = value(object, &key, [written, time.into()]);
        Ok(Event {
            time,
            value: value.map_err(|error| fault(error.to_string()))?,
            line: record.number,
        })
    }

    fn take_time(
        &mut self,
        object: &mut Map<String, Value>,
        name: TimeName<'_>,
    ) -> Result<(String, Value), String> {
        if let Some(entry) = self.time_key.as_ref().and_then(|key| object.remove_entry(key)) {
            return Ok(entry);
        }
        let name = TimeName(self.time_key.as_deref().or(name.0));
        let plain = object.contains_key(name.wanted()).then(|| name.wanted().to_owned());
        let keys: Vec<_> = object.keys().collect();
        let key = match (plain, name.find(&keys)) {
            (Some(key), _) => key,
            (None, Some(fit)) => keys[name.choose(&fit, &keys)?].clone(),
            (None, None) => {
                let hint =
                    if self.time_key.is_none() { "; `time_column` sets the name" } else { "" };
                return Err(format!("the object has no key `{}`{hint}", name.wanted()));
            }
        };
        let time = object.remove(&key).unwrap_or_default();
        self.time_key.get_or_insert_with(|| key.clone());
        Ok((key, time))
    }

    /// The parser sees one record at a time, and counts lines and columns from its start.
    fn syntax(&self, record: &Line, error: &serde_json::Error) -> Fault {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let line = record.number + error.line().saturating_sub(1) as u64;
        match self.array {
            _ if error.is_data() => Fault::at(line, cause),
            Some(_) => Fault::at(line, format!("invalid JSON: {cause}")),
            None => Fault::at(line, format!("invalid JSON at column {}: {cause}", error.column())),
        }
    }
}

fn time_of(
    time_key: &str,
    written: &Value,
    object: &Map<String, Value>,
    timing: &mut Timing,
) -> Result<f64, String> {
    let Some(text) = written.as_str() else {
        let text = written.to_string();
        let time = written.as_f64().ok_or_else(|| format!("the time {text} is no JSON number"))?;
        return timing.stamp(&text)?.map_or_else(|| timing.number(time, &text), Ok);
    };
    // Without its day, a time of day would put all days on one.
    let is_day = |(key, value): &(&String, &Value)| {
        is_day_of(key, time_key) && value.as_str().is_some_and(|text| timing.is_date(text))
    };
    let date = || object.iter().find(|(key, _)| bare(key) == "date");
    let date =
        Timing::is_clock(text).then(|| date().or_else(|| object.iter().find(is_day))).flatten();
    let text = match date {
        Some((_, Value::String(date))) => format!("{date} {text}"),
        Some((_, date)) => format!("{date} {text}"),
        None => text.into(),
    };
    let unknown = || format!("the time {} is no JSON number, clock time or date", excerpt(&text));
    timing.stamp(&text)?.ok_or_else(unknown)
}

/// The value stands under the key `value`, or its fields stand beside the time. A field for the time
/// gets the first of `times` that fits: as it was written, or as a number.
fn value<T: DeserializeOwned>(
    object: Map<String, Value>,
    time_key: &str,
    times: [Value; 2],
) -> serde_json::Result<T> {
    let fields = if let Shape::Struct(fields) = Shape::of::<T>() { Some(fields) } else { None };
    let has_field = |key| fields.map(|fields| fields.contains(&respelt(key, fields)));
    let mut first_error = match object.get("value").map(|value| (value, read(value))) {
        Some((_, Ok(value))) => return Ok(value),
        // A struct whose fields are all optional would hide the error.
        Some((Value::Object(_), Err(error)))
            if object.len() == 1
                && has_field("value") == Some(false)
                && has_field(time_key) == Some(false) =>
        {
            return Err(error);
        }
        Some((value, Err(error))) => (object.len() == 1 || value.is_object()).then_some(error),
        None if object.is_empty() => match read(&Value::Null) {
            Ok(value) => return Ok(value),
            Err(_) => Some(de::Error::missing_field("value")),
        },
        None => None,
    };
    let mut beside = Value::Object(object);
    let without_time = (has_field(time_key) != Some(true)).then_some(None);
    for time in without_time.into_iter().chain(times.map(Some)) {
        if let Some(time) = time {
            beside[time_key] = time;
        }
        match read(&beside) {
            Ok(value) => return Ok(value),
            Err(error) => _ = first_error.get_or_insert(error),
        }
    }
    Err(first_error.expect("every attempt has failed"))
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
