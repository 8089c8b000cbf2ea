use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::de::DeserializeOwned;

use super::error::Error;
use super::names::TimeName;
use super::reader::Events;

/// The layout of an event file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A header with a column `time`, then rows. Commas, semicolons, tabs or bars part the cells.
    Csv,
    /// An object on each line: `{"time": 1.5, "value": 7}`. One array of such objects is read too.
    JsonLines,
    /// Cadmium's input files: a time and the value's fields on each line, parted by spaces.
    Text,
}

/// What stands between the whole part of a number and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1.5`, and so `1,500` is a whole number.
    Point,
    /// `1,5`, and so `1.500` is a whole number.
    Comma,
}

/// The path of an event file, and whatever about it should not be left to detection.
///
/// ```
/// use devs_runtime::events::{DecimalMark, EventFile};
/// # let folder = tempfile::tempdir()?;
/// # let file = folder.path().join("visitors.csv");
///
/// std::fs::write(&file, "time;value\n8;1.250\n")?;
/// let mut events = EventFile::new(&file).decimal_mark(DecimalMark::Comma).events::<u32>()?;
/// let event = events.next().unwrap()?;
/// assert_eq!((event.time, event.value), (8.0, 1250));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct EventFile {
    pub(super) path: PathBuf,
    pub(super) format: Option<Format>,
    pub(super) decimal_mark: Option<DecimalMark>,
    pub(super) encoding: Option<String>,
    time_column: Option<String>,
    pub(super) origin: Option<Origin>,
    pub(super) date_format: Option<String>,
    pub(super) skips_backward_rows: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Origin {
    pub(super) date: String,
    pub(super) unit: Duration,
}

impl EventFile {
    /// The file at `path`, which is not opened yet.
    pub fn new(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref().to_owned();
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let format = match extension.to_str() {
            Some("csv" | "tsv") => Some(Format::Csv),
            Some("jsonl" | "ndjson" | "json") => Some(Format::JsonLines),
            _ => None,
        };
        Self {
            path,
            format,
            decimal_mark: None,
            encoding: None,
            time_column: None,
            origin: None,
            date_format: None,
            skips_backward_rows: false,
        }
    }

    /// Sets the format. By default the extension tells it, or else the first lines do.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Sets the decimal mark of CSV and text. By default the file's numbers tell it, and one that
    /// could still be read in two ways is an error.
    pub fn decimal_mark(self, decimal_mark: DecimalMark) -> Self {
        Self { decimal_mark: Some(decimal_mark), ..self }
    }

    /// Sets the encoding by a name that web pages use, such as `"windows-1251"` or `"shift_jis"`.
    /// A byte-order mark overrules it. By default UTF-8, UTF-16 and Windows-1252 are detected.
    pub fn encoding(self, name: &str) -> Self {
        Self { encoding: Some(name.into()), ..self }
    }

    /// Names the column, or the JSON key, that holds the time. By default it is `time`, or else the
    /// only one with a usual name such as `timestamp` or `arrival_time`.
    pub fn time_column(self, name: &str) -> Self {
        Self { time_column: Some(name.into()), ..self }
    }

    /// Says that the times are dates: the ISO 8601 `date` is time 0, and a `unit` later is time 1.
    ///
    /// The origin has an offset from UTC if and only if the file's dates do.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use devs_runtime::events::EventFile;
    /// # let folder = tempfile::tempdir()?;
    /// # let file = folder.path().join("calls.csv");
    ///
    /// std::fs::write(&file, "timestamp,value\n2024-03-01T09:30:00+01:00,7\n")?;
    /// let calls = EventFile::new(&file).origin("2024-03-01T08:00Z", Duration::from_secs(60));
    /// assert_eq!(calls.events::<u32>()?.next().unwrap()?.time, 30.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn origin(self, date: &str, unit: Duration) -> Self {
        Self { origin: Some(Origin { date: date.into(), unit }), ..self }
    }

    /// Reads the times as dates in a `strptime` format, such as `"%d/%m/%Y %H:%M"`. It needs an
    /// [`origin`](Self::origin). By default a date must start with its year.
    pub fn date_format(self, format: &str) -> Self {
        Self { date_format: Some(format.into()), ..self }
    }

    /// Skips each row whose time lies before that of an earlier one, as Cadmium does. By default it
    /// is an error. [`Events::skipped`] and [`EventSource::skipped`](super::EventSource::skipped)
    /// count them.
    pub fn skip_backward_rows(self) -> Self {
        Self { skips_backward_rows: true, ..self }
    }

    pub(super) fn time_name(&self) -> TimeName<'_> {
        TimeName(self.time_column.as_deref())
    }

    /// Opens the file, to read its events one by one.
    ///
    /// # Errors
    ///
    /// If the file cannot be opened, a setting is invalid, or its first lines fit no format.
    pub fn events<T: DeserializeOwned>(&self) -> Result<Events<T>, Error> {
        Events::open(self).map_err(|fault| fault.in_file(&self.path))
    }
}

impl<P: AsRef<Path>> From<P> for EventFile {
    fn from(path: P) -> Self {
        Self::new(path)
    }
}
