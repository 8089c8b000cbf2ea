//! It writes its own rows: the `csv` crate would copy and search every cell again for each one.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::{self, BufWriter, Write};

use rustc_hash::FxHashMap;

use super::Event;
use super::time::LatestTime;
use crate::Path;
use crate::files::by_path::remove_within;
use crate::files::spreadsheet::defuse;
use crate::observe::Transition;
use crate::observe::text::render;

pub(super) struct Csv<W: Write> {
    writer: BufWriter<W>,
    separator: u8,
    /// By path, the cells of each model's number and name, with the separators around them.
    labels: FxHashMap<String, Vec<u8>>,
    /// The same paths in order, to find what lies inside a model that is removed.
    paths: BTreeMap<String, ()>,
    next_id: u64,
    now: LatestTime,
    deadline: LatestTime,
    data: String,
}

impl<W: Write> Csv<W> {
    pub(super) fn new(writer: W, separator: char) -> io::Result<Self> {
        let mut writer = BufWriter::new(writer);
        let columns = ["time", "model_id", "model_name", "port_name", "data"];
        writeln!(writer, "{}", columns.join(&separator.to_string()))?;
        let (labels, paths, now, deadline, data) = Default::default();
        let separator = separator as u8;
        Ok(Self { writer, separator, labels, paths, next_id: 0, now, deadline, data })
    }

    pub(super) fn write(&mut self, time: f64, event: Event<'_>) -> io::Result<()> {
        match event {
            // The columns cannot tell an input from an output.
            Event::Input(_) => Ok(()),
            Event::Output(message) => {
                render(&mut self.data, message.value)?;
                self.row(time, message.path, message.port)
            }
            Event::Transition(transition) => {
                self.describe(transition)?;
                self.row(time, transition.path, "")
            }
            Event::Removal(removal) => {
                self.data.replace_range(.., "removed");
                self.row(time, removal.path, "")?;
                for (path, ()) in remove_within(&mut self.paths, removal.path.as_str()) {
                    self.labels.remove(&path);
                }
                Ok(())
            }
            Event::End => self.writer.flush(),
        }
    }

    /// Writes the data of a state row, such as `Busy until 5: Processor { .. }`.
    fn describe(&mut self, transition: &Transition<'_>) -> io::Result<()> {
        let (Transition { phase, deadline, state, .. }, data) = (*transition, &mut self.data);
        data.clear();
        data.push_str(phase);
        if deadline.is_finite() {
            data.push_str(if phase.is_empty() { "until " } else { " until " });
            data.push_str(self.deadline.text(deadline));
        }
        if !data.is_empty() {
            data.push_str(": ");
        }
        write!(data, "{state:?}").map_err(|_| io::Error::other("a `Debug` impl failed"))
    }

    fn row(&mut self, time: f64, path: &Path, port: &str) -> io::Result<()> {
        let Self { writer, labels, paths, next_id, now, data, .. } = self;
        let separator = self.separator;
        let label = match labels.get(path.as_str()) {
            Some(label) => label,
            None => {
                let mut label = format!("{0}{next_id}{0}", char::from(separator)).into_bytes();
                write_cell(&mut label, path.as_str(), separator, separator)?;
                *next_id += 1;
                paths.insert(path.to_string(), ());
                labels.entry(path.to_string()).or_insert(label)
            }
        };
        writer.write_all(now.text(time).as_bytes())?;
        writer.write_all(label)?;
        write_cell(writer, port, separator, separator)?;
        write_cell(writer, data, separator, b'\n')
    }
}

/// Writes `text`, defused and quoted as it needs to be, and then `end`.
fn write_cell(out: &mut impl Write, text: &str, separator: u8, end: u8) -> io::Result<()> {
    let Some(first) = text.as_bytes().first() else { return out.write_all(&[end]) };
    let text = if first.is_ascii_alphanumeric() { text.into() } else { defuse(text) };
    // With no early exit, so that it compares several bytes at once.
    let is_special = |it| (it == separator) | (it == b'"') | (it == b'\n') | (it == b'\r');
    if text.bytes().fold(false, |so_far, byte| so_far | is_special(byte)) {
        out.write_all(b"\"")?;
        for piece in text.as_bytes().split_inclusive(|&byte| byte == b'"') {
            out.write_all(piece)?;
            if piece.ends_with(b"\"") {
                out.write_all(b"\"")?;
            }
        }
        out.write_all(&[b'"', end])
    } else {
        out.write_all(text.as_bytes())?;
        out.write_all(&[end])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #[test]
        fn cells_are_those_of_the_csv_crate(
            text in "(a{0,40}[é1=\"'\t ,;|:\r\n\\\\]?){0,3}",
            separator in proptest::sample::select(&b"\t ,;|:"[..]),
        ) {
            let mut ours = Vec::new();
            write_cell(&mut ours, &text, separator, separator)?;
            write_cell(&mut ours, &text, separator, b'\n')?;
            let mut theirs = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
            theirs.write_record([defuse(&text).as_bytes(); 2])?;
            assert_eq!(ours, theirs.into_inner()?);
        }
    }
}
