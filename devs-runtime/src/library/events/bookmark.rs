//! A reader that can be copied. The copy opens the file only once it is read from.

use serde::de::DeserializeOwned;

use super::error::{Error, Fault};
use super::file::EventFile;
use super::reader::{Event, Events};

pub(super) struct Bookmarked<T> {
    file: EventFile,
    /// `None` in a copy that has yet to be read from.
    events: Option<Events<T>>,
    /// How many events have been read.
    count: u64,
    pub(super) digest: u64,
    pub(super) skipped: u64,
}

impl<T> Clone for Bookmarked<T> {
    fn clone(&self) -> Self {
        Self { file: self.file.clone(), events: None, ..*self }
    }
}

impl<T: DeserializeOwned> Bookmarked<T> {
    pub(super) fn open(file: &EventFile) -> Result<Self, Error> {
        let events = file.events()?;
        let digest = events.digest();
        Ok(Self { file: file.clone(), events: Some(events), count: 0, digest, skipped: 0 })
    }

    pub(super) fn next(&mut self) -> Result<Option<Event<T>>, Error> {
        let events = match &mut self.events {
            Some(events) => events,
            None => self.events.insert(self.reopen()?),
        };
        let event = events.next().transpose();
        (self.digest, self.skipped) = (events.digest(), events.skipped());
        self.count += 1;
        event
    }

    fn reopen(&self) -> Result<Events<T>, Error> {
        let refusal = |reason| Fault::of_file(reason).in_file(&self.file.path);
        if self.file.path.metadata().is_ok_and(|found| !found.is_file()) {
            return Err(refusal("a copy of a source cannot read this pipe or device again"));
        }
        let mut events = self.file.events()?;
        (0..self.count).try_for_each(|_| events.next().transpose().map(drop))?;
        if events.digest() != self.digest {
            return Err(refusal("the events that the copied source had read have changed since"));
        }
        Ok(events)
    }
}
