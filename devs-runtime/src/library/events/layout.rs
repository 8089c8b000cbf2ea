//! Reads the top of a file, to find its format and to pass any title.

use super::cell::bare;
use super::error::{Fault, excerpt};
use super::file::{DecimalMark, EventFile, Format};
use super::lines::{Line, Lines};
use super::number::Notation;
use super::split::{SEPARATORS, Splitter};
use super::table::{Table, is_remark};

/// How many lines may stand above the header, apart from blank ones and remarks.
const TITLE_LIMIT: usize = 100;
const NO_HEADER: &str = "expected a header with a column `time`, such as `time,value`";

pub(super) enum Layout {
    Csv(Box<Table>),
    JsonLines,
    Text(Notation),
}

/// The layout, and the first line of data if finding out took that too.
pub(super) fn detect(file: &EventFile, lines: &mut Lines) -> Result<(Layout, Option<Line>), Fault> {
    let allows = |format| file.format.is_none_or(|given| given == format);
    if file.format == Some(Format::JsonLines) {
        return Ok((Layout::JsonLines, None));
    }
    let text = Layout::Text(Notation::new(DecimalMark::Point, file.decimal_mark));
    let mut titles = Vec::new();
    while let Some(line) = lines.next_filled()? {
        if allows(Format::JsonLines) && line.text.trim_start().starts_with('{') {
            return after_titles(&titles, None).map(|()| (Layout::JsonLines, Some(line)));
        }
        if allows(Format::Csv)
            && let Some((splitter, columns)) = header(&line)
        {
            let table = Table::new(splitter, columns, file.decimal_mark);
            let table = table.map_err(|reason| Fault::at(line.number, reason))?;
            return Ok((Layout::Csv(Box::new(table)), None));
        }
        if allows(Format::Text) && line.text.split_whitespace().next().is_some_and(is_number) {
            return after_titles(&titles, titles.last()).map(|()| (text, Some(line)));
        }
        if line.text.trim_start().starts_with('#') && (is_remark(&line.text) || titles.is_empty()) {
            continue;
        }
        // Passing over a row of data, as if it were a title, would lose an event.
        let is_data = line.text.split_once(SEPARATORS).is_some_and(|(first, rest)| {
            is_number(first) && !rest.trim_matches(SEPARATORS).is_empty()
        });
        titles.push(line);
        if is_data || titles.len() > TITLE_LIMIT {
            return Err(unrecognised(file, &titles[titles.len().saturating_sub(2)]));
        }
    }
    match titles.first() {
        Some(title) if !allows(Format::Text) => Err(unrecognised(file, title)),
        None if !allows(Format::Text) => {
            Err(Fault::of_file(format!("{NO_HEADER}, but found nothing")))
        }
        _ => after_titles(&titles, titles.last()).map(|()| (text, None)),
    }
}

/// Lines above the data are a title only if a `header` ends them. Else they may be mistyped events.
fn after_titles(titles: &[Line], header: Option<&Line>) -> Result<(), Fault> {
    let first_word = header.and_then(|header| header.text.split_whitespace().next());
    match titles.first() {
        Some(title) if first_word.is_none_or(|word| bare(word) != "time") => {
            Err(not_an_event(title))
        }
        _ => Ok(()),
    }
}

fn unrecognised(file: &EventFile, line: &Line) -> Fault {
    match file.format {
        Some(Format::Text) => not_an_event(line),
        _ => Fault::at(line.number, format!("{NO_HEADER}, but found {}", excerpt(&line.text))),
    }
}

fn not_an_event(line: &Line) -> Fault {
    let found = excerpt(&line.text);
    Fault::at(line.number, format!("expected a time and a value, but found {found}"))
}

/// The columns of a line that has one called `time`, by the separator that gives most.
fn header(line: &Line) -> Option<(Splitter, Vec<String>)> {
    if !line.text.to_ascii_lowercase().contains("time") {
        return None;
    }
    let candidates = SEPARATORS.into_iter().rev().filter_map(|separator| {
        let mut splitter = Splitter::new(separator);
        let columns = splitter.split(line, || Ok(None)).ok()?;
        let timed = columns.iter().any(|column| bare(column) == "time");
        // A line such as `Time:,12:30` is a note on the file.
        let note = columns.iter().any(|column| column.ends_with(':'));
        (timed && !note).then_some((splitter, columns))
    });
    candidates.max_by_key(|(_, columns)| columns.len())
}

fn is_number(text: &str) -> bool {
    Notation::new(DecimalMark::Point, None).read(text) != Ok(None)
}
