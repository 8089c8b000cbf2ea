use std::collections::BTreeMap;
use std::fmt::Debug;
use std::io::{self, BufWriter, Write};

use serde::{Serialize, Serializer};

use super::{Event, Format};
use crate::Quantity;
use crate::observe::Message;
use crate::observe::sight::Json;
use crate::observe::text::{Scalar, render};

pub(super) struct JsonLines<W: Write> {
    writer: BufWriter<W>,
    text: String,
    wants_values: bool,
}

#[derive(Serialize)]
struct Line<'a> {
    time: f64,
    #[serde(flatten)]
    body: Body<'a>,
}

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "lowercase")]
enum Body<'a> {
    Output(OnPort<'a>),
    Input(OnPort<'a>),
    // serde_json writes an infinite deadline as null.
    Transition {
        model: &'a str,
        kind: &'a str,
        phase: &'a str,
        deadline: f64,
        #[serde(skip_serializing_if = "Option::is_none")]
        state: Option<Value<'a>>,
        #[serde(skip_serializing_if = "BTreeMap::is_empty")]
        quantities: BTreeMap<&'a str, f64>,
    },
    Removal {
        model: &'a str,
    },
    End,
}

#[derive(Serialize)]
struct OnPort<'a> {
    model: &'a str,
    port: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<Value<'a>>,
}

/// `Debug` text, which becomes a number or a bool where JSON can hold that.
struct Value<'a>(&'a str);

impl<W: Write> JsonLines<W> {
    pub(super) fn new(writer: W, format: Format) -> Self {
        let wants_values = format == Format::JsonValues;
        Self { writer: BufWriter::new(writer), text: String::new(), wants_values }
    }

    pub(super) fn write(&mut self, time: f64, event: Event<'_>) -> io::Result<()> {
        let (text, wants_values) = (&mut self.text, self.wants_values);
        let quantities: Vec<Quantity> = match event {
            Event::Transition(transition) if wants_values => transition.quantities(),
            _ => Vec::new(),
        };
        let subject: Option<(_, _, &dyn Debug, Option<&dyn Json>)> = match event {
            Event::Output(it) | Event::Input(it) => Some((it.path, "value", it.value, it.json)),
            Event::Transition(it) => Some((it.path, "state", it.state, it.json)),
            Event::Removal(_) | Event::End => None,
        };
        let (value, last) = match subject {
            Some((path, key, _, Some(json))) if wants_values => {
                let blame =
                    |error| io::Error::other(format!("a {key} of `{path}` is no JSON: {error}"));
                (None, Some((key, json.to_json().map_err(blame)?)))
            }
            Some((_, _, value, _)) => (Some(render(text, value).map(|()| Value(text))?), None),
            None => (None, None),
        };
        let body = match event {
            Event::Output(message) => Body::Output(OnPort::new(message, value)),
            Event::Input(message) => Body::Input(OnPort::new(message, value)),
            Event::Transition(transition) => Body::Transition {
                model: transition.path.as_str(),
                kind: transition.kind.name(),
                phase: transition.phase,
                deadline: transition.deadline,
                state: value,
                quantities: quantities.iter().map(|it| (it.name(), it.at(time))).collect(),
            },
            Event::Removal(removal) => Body::Removal { model: removal.path.as_str() },
            Event::End => Body::End,
        };
        let line = Line { time, body };
        match last {
            None => serde_json::to_writer(&mut self.writer, &line)?,
            // As text, it keeps the order of its keys and its integers of 128 bits.
            Some((key, json)) => {
                let mut open = serde_json::to_string(&line)?;
                open.pop();
                write!(self.writer, r#"{open},"{key}":{json}}}"#)?;
            }
        }
        self.writer.write_all(b"\n")?;
        if matches!(event, Event::End) { self.writer.flush() } else { Ok(()) }
    }
}

impl<'a> OnPort<'a> {
    fn new(message: &Message<'a>, value: Option<Value<'a>>) -> Self {
        Self { model: message.path.as_str(), port: message.port, value }
    }
}

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match Scalar::parse(self.0) {
            Some(Scalar::Bool(value)) => serializer.serialize_bool(value),
            Some(Scalar::Integer(value)) => serializer.serialize_i128(value),
            Some(Scalar::Real(value)) if value.is_finite() => serializer.serialize_f64(value),
            _ => serializer.serialize_str(self.0),
        }
    }
}
