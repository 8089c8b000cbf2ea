//! One HTML file that shows a run: couplings, phases, plots and events. It works offline.
//!
//! ```
//! use devs_runtime::prelude::*;
//! use devs_runtime::report::Report;
//!
//! #[atomic]
//! #[derive(Debug)]
//! struct Alarm;
//!
//! impl Atomic for Alarm {
//!     fn init(&mut self, cx: &mut Context<Self>) {
//!         cx.hold_in(AlarmPhase::Active, 7.0);
//!     }
//! }
//!
//! # let folder = tempfile::tempdir()?;
//! # let file = folder.path().join("alarm.html");
//! let sim = Simulation::new(Alarm)?;
//! let report = Report::create(&file, &sim.structure())?;
//! let mut sim = sim.observe(report);
//! sim.run_until(10.0)?;
//! let (_alarm, report) = sim.close()?;
//! assert_eq!(report.left_out(), 0);
//! assert!(std::fs::read_to_string(file)?.starts_with("<!doctype html>"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod grids;
mod html;
mod links;
#[cfg(feature = "viewer")]
mod live;
mod outline;
mod recording;
mod routes;
mod series;

use std::fmt;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use self::outline::Outline;
use self::recording::{Kind, Recording};
use crate::Cause;
use crate::files::destination::Destination;
use crate::observe::record::{cannot_write, complain};
use crate::observe::{Message, Observer, Removal, Transition};
use crate::structure::Structure;

/// An [`Observer`] that keeps a run in memory, and writes it as a page on closing.
///
/// It keeps the first 200,000 events, of at most 200 members of an array and 5,000 models in all.
/// The page says what it left out; a [`Filter`](crate::observe::Filter) chooses what goes in.
///
/// End the run with [`Simulation::close`](crate::Simulation::close). A report that is merely
/// dropped writes its page too, but can only print an error. See the [module](self) for an example.
pub struct Report<W: Write = File> {
    /// `None` once closed.
    destination: Option<Destination<W>>,
    file: Option<PathBuf>,
    outline: Outline,
    recording: Recording,
}

impl Report {
    /// Creates or replaces `file` on closing: an earlier one stays until the new page is whole.
    /// The diagram shows `structure` as it is now.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn create(file: impl AsRef<Path>, structure: &Structure<'_>) -> io::Result<Self> {
        let file = file.as_ref();
        let destination =
            Destination::open(file).map_err(|error| cannot_write(Some(file), "", &error))?;
        Ok(Self::start(destination, Some(file.into()), structure))
    }
}

impl<W: Write> Report<W> {
    /// Writes to `writer`, which needs no buffer of its own.
    pub fn new(writer: W, structure: &Structure<'_>) -> Self {
        Self::start(Destination::Writer(writer), None, structure)
    }

    fn start(to: Destination<W>, file: Option<PathBuf>, structure: &Structure<'_>) -> Self {
        let (outline, recording) = (Outline::of(structure), Recording::of(structure));
        Self { destination: Some(to), file, outline, recording }
    }

    /// How many of the events so far the page has no room for.
    #[must_use]
    pub fn left_out(&self) -> u64 {
        self.recording.left_out.events()
    }
}

impl<W: Write> Observer for Report<W> {
    fn output(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        Ok(self.recording.message(Kind::Output, message)?)
    }

    fn input(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        Ok(self.recording.message(Kind::Input, message)?)
    }

    fn transition(&mut self, transition: &Transition<'_>) -> Result<(), Cause> {
        Ok(self.recording.transition(transition)?)
    }

    fn removal(&mut self, removal: &Removal<'_>) -> Result<(), Cause> {
        self.recording.removal(removal);
        Ok(())
    }

    fn __wiring(&mut self, path: &str, network: &Structure<'_>) {
        self.recording.rewire(path, network);
    }

    fn close(&mut self, time: f64) -> Result<(), Cause> {
        self.recording.advance(time);
        let outcome = match self.destination.take() {
            Some(to) => to.write(|writer| html::write(writer, &self.outline, &self.recording)),
            None => Err(io::Error::other("it was closed earlier")),
        };
        Ok(outcome.map_err(|error| cannot_write(self.file.as_deref(), "the report", &error))?)
    }
}

impl<W: Write> Drop for Report<W> {
    fn drop(&mut self) {
        if self.destination.is_some() {
            complain(self.close(self.recording.end));
        }
    }
}

impl<W: Write> fmt::Debug for Report<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report").field("file", &self.file).finish_non_exhaustive()
    }
}
