//! A VCD header lists every signal and fixes the unit of time, and only the end of a run settles
//! either. So the changes wait in a temporary file, and the dump is written on closing.

mod dump;
mod scale;
mod spool;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use self::scale::Times;
use self::spool::Spool;
use super::Event;
use super::by_path::remove_within;
use crate::observe::text::{Scalar, each_field, render};
use crate::observe::{Message, Transition};

/// The most characters of a text value.
const TEXT_LIMIT: usize = 256;

pub(super) struct Vcd<W> {
    writer: W,
    signals: Signals,
    text: String,
}

struct Signals {
    spool: Spool,
    times: Times,
    list: Vec<Signal>,
    /// The positions in `list`, by the path of the model and then by source.
    models: BTreeMap<String, BTreeMap<Source, usize>>,
}

/// What in a model a signal shows. An empty `field` is the value as a whole.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Phase,
    State { field: String },
    Port { side: &'static str, port: String, field: String },
    Count { side: &'static str, port: String },
}

#[derive(Default)]
struct Signal {
    /// The narrowest type that holds every value so far.
    kind: Option<Kind>,
    /// Empty when the value is unknown.
    latest: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Bit,
    Integer,
    Real,
    Text,
}

impl<W: Write> Vcd<W> {
    pub(super) fn new(writer: W, directory: Option<&Path>) -> io::Result<Self> {
        let (spool, times) = (Spool::new(directory)?, Times::default());
        let signals = Signals { spool, times, list: Vec::new(), models: BTreeMap::new() };
        Ok(Self { writer, signals, text: String::new() })
    }

    pub(super) fn write(&mut self, time: f64, event: Event<'_>) -> io::Result<()> {
        let is_shown = !matches!(event, Event::End) || self.signals.times.can_reach(time);
        if is_shown && self.signals.times.advance(time) {
            self.signals.spool.push_time(time)?;
        }
        match event {
            Event::Output(message) => self.message("out", message),
            Event::Input(message) => self.message("in", message),
            Event::Transition(transition) => self.transition(transition),
            Event::Removal(removal) => self.signals.forget(removal.path.as_str()),
            Event::End => dump::write(&mut self.writer, &mut self.signals),
        }
    }

    fn message(&mut self, side: &'static str, message: &Message<'_>) -> io::Result<()> {
        render(&mut self.text, message.value)?;
        let (path, port) = (message.path.as_str(), message.port);
        let source = |field: &str| Source::Port { side, port: port.into(), field: field.into() };
        // A newtype such as `Volts(3.3)` shows as its number.
        let mut values = vec![(source(""), self.text.clone())];
        each_field(&self.text, &mut |field, text, _| match field {
            "" => values[0].1 = text.into(),
            _ => values.push((source(field), text.into())),
        });
        for (source, text) in values {
            let id = self.signals.find(path, source);
            self.signals.set(id, &text)?;
        }
        let id = self.signals.find(path, Source::Count { side, port: port.into() });
        let count = self.signals.list[id].latest.parse().unwrap_or(0_u64) + 1;
        self.signals.set(id, &count.to_string())
    }

    fn transition(&mut self, transition: &Transition<'_>) -> io::Result<()> {
        render(&mut self.text, transition.state)?;
        let (signals, path) = (&mut self.signals, transition.path.as_str());
        let mut values = BTreeMap::new();
        if !transition.phase.is_empty() {
            values.insert(signals.find(path, Source::Phase), transition.phase.to_owned());
        }
        each_field(&self.text, &mut |field, text, _| {
            values.insert(signals.find(path, Source::State { field: field.into() }), text.into());
        });
        // A field that has gone, as `Some(1)` does on becoming `None`, is unknown.
        for (source, &id) in signals.models.get(path).into_iter().flatten() {
            if matches!(source, Source::State { .. }) {
                values.entry(id).or_default();
            }
        }
        values.iter().try_for_each(|(&id, text)| signals.set(id, text))
    }
}

impl Signals {
    fn find(&mut self, path: &str, source: Source) -> usize {
        *self.models.entry(path.into()).or_default().entry(source).or_insert_with(|| {
            self.list.push(Signal::default());
            self.list.len() - 1
        })
    }

    fn set(&mut self, id: usize, text: &str) -> io::Result<()> {
        let text = text.char_indices().nth(TEXT_LIMIT).map_or(text, |(end, _)| &text[..end]);
        let signal = &mut self.list[id];
        if signal.latest == text {
            return Ok(());
        }
        signal.latest.replace_range(.., text);
        if !text.is_empty() {
            signal.kind = Some(Kind::of(text).widen(signal.kind));
        }
        self.spool.push_change(id, text)
    }

    /// Makes every signal of a removed model unknown. Another of that name would take them over.
    fn forget(&mut self, path: &str) -> io::Result<()> {
        let gone = remove_within(&mut self.models, path);
        for (path, sources) in gone {
            sources.values().try_for_each(|&id| self.set(id, ""))?;
            self.models.insert(path, sources);
        }
        Ok(())
    }
}

impl Kind {
    fn of(text: &str) -> Self {
        match Scalar::parse(text) {
            Some(Scalar::Bool(_)) => Self::Bit,
            Some(Scalar::Integer(value)) if i64::try_from(value).is_ok() => Self::Integer,
            Some(Scalar::Real(_)) => Self::Real,
            _ => Self::Text,
        }
    }

    fn widen(self, earlier: Option<Self>) -> Self {
        match (self, earlier.unwrap_or(self)) {
            (a, b) if a == b => a,
            (Self::Integer | Self::Real, Self::Integer | Self::Real) => Self::Real,
            _ => Self::Text,
        }
    }
}
