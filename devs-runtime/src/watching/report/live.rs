//! A report that the viewer reads while the run goes on.

use std::io::{self, Sink};

use super::outline::Outline;
use super::{Report, html};
use crate::structure::Structure;

impl Report<Sink> {
    /// It is never closed, and writes nothing when it is dropped.
    pub(crate) fn live(structure: &Structure<'_>) -> Self {
        let mut report = Self::new(io::sink(), structure);
        report.destination = None;
        report
    }

    /// The page of the run up to `time`, with the diagram of the present `structure`.
    pub(crate) fn page(&mut self, structure: &Structure<'_>, time: f64) -> io::Result<Vec<u8>> {
        self.outline = Outline::of(structure);
        self.recording.advance(time);
        let mut page = Vec::new();
        html::write(&mut page, &self.outline, &self.recording).map(|()| page)
    }
}
