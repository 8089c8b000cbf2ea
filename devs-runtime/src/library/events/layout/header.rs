//! A line that may be the header of a table, and what would bear that out.

use crate::library::events::error::Fault;
use crate::library::events::lines::Line;
use crate::library::events::names::{Fit, TimeName, bare, is_time_unit, missing_word};
use crate::library::events::number::is_number;
use crate::library::events::split::{SEPARATORS, Splitter};
use crate::library::events::table::Table;
use crate::library::events::time::Timing;

pub(super) struct Header {
    pub(super) line: u64,
    pub(super) separator: char,
    /// Without any unnamed ones at the end.
    pub(super) columns: Vec<String>,
    pub(super) time: Fit,
    /// It starts with `#`, as NumPy's headers do, but so do remarks that only mention time.
    pub(super) is_remark: bool,
    /// A cell is a number or a time, as in the note `Time,08:00`.
    pub(super) has_figures: bool,
}

/// What a line under a header is.
pub(super) struct Row {
    pub(super) fills_header: bool,
    pub(super) has_plain_time: bool,
}

fn split(line: &Line, separator: char) -> Option<Vec<String>> {
    Splitter::new(separator).split(line, || Ok(None)).ok()
}

impl Header {
    /// The columns of a line that names a time, by the separator that gives most.
    pub(super) fn of(line: &Line, name: TimeName<'_>, timing: &Timing) -> Option<Self> {
        let candidates = SEPARATORS.into_iter().rev().filter_map(|separator| {
            let columns = split(line, separator)?;
            // A line such as `Time:,12:30` is a note on the file.
            let is_note = columns.iter().any(|column| column.ends_with(':'));
            Some((separator, name.find(&columns).filter(|_| !is_note)?, columns))
        });
        let (separator, time, mut columns) =
            candidates.max_by_key(|(.., columns)| columns.len())?;
        while columns.pop_if(|column| column.is_empty()).is_some() {}
        let is_remark = line.text.trim_start().starts_with('#');
        let has_figures = columns.iter().any(|column| timing.resembles(column));
        Some(Self { line: line.number, separator, columns, time, is_remark, has_figures })
    }

    /// `line` as a row of this table, if it has a time where the header says.
    pub(super) fn row(&self, line: &Line, timing: &Timing) -> Option<Row> {
        let Some(cells) = split(line, self.separator) else {
            // A quoted cell may go on in the next line.
            let is_row =
                !self.has_figures && self.columns.len() > 1 && line.text.contains(self.separator);
            return is_row.then_some(Row { fills_header: true, has_plain_time: true });
        };
        let time = cells.get(*self.time.columns.first()?).filter(|time| timing.resembles(time))?;
        let filled = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let is_alone = cells.len() == 1 || self.has_figures && filled == 1;
        (self.columns.len() == 1 || !is_alone).then(|| Row {
            fills_header: (filled..=cells.len()).contains(&self.columns.len())
                && (self.columns.len() > 1 || cells.len() == 1),
            has_plain_time: is_number(time),
        })
    }

    pub(super) fn has_value(&self) -> bool {
        self.columns.iter().any(|column| bare(column) == "value")
    }

    /// Of several headers that a row bears out, the greatest is taken.
    pub(super) fn rank(&self, row: &Row) -> impl Ord + use<> {
        let is_word = |column: &String| {
            let name = column.split(['(', '[']).next().unwrap_or_default();
            !name.trim_start_matches('#').trim().contains(' ')
        };
        let is_terse = self.columns.iter().all(is_word);
        let trust = match (self.is_remark, self.has_figures) {
            (false, false) => 3,
            (true, false) if self.time.is_exact => 2,
            (false, true) => 1,
            (true, _) => 0,
        };
        (row.fills_header, trust, self.has_value(), is_terse)
    }

    /// The unit of time, which may be empty, if `line` is a row of units. A row that has only lost
    /// its time must not pass for one, so without that unit it takes text above a number in `first`.
    pub(super) fn units(&self, line: &Line, first: Option<&Line>) -> Option<String> {
        let cells = split(line, self.separator)?;
        let time = cells.get(*self.time.columns.first()?)?;
        let in_brackets =
            |cell: &String| cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
        let first = first.and_then(|first| split(first, self.separator)).unwrap_or_default();
        let above_number = |(cell, below): (&String, &String)| {
            !cell.is_empty() && missing_word(cell).is_none() && is_number(below)
        };
        let is_unit = is_time_unit(time)
            || in_brackets(time)
            || cells.iter().all(|cell| cell == "-")
            || matches!(&**time, "" | "-") && cells.iter().zip(&first).any(above_number);
        let has_number = cells.iter().any(|cell| cell != "1" && is_number(cell));
        (is_unit && !has_number).then(|| time.clone())
    }

    pub(super) fn into_table(self, name: TimeName<'_>) -> Result<Table, Fault> {
        let time = name.choose(&self.time, &self.columns);
        let table =
            time.and_then(|time| Table::new(self.separator, self.columns, time, self.is_remark));
        table.map_err(|reason| Fault::at(self.line, reason))
    }
}
