//! Events from the rows of CSV and from the words of Cadmium's text.

use std::cell::RefCell;

use serde::de::DeserializeOwned;

use super::cell::{Cell, bare};
use super::error::{Fault, excerpt};
use super::file::DecimalMark;
use super::lines::Line;
use super::number::Notation;
use super::reader::Event;
use super::row::{Naming, Row};
use super::split::Splitter;

/// Whether a line is a remark. `#N/A` and `#7` are not: a spreadsheet may have written them.
pub(super) fn is_remark(text: &str) -> bool {
    let rest = text.trim_start().strip_prefix('#');
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '\t', '#']))
}

/// A CSV file after its header.
pub(super) struct Table {
    pub(super) splitter: Splitter,
    /// Without any unnamed ones at the end.
    columns: Vec<String>,
    time: usize,
    /// Counted among the named columns other than the time.
    value: Option<usize>,
    pub(super) notation: Notation,
}

impl Table {
    pub(super) fn new(
        splitter: Splitter,
        mut columns: Vec<String>,
        mark: Option<DecimalMark>,
    ) -> Result<Self, String> {
        while columns.pop_if(|column| column.is_empty()).is_some() {}
        let names: Vec<_> = columns.iter().map(|column| bare(column)).collect();
        for wanted in ["time", "value"] {
            if names.iter().filter(|name| *name == wanted).count() > 1 {
                return Err(format!("the header has two columns `{wanted}`"));
            }
        }
        let time = names.iter().position(|name| name == "time").ok_or("no column `time`")?;
        let value = value_columns(&columns, time).position(|at| names[at] == "value");
        let customary =
            if splitter.separator == ';' { DecimalMark::Comma } else { DecimalMark::Point };
        Ok(Self { splitter, columns, time, value, notation: Notation::new(customary, mark) })
    }

    /// Where the time is not the first column, a line that starts like a remark may be a row.
    pub(super) fn skips(&self, line: &Line) -> bool {
        is_remark(&line.text) && (self.time == 0 || !line.text.contains(self.splitter.separator))
    }

    pub(super) fn event<T: DeserializeOwned>(
        &mut self,
        line: u64,
        texts: &[String],
    ) -> Result<Event<T>, Fault> {
        let (expected, found) = (self.columns.len(), texts.len());
        if texts.get(expected..).is_none_or(|surplus| surplus.iter().any(|text| !text.is_empty())) {
            let mut reason = format!("the header has {expected} columns, but this row has {found}");
            if found > expected {
                let separator = excerpt(&self.splitter.separator.to_string());
                reason += &format!("; put a cell that holds {separator} in quotes");
            }
            return Err(Fault::at(line, reason));
        }
        let notation = RefCell::new(self.notation);
        let cell =
            |at: usize| Cell { column: &self.columns[at], text: &texts[at], notation: &notation };
        let cells = value_columns(&self.columns, self.time).map(cell).collect();
        let naming = Naming::Columns { value: self.value };
        let event = event(line, Row { time: cell(self.time), cells, naming });
        self.notation = notation.into_inner();
        event
    }
}

/// A column with no name, such as the index of a data frame, is no part of the value.
fn value_columns(columns: &[String], time: usize) -> impl Iterator<Item = usize> {
    (0..columns.len()).filter(move |&at| at != time && !columns[at].is_empty())
}

pub(super) fn text_event<T: DeserializeOwned>(
    line: &Line,
    known: &mut Notation,
) -> Result<Event<T>, Fault> {
    let notation = RefCell::new(*known);
    let cell = |text| Cell { column: "", text, notation: &notation };
    let text = line.text.trim();
    let (time, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    let cells = rest.split_whitespace().map(cell).collect();
    let naming = Naming::Words { rest: cell(rest.trim_start()) };
    let event = event(line.number, Row { time: cell(time), cells, naming });
    *known = notation.into_inner();
    event
}

fn event<T: DeserializeOwned>(line: u64, row: Row<'_>) -> Result<Event<T>, Fault> {
    let fault = |error| Fault::at(line, error);
    let time = row.time.time().map_err(fault)?;
    Ok(Event { time, value: T::deserialize(row).map_err(fault)?, line })
}
