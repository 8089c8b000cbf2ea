use std::fmt;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::Format;
use super::time::Time;
use crate::Cause;
use crate::files::series::{Row, Rows, Sink};
use crate::files::spreadsheet::defuse;
use crate::observe::record::{cannot_write, complain};
use crate::observe::{Message, Observer, Removal, Transition};

/// An [`Observer`] that writes the [quantities](crate::Atomic::show_quantities) of a run as CSV,
/// in the columns `time`, `model`, `quantity` and `value`. Its memory does not grow with the run.
///
/// Straight lines through the rows of a quantity give its true course: a jump has two rows at one
/// time, and a curve has rows between events. End the run with
/// [`Simulation::close`](crate::Simulation::close), which writes the last rows.
///
/// ```
/// use devs_runtime::trace::Series;
/// use devs_runtime::{Quantities, prelude::*};
///
/// #[atomic]
/// #[derive(Debug)]
/// struct Tank;
///
/// impl Atomic for Tank {
///     fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
///         show.at(0).sloped("level", 10, -2);
///     }
/// }
///
/// let mut csv = Vec::new();
/// let mut sim = Simulation::new(Tank)?.observe(Series::new(&mut csv)?);
/// sim.run_until(3.0)?;
/// sim.close()?;
/// assert_eq!(csv, b"time,model,quantity,value\n0,Tank,level,10\n3,Tank,level,4\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Series<W: Write = File> {
    /// `None` once closed, or after a failure.
    writer: Option<csv::Writer<W>>,
    file: Option<PathBuf>,
    rows: Rows,
    written: u64,
    /// The time of the latest message. In a step that panics, no transition follows it.
    heard: f64,
}

impl Series {
    /// Creates or replaces `file`, which ends in `.csv` or `.tsv`.
    ///
    /// # Errors
    ///
    /// If it has another extension, or cannot be created.
    pub fn create(file: impl AsRef<Path>) -> io::Result<Self> {
        let file = file.as_ref();
        let separator = Self::separator_of(file)?;
        File::create(file)
            .and_then(|writer| Self::start(writer, separator, Some(file.into())))
            .map_err(|error| cannot_write(Some(file), "", &error))
    }

    pub(crate) fn separator_of(file: &Path) -> io::Result<char> {
        let Ok(Format::Csv { separator }) = Format::of(file) else {
            let message = format!("a series is a table: end `{}` in .csv or .tsv", file.display());
            return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
        };
        Ok(separator)
    }
}

impl<W: Write> Series<W> {
    /// Writes to `writer`, which needs no buffer of its own.
    ///
    /// # Errors
    ///
    /// If `writer` fails.
    pub fn new(writer: W) -> io::Result<Self> {
        Self::start(writer, ',', None)
    }

    /// How many rows there are so far. There are none if no model names a quantity.
    #[must_use]
    pub fn rows(&self) -> u64 {
        self.written
    }

    fn start(writer: W, separator: char, file: Option<PathBuf>) -> io::Result<Self> {
        let mut writer = csv::WriterBuilder::new().delimiter(separator as u8).from_writer(writer);
        writer.write_record(["time", "model", "quantity", "value"])?;
        Ok(Self {
            writer: Some(writer),
            file,
            rows: Rows::default(),
            written: 0,
            heard: f64::NEG_INFINITY,
        })
    }

    fn write(
        &mut self,
        is_last: bool,
        make: impl FnOnce(&mut Rows, Sink<'_>),
    ) -> Result<(), Cause> {
        let mut outcome = Err(io::Error::other("it was closed, or failed earlier"));
        if let Some(writer) = &mut self.writer {
            let mut first = Ok(());
            make(&mut self.rows, &mut |row| {
                if first.is_ok() {
                    self.written += 1;
                    first = write_row(writer, &row);
                }
            });
            outcome = first.and_then(|()| if is_last { writer.flush() } else { Ok(()) });
        }
        if is_last || outcome.is_err() {
            self.writer = None;
        }
        Ok(outcome.map_err(|error| cannot_write(self.file.as_deref(), "the series", &error))?)
    }
}

fn write_row(writer: &mut csv::Writer<impl Write>, row: &Row<'_>) -> io::Result<()> {
    let value = if row.value.is_nan() { String::new() } else { Time(row.value).to_string() };
    let cells = [&Time(row.time).to_string(), &*defuse(row.model), &*defuse(row.quantity), &value];
    Ok(writer.write_record(cells)?)
}

impl<W: Write> Observer for Series<W> {
    fn output(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        self.heard = message.time;
        Ok(())
    }

    fn input(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        self.output(message)
    }

    fn transition(&mut self, transition: &Transition<'_>) -> Result<(), Cause> {
        let (Transition { time, path, .. }, quantities) = (*transition, transition.quantities());
        self.write(false, |rows, sink| rows.note(time, path.as_str(), quantities, sink))
    }

    fn removal(&mut self, removal: &Removal<'_>) -> Result<(), Cause> {
        self.write(false, |rows, sink| rows.remove(removal.time, removal.path.as_str(), sink))
    }

    fn close(&mut self, time: f64) -> Result<(), Cause> {
        self.write(true, |rows, sink| std::mem::take(rows).finish(time, sink))
    }
}

impl<W: Write> Drop for Series<W> {
    fn drop(&mut self) {
        if self.writer.is_some() {
            complain(self.close(self.rows.now.max(self.heard)));
        }
    }
}

impl<W: Write> fmt::Debug for Series<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Series").field("file", &self.file).finish_non_exhaustive()
    }
}
