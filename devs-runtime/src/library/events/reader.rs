use std::fmt;
use std::hash::Hasher;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use fnv::FnvHasher;
use serde::de::DeserializeOwned;

use super::error::{Error, Fault};
use super::file::{DecimalMark, EventFile};
use super::json::json_event;
use super::layout::{Layout, detect};
use super::lines::{Line, Lines};
use super::table::{is_remark, text_event};

/// One row of an event file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event<T> {
    /// When it happens, which is finite.
    pub time: f64,
    /// The message.
    pub value: T,
    /// Where the row starts, counted from 1 as in an editor.
    pub line: u64,
}

/// The events of a file, from [`EventFile::events`]. It holds one row at a time, and ends after
/// its first error.
pub struct Events<T> {
    file: EventFile,
    /// `None` once the file has ended.
    lines: Option<Lines>,
    layout: Layout,
    /// A line that has been read but not yet used.
    pending: Option<Line>,
    latest: f64,
    digest: FnvHasher,
    values: PhantomData<fn() -> T>,
}

impl<T: DeserializeOwned> Events<T> {
    pub(super) fn open(file: &EventFile) -> Result<Self, Fault> {
        let mut lines = Lines::open(file)?;
        let (layout, pending) = detect(file, &mut lines)?;
        Ok(Self {
            file: file.clone(),
            lines: Some(lines),
            layout,
            pending,
            latest: f64::NEG_INFINITY,
            digest: FnvHasher::default(),
            values: PhantomData,
        })
    }

    /// Stands for the text of all events so far, but not for its encoding or blank lines.
    /// Checkpoints hold it, so it must stay as it is.
    pub(super) fn digest(&self) -> u64 {
        self.digest.finish()
    }

    /// Reads the file under both decimal marks, until one of them fails. A pipe allows no such look.
    fn scout(file: &EventFile) -> Option<DecimalMark> {
        let open = |mark| {
            file.path.is_file().then(|| file.clone().decimal_mark(mark).events::<T>().ok())?
        };
        let mut pairs = open(DecimalMark::Point)?.zip(open(DecimalMark::Comma)?);
        pairs.find_map(|pair| match pair {
            (Ok(_), Err(_)) => Some(DecimalMark::Point),
            (Err(_), Ok(_)) => Some(DecimalMark::Comma),
            _ => None,
        })
    }

    fn read(&mut self) -> Result<Option<Event<T>>, Fault> {
        let Some(lines) = &mut self.lines else { return Ok(None) };
        let mut note = |text: &str| {
            self.digest.write(text.trim().as_bytes());
            // No text holds this byte.
            self.digest.write(&[0xff]);
        };
        let event = loop {
            let line =
                self.pending.take().map_or_else(|| lines.next_filled(), |line| Ok(Some(line)));
            let Some(line) = line? else { return Ok(None) };
            match &mut self.layout {
                Layout::Csv(table) if table.skips(&line) => {}
                Layout::Csv(table) => {
                    let cells = table.splitter.split(&line, || lines.next())?;
                    if cells.iter().any(|cell| !cell.is_empty()) {
                        cells.iter().for_each(|cell| note(cell));
                        break table.event(line.number, &cells).or_else(|fault| {
                            let settled = table.notation.settle(|| Self::scout(&self.file));
                            if settled { table.event(line.number, &cells) } else { Err(fault) }
                        })?;
                    }
                }
                _ if is_remark(&line.text) => {}
                Layout::JsonLines => {
                    note(&line.text);
                    break json_event(&line)?;
                }
                Layout::Text(notation) => {
                    note(&line.text);
                    break text_event(&line, notation)?;
                }
            }
        };
        if event.time < self.latest {
            let reason = format!("time goes backwards, from {} to {}", self.latest, event.time);
            return Err(Fault::at(event.line, reason));
        }
        self.latest = event.time;
        Ok(Some(event))
    }
}

impl<T: DeserializeOwned> Iterator for Events<T> {
    type Item = Result<Event<T>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let event = self.read().map_err(|fault| fault.in_file(&self.file.path)).transpose();
        if !matches!(event, Some(Ok(_))) {
            self.lines = None;
        }
        event
    }
}

impl<T: DeserializeOwned> FusedIterator for Events<T> {}

impl<T> fmt::Debug for Events<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Events").field("path", &self.file.path).finish_non_exhaustive()
    }
}
