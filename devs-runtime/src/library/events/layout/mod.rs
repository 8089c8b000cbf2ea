//! Reads the top of a file, to find its format and to pass any title.

mod header;
mod search;
mod title;

use self::header::Header;
use self::search::{Search, Verdict, has_text_units, is_filled};
use self::title::end_of_timed_title;
use super::error::{Fault, excerpt};
use super::file::{EventFile, Format};
use super::json::Records;
use super::lines::{Line, Lines};
use super::number::is_number;
use super::shape::Shape;
use super::split::SEPARATORS;
use super::table::Table;
use super::time::Timing;

pub(super) enum Layout {
    Csv(Box<Table>),
    Json(Records),
    Text,
}

/// A layout, and the lines that were read beyond its header.
struct Found {
    layout: Layout,
    data: Vec<Line>,
    /// What the header and the units say of the time.
    labels: Vec<String>,
}

/// Leaves `lines` at the start of the data.
pub(super) fn detect(
    file: &EventFile,
    lines: &mut Lines,
    timing: &mut Timing,
    shape: Shape,
) -> Result<Layout, Fault> {
    let mut search = Search::new(file, timing);
    if file.format == Some(Format::JsonLines) || file.format.is_none() && lines.holds_array() {
        return Ok(Layout::Json(Records::new(lines.holds_array())));
    }
    let title = end_of_timed_title(file, timing).unwrap_or(0);
    let (verdict, fault) = loop {
        match lines.next() {
            Ok(Some(line)) if line.number <= title => {}
            Ok(Some(line)) => {
                if let Some(verdict) = search.take(line) {
                    break (Some(verdict), None);
                }
            }
            Ok(None) => break (None, None),
            // The rows before it are still due.
            Err(fault) if search.header.is_some() || search.stamped.is_some() => {
                break (None, Some(fault));
            }
            Err(fault) => return Err(fault),
        }
    };
    let Found { layout, data, labels } = search.conclude(verdict, shape)?;
    labels.iter().for_each(|label| timing.heed(label));
    lines.put_back(data.into_iter().map(Ok).chain(fault.map(Err)));
    Ok(layout)
}

impl Search<'_> {
    /// There is no `verdict` if the file has ended.
    fn conclude(mut self, verdict: Option<Verdict>, shape: Shape) -> Result<Found, Fault> {
        match verdict {
            Some(Verdict::Csv(header)) => return self.table(header),
            Some(Verdict::Text(first)) => return self.text(first, shape),
            Some(Verdict::Json) => {
                let layout = Layout::Json(Records::new(false));
                let data = self.kept.pop().into_iter().collect();
                let found = Found { layout, data, labels: Vec::new() };
                return self.titles().first().map_or(Ok(found), |title| Err(not_an_event(title)));
            }
            Some(Verdict::Stuck) | None => {}
        }
        if let Some(first) = self.stamped {
            return self.text(first, shape);
        }
        // No row bore a header out. The likeliest can at least say what is wrong with them.
        let (titles, has_ended) = (self.titles(), verdict.is_none());
        let last_title = titles.last().map_or(0, |title| title.number);
        let is_empty_text = self.allows(Format::Text)
            && has_ended
            && (titles.last().is_some_and(|title| self.heads_text(title))
                || !titles.iter().any(|title| self.has_time(title)));
        // A file with no rows may end in its header, but one that ends in a bad row must not pass.
        let is_bare = self.header.as_ref().is_none_or(|header| {
            header.line == last_title && (header.has_figures || !header.time.is_exact)
        });
        let heads_nothing = |remark: &mut Header| {
            has_ended && is_bare && remark.time.is_exact && remark.line >= last_title
        };
        let has_bad_row = |remark: &Header| {
            let is_parted = |title: &&Line| title.text.contains(remark.separator);
            !is_empty_text && remark.columns.len() > 1 && titles.last().is_some_and(is_parted)
        };
        let above_bad_row = self.remarks.iter().rposition(has_bad_row);
        let header = self.remarks.pop_if(heads_nothing).or(self.header.take());
        match header.or_else(|| above_bad_row.map(|at| self.remarks.swap_remove(at))) {
            Some(header) => self.table(header),
            None if is_empty_text => {
                let end = self.kept.len();
                self.text(end, shape)
            }
            None => Err(self.no_header()),
        }
    }

    fn table(self, header: Header) -> Result<Found, Fault> {
        let first_row = self
            .kept
            .iter()
            .find(|line| line.number > header.line && header.row(line, self.timing).is_some());
        let mut labels = vec![header.columns[header.time.columns[0]].clone()];
        let mut top = header.line;
        let is_in_table = |line: &&Line| {
            line.number > header.line
                && is_filled(line)
                && !line.text.trim().trim_matches(SEPARATORS).is_empty()
        };
        for line in self.kept.iter().filter(is_in_table) {
            let Some(unit) = header.units(line, first_row) else { break };
            labels.push(unit);
            top = line.number;
        }
        let layout = Layout::Csv(Box::new(header.into_table(self.name())?));
        let data = self.kept.into_iter().filter(|line| line.number > top).collect();
        Ok(Found { layout, data, labels })
    }

    /// Lines above the data are a title only if a header ends them. Else they may be mistyped events.
    fn text(mut self, first: usize, shape: Shape) -> Result<Found, Fault> {
        let data = self.kept.split_off(first);
        let titles = self.titles();
        let head = match titles[..] {
            [] => &[][..],
            [.., header] if self.heads_text(header) => &titles[titles.len() - 1..],
            [.., header, units] if self.heads_text(header) && has_text_units(units) => {
                &titles[titles.len() - 2..]
            }
            [title, ..] => return Err(not_an_event(title)),
        };
        if let Some(line) = data.first().filter(|line| is_number(&line.text))
            && self.header.is_some()
            && shape == Shape::Unit
        {
            let found = excerpt(&line.text);
            let reason =
                format!("{found} could be one time, or a time and a value; set the format");
            return Err(Fault::at(line.number, reason));
        }
        let labels = head.iter().map(|line| line.text.split_whitespace().take(2).collect());
        Ok(Found { layout: Layout::Text, labels: labels.collect(), data })
    }

    fn has_time(&self, line: &Line) -> bool {
        line.text.split_once(SEPARATORS).is_some_and(|(first, _)| self.timing.resembles(first))
    }

    /// Blames the line above the data, which is where a header would be.
    fn no_header(&self) -> Fault {
        let is_row =
            |line: &Line| line.text.split(SEPARATORS).any(|cell| self.timing.resembles(cell));
        let titles = self.titles();
        let above =
            titles.iter().rposition(|line| !is_row(line)).filter(|at| at + 1 < titles.len());
        let name = self.name();
        let expected =
            format!("expected a header with a column `{0}`, such as `{0},value`", name.wanted());
        match titles.get(above.unwrap_or(0)) {
            None => Fault::of_file(format!("{expected}, but found nothing")),
            Some(line) if self.file.format == Some(Format::Text) => not_an_event(line),
            Some(line) => {
                let hint = if above.is_some() { "; `time_column` sets the name" } else { "" };
                let found = excerpt(&line.text);
                Fault::at(line.number, format!("{expected}, but found {found}{hint}"))
            }
        }
    }
}

fn not_an_event(line: &Line) -> Fault {
    let found = excerpt(&line.text);
    Fault::at(line.number, format!("expected a time and a value, but found {found}"))
}
