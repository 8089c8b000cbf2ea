//! Events from the rows of CSV and from the words of Cadmium's text.

use serde::de::DeserializeOwned;

use super::error::{Fault, excerpt};
use super::lines::Line;
use super::names::{bare, is_day_of};
use super::reader::Event;
use super::split::Splitter;
use super::style::{Style, Text, Texts};
use super::time::Timing;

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
    date: Option<usize>,
    /// The columns that stand in for `date` where they hold one.
    days: Vec<usize>,
    value: Option<usize>,
    /// The header is a remark with one name, which cannot vouch that `10 250` is one number.
    is_terse_remark: bool,
}

impl Table {
    pub(super) fn new(
        separator: char,
        columns: Vec<String>,
        time: usize,
        is_remark: bool,
    ) -> Result<Self, String> {
        let names = &columns;
        let named =
            |wanted| value_columns(names, time).filter(move |&at| bare(&names[at]) == wanted);
        if named("value").count() > 1 {
            return Err("the header has two columns `value`".into());
        }
        let (date, value) = (named("date").next(), named("value").next());
        let days = value_columns(names, time).filter(|&at| is_day_of(&names[at], &names[time]));
        let days = days.collect();
        let is_terse_remark = is_remark && columns.len() == 1;
        Ok(Self {
            splitter: Splitter::new(separator),
            columns,
            time,
            date,
            days,
            value,
            is_terse_remark,
        })
    }

    /// Where the time is not the first column, a line that starts like a remark may be a row.
    pub(super) fn skips(&self, line: &Line) -> bool {
        is_remark(&line.text) && (self.time == 0 || !line.text.contains(self.splitter.separator))
    }

    pub(super) fn event<T: DeserializeOwned>(
        &self,
        line: u64,
        texts: &[String],
        style: &mut Style,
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
        let time = &texts[self.time];
        if self.is_terse_remark && time.contains(' ') && !style.timing.is_stamp(time) {
            let reason = format!("expected one time, but found {}; set the format", excerpt(time));
            return Err(Fault::at(line, reason));
        }
        // Without its day, a time of day would put all days on one.
        let day = || self.days.iter().copied().find(|&at| style.timing.is_date(&texts[at]));
        let date = if Timing::is_clock(time) { self.date.or_else(day) } else { None };
        let others = || value_columns(&self.columns, self.time).filter(|&at| Some(at) != date);
        let value = others().position(|at| Some(at) == self.value);
        let text = |at: usize| Text { column: &self.columns[at], text: &texts[at], place: at };
        let values = others().map(text).collect();
        style.event(
            line,
            &Texts { time: text(self.time), date: date.map(text), values, value, rest: None },
        )
    }
}

/// A column with no name, such as the index of a data frame, is no part of the value.
fn value_columns(columns: &[String], time: usize) -> impl Iterator<Item = usize> {
    (0..columns.len()).filter(move |&at| at != time && !columns[at].is_empty())
}

pub(super) fn text_event<T: DeserializeOwned>(
    line: &Line,
    style: &mut Style,
) -> Result<Event<T>, Fault> {
    let (time, rest) = style.timing.split_off(line.text.trim());
    let word = |(place, text)| Text { column: "", text, place };
    let values = (1..).zip(rest.split_whitespace()).map(word).collect();
    let (time, rest) = (word((0, time)), Some(word((1, rest))));
    style.event(line.number, &Texts { time, date: None, values, value: None, rest })
}
