use std::collections::{BTreeMap, HashMap};
use std::fmt::Write as _;
use std::io::{self, Write};

use super::Event;
use super::time::LatestTime;
use crate::Path;
use crate::files::by_path::remove_within;
use crate::files::spreadsheet::defuse;
use crate::observe::Transition;
use crate::observe::text::render;

pub(super) struct Csv<W: Write> {
    writer: csv::Writer<W>,
    /// The text of each model's number, by its path.
    ids: HashMap<String, String>,
    /// The same paths in order, to find what lies inside a model that is removed.
    paths: BTreeMap<String, ()>,
    next_id: u64,
    now: LatestTime,
    deadline: LatestTime,
    record: csv::ByteRecord,
    data: String,
}

impl<W: Write> Csv<W> {
    pub(super) fn new(writer: W, separator: char) -> io::Result<Self> {
        let mut writer = csv::WriterBuilder::new().delimiter(separator as u8).from_writer(writer);
        writer.write_record(["time", "model_id", "model_name", "port_name", "data"])?;
        let (ids, paths, now, deadline, record, data) = Default::default();
        Ok(Self { writer, ids, paths, next_id: 0, now, deadline, record, data })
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
                    self.ids.remove(&path);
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
        let Self { writer, ids, paths, next_id, now, record, data, .. } = self;
        record.clear();
        record.push_field(now.text(time).as_bytes());
        let id = match ids.get(path.as_str()) {
            Some(id) => id,
            None => {
                *next_id += 1;
                paths.insert(path.to_string(), ());
                ids.entry(path.to_string()).or_insert((*next_id - 1).to_string())
            }
        };
        record.push_field(id.as_bytes());
        for cell in [path.as_str(), port, data] {
            let is_plain = cell.as_bytes().first().is_none_or(u8::is_ascii_alphanumeric);
            record.push_field(if is_plain { cell.into() } else { defuse(cell) }.as_bytes());
        }
        writer.write_byte_record(record).map_err(unwrap_io)
    }
}

/// Keeps the kind of an I/O error, which the `csv` crate's own conversion loses.
fn unwrap_io(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(inner) => io::Error::new(inner.kind(), error),
        _ => error.into(),
    }
}
