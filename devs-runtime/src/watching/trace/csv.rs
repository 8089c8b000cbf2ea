use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, Write};

use super::Event;
use super::time::Time;
use crate::Path;
use crate::files::by_path::remove_within;
use crate::files::spreadsheet::defuse;
use crate::observe::Transition;
use crate::observe::text::render;

pub(super) struct Csv<W: Write> {
    writer: csv::Writer<W>,
    ids: BTreeMap<String, u64>,
    next_id: u64,
    data: String,
}

impl<W: Write> Csv<W> {
    pub(super) fn new(writer: W, separator: char) -> io::Result<Self> {
        let mut writer = csv::WriterBuilder::new().delimiter(separator as u8).from_writer(writer);
        writer.write_record(["time", "model_id", "model_name", "port_name", "data"])?;
        Ok(Self { writer, ids: BTreeMap::new(), next_id: 0, data: String::new() })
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
                render(&mut self.data, &State(transition))?;
                self.row(time, transition.path, "")
            }
            Event::Removal(removal) => {
                self.data.replace_range(.., "removed");
                self.row(time, removal.path, "")?;
                remove_within(&mut self.ids, removal.path.as_str());
                Ok(())
            }
            Event::End => self.writer.flush(),
        }
    }

    fn row(&mut self, time: f64, path: &Path, port: &str) -> io::Result<()> {
        let id = self.ids.get(path.as_str()).copied().unwrap_or_else(|| {
            self.ids.insert(path.to_string(), self.next_id);
            self.next_id += 1;
            self.next_id - 1
        });
        let cells = [&Time(time).to_string(), &id.to_string(), path.as_str(), port, &self.data];
        let cells = cells.map(defuse);
        self.writer.write_record(cells.iter().map(|cell| cell.as_bytes())).map_err(unwrap_io)
    }
}

/// Keeps the kind of an I/O error, which the `csv` crate's own conversion loses.
fn unwrap_io(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(inner) => io::Error::new(inner.kind(), error),
        _ => error.into(),
    }
}

/// The data of a state row, such as `Busy until 5: Processor { .. }`.
struct State<'a>(&'a Transition<'a>);

impl fmt::Debug for State<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Transition { phase, deadline, state, .. } = *self.0;
        match (phase, deadline.is_finite()) {
            ("", false) => write!(f, "{state:?}"),
            ("", true) => write!(f, "until {}: {state:?}", Time(deadline)),
            (_, false) => write!(f, "{phase}: {state:?}"),
            (_, true) => write!(f, "{phase} until {}: {state:?}", Time(deadline)),
        }
    }
}
