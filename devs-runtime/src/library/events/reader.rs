use std::fmt;
use std::hash::Hasher;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use fnv::FnvHasher;
use serde::de::DeserializeOwned;

use super::error::{Error, Fault};
use super::file::{DecimalMark, EventFile};
use super::layout::{Layout, detect};
use super::lines::Lines;
use super::number::Notation;
use super::shape::Shape;
use super::style::Style;
use super::table::{is_remark, text_event};
use super::time::Timing;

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
    style: Style,
    skipped: u64,
    latest: f64,
    digest: FnvHasher,
    values: PhantomData<fn() -> T>,
}

impl<T> Events<T> {
    /// How many rows so far went back in time, under [`EventFile::skip_backward_rows`].
    #[must_use]
    pub fn skipped(&self) -> u64 {
        self.skipped
    }
}

impl<T: DeserializeOwned> Events<T> {
    pub(super) fn open(file: &EventFile) -> Result<Self, Fault> {
        let mut timing = Timing::new(file).map_err(Fault::of_file)?;
        let mut lines = Lines::open(file)?;
        let layout = detect(file, &mut lines, &mut timing, Shape::of::<T>())?;
        let separator =
            if let Layout::Csv(table) = &layout { Some(table.splitter.separator) } else { None };
        Ok(Self {
            file: file.clone(),
            lines: Some(lines),
            layout,
            style: Style::new(Notation::new(separator, file.decimal_mark), timing),
            skipped: 0,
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

    /// Reads the file until a number proves its mark, and tells what its columns have held.
    fn survey(file: &EventFile) -> Option<Notation> {
        let mut events = file.path.is_file().then(|| Self::open(file).ok())??;
        events.style.notation.start_survey();
        while !events.style.notation.is_proved() && matches!(events.read_row(), Ok(Some(_))) {}
        Some(events.style.notation)
    }

    /// Whether a row such as `2.000` after `950` goes back only under a mark that is assumed.
    fn may_have_grouped_times(&self) -> bool {
        let mut strict = self.file.clone();
        strict.skips_backward_rows = false;
        let assumed = self.style.notation.assumed();
        assumed.is_some_and(|mark| Self::scout(&strict).is_some_and(|found| found != mark))
    }

    fn read(&mut self) -> Result<Option<Event<T>>, Fault> {
        while let Some(event) = self.read_row()? {
            if event.time >= self.latest {
                self.latest = event.time;
                return Ok(Some(event));
            }
            if !self.file.skips_backward_rows {
                let (from, to) = (self.latest, event.time);
                return Err(Fault::at(
                    event.line,
                    format!("time goes backwards, from {from} to {to}"),
                ));
            }
            if self.skipped == 0 && self.may_have_grouped_times() {
                let reason =
                    "time goes backwards unless it has grouped thousands; set the decimal mark";
                return Err(Fault::at(event.line, reason));
            }
            self.skipped += 1;
        }
        Ok(None)
    }

    fn read_row(&mut self) -> Result<Option<Event<T>>, Fault> {
        let Self { file, lines: Some(lines), layout, style, digest, .. } = self else {
            return Ok(None);
        };
        let mut note = |text: &str| {
            digest.write(text.trim().as_bytes());
            // No text holds this byte.
            digest.write(&[0xff]);
        };
        if let Layout::Json(records) = layout {
            let Some(record) = records.next(lines)? else { return Ok(None) };
            record.text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).for_each(note);
            return records.event(&record, file.time_name(), &mut style.timing).map(Some);
        }
        let settled = |style: &mut Style, read: &dyn Fn(&mut Style) -> Result<Event<T>, Fault>| loop {
            match read(style) {
                Err(_) if style.notation.settle(|| Self::scout(file), || Self::survey(file)) => {}
                event => break event.map(Some),
            }
        };
        while let Some(line) = lines.next_filled()? {
            match layout {
                Layout::Csv(table) if table.skips(&line) => {}
                Layout::Csv(table) => {
                    let cells = table.splitter.split(&line, || lines.next())?;
                    if cells.iter().any(|cell| !cell.is_empty()) {
                        cells.iter().for_each(|cell| note(cell));
                        style.notation.glance(&cells);
                        return settled(style, &|style| table.event(line.number, &cells, style));
                    }
                }
                _ if is_remark(&line.text) => {}
                _ => {
                    note(&line.text);
                    return settled(style, &|style| text_event(&line, style));
                }
            }
        }
        Ok(None)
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
