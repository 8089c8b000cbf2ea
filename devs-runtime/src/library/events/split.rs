//! Parts a CSV row into cells.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder, Terminator};

use super::error::{Fault, excerpt};
use super::lines::{LINE_LIMIT, Line};

pub(super) const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];

/// Reads cell by cell, since a reader of whole records forgives broken quotes, and takes a quote
/// after a space for text.
pub(super) struct Splitter {
    pub(super) separator: char,
    parser: Reader,
    scratch: Vec<u8>,
}

impl Splitter {
    pub(super) fn new(separator: char) -> Self {
        let mut builder = ReaderBuilder::new();
        let parser = builder.delimiter(separator as u8).terminator(Terminator::Any(b'\n')).build();
        Self { separator, parser, scratch: Vec::new() }
    }

    /// The cells of the row that starts with `line`, which is not blank. Spaces count only within
    /// quotes. `more` gives the next line, for a quoted cell that goes on.
    pub(super) fn split(
        &mut self,
        line: &Line,
        mut more: impl FnMut() -> Result<Option<Line>, Fault>,
    ) -> Result<Vec<String>, Fault> {
        self.parser.reset();
        let mut row = format!("{}\n", line.text);
        let (mut cells, mut at) = (Vec::new(), 0);
        loop {
            let padding = |c: char| c.is_whitespace() && c != self.separator && c != '\n';
            at = row.len() - row[at..].trim_start_matches(padding).len();
            let (start, mut len) = (at, 0);
            let last = loop {
                self.scratch.resize(self.scratch.len().max(row.len()), 0);
                let (result, read, written) =
                    self.parser.read_field(&row.as_bytes()[at..], &mut self.scratch[len..]);
                (at, len) = (at + read, len + written);
                if let ReadFieldResult::Field { record_end } = result {
                    break record_end;
                }
                match more()? {
                    Some(next) if row.len() + next.text.len() <= LINE_LIMIT => {
                        row.extend([&next.text, "\n"]);
                    }
                    Some(_) => {
                        let reason = format!("a quote is not closed within {LINE_LIMIT} bytes");
                        return Err(Fault::at(line.number, reason));
                    }
                    None => return Err(Fault::at(line.number, "a quote is never closed")),
                }
            };
            let (written, parsed) =
                (&row[start..at - 1], String::from_utf8_lossy(&self.scratch[..len]));
            cells.push(content(written, &parsed).map(str::to_owned).ok_or_else(|| {
                Fault::at(line.number, format!("text after a closing quote: {}", excerpt(written)))
            })?);
            if last {
                return Ok(cells);
            }
        }
    }
}

/// A cell's text without the spaces after it, unless its quotes are broken.
fn content<'p>(written: &str, parsed: &'p str) -> Option<&'p str> {
    let trimmed = written.trim_end();
    let content = parsed.strip_suffix(&written[trimmed.len()..])?;
    let whole = |quoted: &str| quoted.strip_suffix('"') == Some(&content.replace('"', "\"\""));
    trimmed.strip_prefix('"').is_none_or(whole).then_some(content)
}
