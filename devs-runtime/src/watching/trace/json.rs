use std::fmt::Debug;
use std::io::{self, BufWriter, Write};

use serde::{Serialize, Serializer};

use super::Event;
use crate::observe::Message;
use crate::observe::text::{Scalar, render};

pub(super) struct JsonLines<W: Write> {
    writer: BufWriter<W>,
    text: String,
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
    Transition { model: &'a str, kind: &'a str, phase: &'a str, deadline: f64, state: Value<'a> },
    Removal { model: &'a str },
    End,
}

#[derive(Serialize)]
struct OnPort<'a> {
    model: &'a str,
    port: &'a str,
    value: Value<'a>,
}

/// `Debug` text, which becomes a number or a bool where JSON can hold that.
struct Value<'a>(&'a str);

impl<W: Write> JsonLines<W> {
    pub(super) fn new(writer: W) -> Self {
        Self { writer: BufWriter::new(writer), text: String::new() }
    }

    pub(super) fn write(&mut self, time: f64, event: Event<'_>) -> io::Result<()> {
        let text = &mut self.text;
        let body = match event {
            Event::Output(message) => Body::Output(OnPort::new(message, text)?),
            Event::Input(message) => Body::Input(OnPort::new(message, text)?),
            Event::Transition(transition) => Body::Transition {
                model: transition.path.as_str(),
                kind: transition.kind.name(),
                phase: transition.phase,
                deadline: transition.deadline,
                state: Value::new(transition.state, text)?,
            },
            Event::Removal(removal) => Body::Removal { model: removal.path.as_str() },
            Event::End => Body::End,
        };
        serde_json::to_writer(&mut self.writer, &Line { time, body })?;
        self.writer.write_all(b"\n")?;
        if matches!(event, Event::End) { self.writer.flush() } else { Ok(()) }
    }
}

impl<'a> OnPort<'a> {
    fn new(message: &Message<'a>, text: &'a mut String) -> io::Result<Self> {
        let value = Value::new(message.value, text)?;
        Ok(Self { model: message.path.as_str(), port: message.port, value })
    }
}

impl<'a> Value<'a> {
    fn new(value: &dyn Debug, text: &'a mut String) -> io::Result<Self> {
        render(text, value)?;
        Ok(Self(text))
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
