//! A VCD header lists every signal and fixes the unit of time, and only the end of a run settles
//! either. So the changes wait in a temporary file, and the dump is written on closing.

mod dump;
mod header;
mod roster;
mod scale;
mod scratch;
mod spool;
mod variables;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use self::roster::{Model, Roster};
use self::scale::Times;
use self::scratch::Scratch;
use self::spool::Spool;
use super::Event;
use crate::files::by_path::remove_within;
use crate::files::destination::Destination;
use crate::observe::text::{Scalar, each_field, render};
use crate::observe::{Message, Transition};

/// The most characters of a text value.
const TEXT_LIMIT: usize = 256;

pub(super) struct Vcd<W> {
    /// `None` once the dump is written.
    destination: Option<Destination<W>>,
    signals: Signals,
    text: String,
}

struct Signals {
    spool: Spool,
    times: Times,
    /// The models that are present, by their paths.
    present: BTreeMap<String, BTreeMap<Source, Signal>>,
    gone: Roster,
    next_id: u64,
}

/// What in a model a signal shows. An empty `field` is the value as a whole.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Source {
    Phase,
    State { field: String },
    Port { side: Side, port: String, field: String },
    Count { side: Side, port: String },
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Side {
    In,
    Out,
}

#[derive(Serialize, Deserialize)]
struct Signal {
    id: u64,
    /// The narrowest type that holds every value so far.
    kind: Option<Kind>,
    /// Empty when the value is unknown.
    #[serde(skip)]
    latest: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
enum Kind {
    Bit,
    Integer,
    Real,
    Text,
}

impl<W: Write> Vcd<W> {
    pub(super) fn new(destination: Destination<W>) -> io::Result<Self> {
        let scratch = Scratch::near(match &destination {
            Destination::File(file) => file.parent().map(Path::to_owned),
            Destination::Writer(_) => None,
        });
        let signals = Signals {
            spool: Spool::new(scratch.file()?),
            times: Times::default(),
            present: BTreeMap::new(),
            gone: Roster::new(scratch),
            next_id: 0,
        };
        Ok(Self { destination: Some(destination), signals, text: String::new() })
    }

    pub(super) fn write(&mut self, time: f64, event: Event<'_>) -> io::Result<()> {
        let is_shown = !matches!(event, Event::End) || self.signals.times.can_reach(time);
        if is_shown && self.signals.times.advance(time) {
            self.signals.spool.push_time(time)?;
        }
        match event {
            Event::Output(message) => self.message(Side::Out, message),
            Event::Input(message) => self.message(Side::In, message),
            Event::Transition(transition) => self.transition(transition),
            Event::Removal(removal) => self.signals.forget(removal.path.as_str()),
            Event::End => self.destination.take().map_or(Ok(()), |destination| {
                destination.write(|writer| dump::write(writer, &mut self.signals))
            }),
        }
    }

    fn message(&mut self, side: Side, message: &Message<'_>) -> io::Result<()> {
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
            self.signals.set(path, source, |_| text)?;
        }
        let one_more = |count: &str| (count.parse().unwrap_or(0_u64) + 1).to_string();
        self.signals.set(path, Source::Count { side, port: port.into() }, one_more)
    }

    fn transition(&mut self, transition: &Transition<'_>) -> io::Result<()> {
        render(&mut self.text, transition.state)?;
        let (signals, path) = (&mut self.signals, transition.path.as_str());
        let mut values = BTreeMap::new();
        if !transition.phase.is_empty() {
            values.insert(Source::Phase, transition.phase.to_owned());
        }
        each_field(&self.text, &mut |field, text, _| {
            values.insert(Source::State { field: field.into() }, text.into());
        });
        // A field that has gone, as `Some(1)` does on becoming `None`, is unknown.
        for (source, signal) in signals.present.get_mut(path).into_iter().flatten() {
            if matches!(source, Source::State { .. }) && !values.contains_key(source) {
                signal.set("", &mut signals.spool)?;
            }
        }
        values.into_iter().try_for_each(|(source, text)| signals.set(path, source, |_| text))
    }
}

impl Signals {
    /// Gives a signal, which may be new, the value that follows from its latest.
    fn set(
        &mut self,
        path: &str,
        source: Source,
        next: impl FnOnce(&str) -> String,
    ) -> io::Result<()> {
        let signals = self.present.entry(path.into()).or_default();
        let signal = signals.entry(source).or_insert_with(|| {
            self.next_id += 1;
            Signal { id: self.next_id - 1, kind: None, latest: String::new() }
        });
        signal.set(&next(&signal.latest), &mut self.spool)
    }

    /// Makes every signal of a removed model unknown, and moves it out of memory.
    fn forget(&mut self, path: &str) -> io::Result<()> {
        for (path, mut signals) in remove_within(&mut self.present, path) {
            for signal in signals.values_mut() {
                signal.set("", &mut self.spool)?;
                self.spool.push_end(signal.id)?;
            }
            self.gone.push(Model::new(&path, signals))?;
        }
        Ok(())
    }
}

impl Signal {
    fn set(&mut self, text: &str, spool: &mut Spool) -> io::Result<()> {
        let text = text.char_indices().nth(TEXT_LIMIT).map_or(text, |(end, _)| &text[..end]);
        if self.latest == text {
            return Ok(());
        }
        self.latest.replace_range(.., text);
        if !text.is_empty() {
            self.kind = Some(Kind::of(text).widen(self.kind));
        }
        spool.push_change(self.id, text)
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
