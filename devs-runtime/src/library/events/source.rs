use std::fmt;

use serde::de::DeserializeOwned;

use super::bookmark::Bookmarked;
use super::error::{Error, Fault};
use super::file::EventFile;
use super::reader::Event;
use crate::kernel::model::quantities::Quantities;
use crate::{Atomic, Context, atomic};

/// Sends the values of an event file on the port `value`, each at its time. Those with equal times
/// form one bag, in the order of the file.
///
/// It opens the file afresh whenever a simulation starts, and holds one bag at a time. Every row before a
/// bad one is sent, and a further step at the time of the last ends the run with an [`Error`].
///
/// A checkpoint holds the position in the file. Restoring checks that the events up to there are
/// unchanged, and so does a clone, which opens the file again when it needs its next event.
///
/// ```
/// use devs_runtime::events::EventSource;
/// use devs_runtime::prelude::*;
/// # let folder = tempfile::tempdir()?;
/// # let file = folder.path().join("levels.txt");
///
/// coupled! {
///     struct Gauge(file: &std::path::Path) {
///         outputs { alarm: f64 }
///         components { levels: EventSource<f64> = EventSource::new(file) }
///         couplings { levels.value.filter(|level| *level > 3.0) -> self.alarm; }
///     }
/// }
///
/// std::fs::write(&file, "0 1.5\n10 3.25\n20 2\n")?;
/// let mut sim = Simulation::new(Gauge::new(&file))?;
/// sim.run_while(|sim| sim.output().alarm.is_empty())?;
/// assert_eq!(sim.now(), 10.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[atomic(outputs(value: T), phases(Passive, Active))]
#[derive(Clone)]
pub struct EventSource<T> {
    pub(super) file: EventFile,
    /// Boxed, since a reader is large and the model is moved about.
    pub(super) cursor: Option<Box<Cursor<T>>>,
}

/// A place in an open file.
#[derive(Clone)]
pub(super) struct Cursor<T> {
    events: Bookmarked<T>,
    /// How many events came before `bag`.
    pub(super) sent: u64,
    /// The values to send next.
    bag: Vec<T>,
    /// Stands for the events up to the end of `bag`.
    #[cfg_attr(not(feature = "serde"), allow(dead_code, reason = "only checkpoints read it"))]
    pub(super) digest: u64,
    /// The event that ended `bag` by having a later time.
    ahead: Option<Event<T>>,
    /// Or the bad row that ended it.
    pub(super) error: Option<Error>,
}

impl<T> EventSource<T> {
    /// A source that reads `file`: a path, or an [`EventFile`] with settings.
    pub fn new(file: impl Into<EventFile>) -> Self {
        Self { file: file.into(), cursor: None }
    }

    /// How many events it has sent.
    #[must_use]
    pub fn sent(&self) -> u64 {
        self.cursor.as_ref().map_or(0, |cursor| cursor.sent)
    }

    /// How many rows it has skipped under [`EventFile::skip_backward_rows`]. It reads ahead, so that
    /// includes those up to the end of its next bag.
    #[must_use]
    pub fn skipped(&self) -> u64 {
        self.cursor.as_ref().map_or(0, |cursor| cursor.events.skipped)
    }
}

impl<T: DeserializeOwned> Cursor<T> {
    /// A cursor with an empty bag, before the first event.
    pub(super) fn open(file: &EventFile) -> Result<Box<Self>, Error> {
        let mut events = Bookmarked::open(file)?;
        let digest = events.digest;
        let ahead = events.next()?;
        Ok(Box::new(Self { events, sent: 0, bag: Vec::new(), digest, ahead, error: None }))
    }

    /// Moves on to the next bag, and returns its time. That is infinite if there is none.
    pub(super) fn advance(&mut self) -> f64 {
        self.sent += self.bag.len() as u64;
        self.bag.clear();
        let time = self.ahead.as_ref().map_or(f64::INFINITY, |event| event.time);
        while let Some(event) = self.ahead.take_if(|event| event.time == time) {
            self.bag.push(event.value);
            self.digest = self.events.digest;
            match self.events.next() {
                Ok(ahead) => self.ahead = ahead,
                Err(error) => self.error = Some(error),
            }
        }
        time
    }

    pub(super) fn has_ended(&self) -> bool {
        self.ahead.is_none() && self.bag.is_empty()
    }
}

impl<T: Clone + DeserializeOwned> EventSource<T> {
    fn open(&self, now: f64) -> Result<Box<Cursor<T>>, Error> {
        if self.cursor.is_some() && self.file.path.metadata().is_ok_and(|found| !found.is_file()) {
            let reason =
                "an earlier run has read from this pipe or device, so it cannot start afresh";
            return Err(Fault::of_file(reason).in_file(&self.file.path));
        }
        let cursor = Cursor::open(&self.file)?;
        match &cursor.ahead {
            Some(Event { time, line, .. }) if *time < now => {
                let reason = format!("the time {time} lies before the start of the run, at {now}");
                Err(Fault::at(*line, reason).in_file(&self.file.path))
            }
            _ => Ok(cursor),
        }
    }
}

impl<T: Clone + DeserializeOwned> Atomic for EventSource<T> {
    fn init(&mut self, cx: &mut Context<Self>) {
        match self.open(cx.now()) {
            Ok(cursor) => self.cursor = Some(cursor),
            Err(error) => return cx.fail(error),
        }
        self.delta_int(cx);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.value.extend(self.cursor.iter().flat_map(|cursor| &cursor.bag).cloned());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        let Some(cursor) = self.cursor.as_deref_mut() else { return cx.passivate() };
        if cursor.has_ended()
            && let Some(error) = cursor.error.take()
        {
            return cx.fail(error);
        }
        let time = cursor.advance();
        if time.is_finite() {
            cx.hold_until(Self::Phase::Active, time);
        } else if cursor.error.is_some() {
            // To fail now would break the step in which the last good rows arrive.
            cx.hold_in(Self::Phase::Active, 0.0);
        } else {
            cx.passivate();
        }
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        show.value("sent", self.sent());
        show.value("skipped", self.skipped());
    }
}

impl<T> fmt::Debug for EventSource<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EventSource")
            .field("file", &self.file.path)
            .field("sent", &self.sent())
            .finish()
    }
}
