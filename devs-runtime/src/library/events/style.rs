//! Makes an event of a row's texts, by what the rows before it have shown.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::mem;

use serde::de::value::Error;
use serde::de::{DeserializeOwned, Error as _};

use super::absent::{Absent, Gap};
use super::cell::{Cell, Role};
use super::error::{Fault, excerpt};
use super::number::Notation;
use super::reader::Event;
use super::row::{Naming, Row};
use super::time::Timing;

/// How a file writes its numbers, times and missing values.
pub(super) struct Style {
    pub(super) notation: Notation,
    pub(super) timing: Timing,
    gaps: BTreeSet<Gap>,
}

#[derive(Clone, Copy)]
pub(super) struct Text<'t> {
    pub(super) column: &'t str,
    pub(super) text: &'t str,
    pub(super) place: usize,
}

pub(super) struct Texts<'t> {
    pub(super) time: Text<'t>,
    pub(super) date: Option<Text<'t>>,
    pub(super) values: Vec<Text<'t>>,
    /// The one of those in the column `value`.
    pub(super) value: Option<usize>,
    /// In Cadmium's text, all of them as one.
    pub(super) rest: Option<Text<'t>>,
}

impl Style {
    pub(super) fn new(notation: Notation, timing: Timing) -> Self {
        Self { notation, timing, gaps: BTreeSet::new() }
    }

    pub(super) fn event<T: DeserializeOwned>(
        &mut self,
        line: u64,
        texts: &Texts<'_>,
    ) -> Result<Event<T>, Fault> {
        let notation = RefCell::new(mem::take(&mut self.notation));
        let absent = Absent::new(mem::take(&mut self.gaps));
        let event = read(texts, &mut self.timing, &notation, &absent);
        (self.notation, self.gaps) = (notation.into_inner(), absent.into_refused());
        event
            .map(|(time, value)| Event { time, value, line })
            .map_err(|error| Fault::at(line, error))
    }
}

fn read<'r, T: DeserializeOwned>(
    texts: &Texts<'r>,
    timing: &mut Timing,
    notation: &'r RefCell<Notation>,
    absent: &'r Absent,
) -> Result<(f64, T), Error> {
    let cell = |Text { column, text, place }| Cell {
        column,
        text,
        role: Role::Value(place),
        notation,
        absent,
    };
    let stamp = match texts.date {
        None => timing.stamp(texts.time.text),
        Some(date) => match timing.stamp(&format!("{} {}", date.text, texts.time.text)) {
            Ok(None) => Err(format!("the date {} is not valid", excerpt(date.text))),
            stamp => stamp,
        },
    };
    let stamp = stamp.map_err(Error::custom)?;
    let time_cell = Cell { role: stamp.map_or(Role::Time, Role::Stamp), ..cell(texts.time) };
    let time = match stamp {
        Some(time) => time,
        None => timing.number(time_cell.time()?, time_cell.text).map_err(Error::custom)?,
    };
    let naming = match texts.rest {
        Some(rest) => Naming::Words { rest: cell(rest) },
        None => Naming::Columns { value: texts.value },
    };
    let value = absent.retry(|| {
        let cells = texts.values.iter().copied().map(cell).collect();
        T::deserialize(Row { time: time_cell, date: texts.date.map(cell), cells, naming })
    })?;
    Ok((time, value))
}
