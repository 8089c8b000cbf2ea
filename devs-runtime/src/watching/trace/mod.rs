//! Write a run to a file as it goes: CSV, JSON Lines or VCD.
//!
//! ```
//! use devs_runtime::prelude::*;
//! use devs_runtime::trace::{Format, Trace};
//!
//! #[atomic(outputs(ring: i8))]
//! #[derive(Debug)]
//! struct Alarm;
//!
//! impl Atomic for Alarm {
//!     fn init(&mut self, cx: &mut Context<Self>) {
//!         cx.hold_in(AlarmPhase::Active, 7.5);
//!     }
//!
//!     fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
//!         output.ring.send(-3);
//!     }
//! }
//!
//! let mut csv = Vec::new();
//! // Or, to a file: `Trace::create("alarm.csv")?`.
//! let mut sim = Simulation::new(Alarm)?.observe(Trace::new(&mut csv, Format::CSV)?);
//! sim.run()?;
//! sim.close()?;
//! assert_eq!(
//!     String::from_utf8(csv)?,
//!     "time,model_id,model_name,port_name,data\n\
//!      0,0,Alarm,,Active until 7.5: Alarm\n\
//!      7.5,0,Alarm,ring,-3\n\
//!      7.5,0,Alarm,,Passive: Alarm\n"
//! );
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod csv;
mod format;
mod json;
mod series;
pub(crate) mod time;
mod vcd;

use std::fmt;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub use format::Format;
pub use series::Series;

use crate::Cause;
use crate::files::destination::Destination;
use crate::observe::record::{cannot_write, complain};
use crate::observe::{Message, Observer, Removal, Transition};

/// An [`Observer`] that writes events in one [`Format`]. Its memory does not grow with the run.
///
/// A failed write halts the run. The last writes happen on closing, so end the run with
/// [`Simulation::close`](crate::Simulation::close). A trace that is merely dropped completes its
/// file too, but can only print an error. See the [module](self) for an example.
pub struct Trace<W: Write = File> {
    /// `None` once closed, or after a failure.
    encoder: Option<Encoder<W>>,
    file: Option<PathBuf>,
    latest: f64,
}

enum Encoder<W: Write> {
    Csv(Box<csv::Csv<W>>),
    Json(json::JsonLines<W>),
    Vcd(Box<vcd::Vcd<W>>),
}

impl<W: Write> Encoder<W> {
    fn new(writer: W, format: Format) -> io::Result<Self> {
        match format {
            Format::Csv { separator } => Ok(Self::Csv(Box::new(csv::Csv::new(writer, separator)?))),
            Format::JsonLines | Format::JsonValues => {
                Ok(Self::Json(json::JsonLines::new(writer, format)))
            }
            Format::Vcd => Self::vcd(Destination::Writer(writer)),
        }
    }

    fn vcd(destination: Destination<W>) -> io::Result<Self> {
        Ok(Self::Vcd(Box::new(vcd::Vcd::new(destination)?)))
    }
}

/// One call of the observer.
#[derive(Clone, Copy)]
enum Event<'a> {
    Output(&'a Message<'a>),
    Input(&'a Message<'a>),
    Transition(&'a Transition<'a>),
    Removal(&'a Removal<'a>),
    End,
}

impl Trace {
    /// Creates or replaces `file`, in the format that [its extension](Format::of) names.
    ///
    /// # Errors
    ///
    /// If the extension is unknown, or the file cannot be created.
    pub fn create(file: impl AsRef<Path>) -> io::Result<Self> {
        Self::create_as(&file, Format::of(&file)?)
    }

    /// Creates or replaces `file`, in `format`. VCD is written on closing, and an earlier file stays
    /// until the new one is whole.
    ///
    /// # Errors
    ///
    /// If the separator is invalid, or the file cannot be created.
    pub fn create_as(file: impl AsRef<Path>, format: Format) -> io::Result<Self> {
        let file = file.as_ref();
        format.check()?;
        let encoder = match format {
            Format::Vcd => Destination::open(file).and_then(Encoder::vcd),
            _ => File::create(file).and_then(|writer| Encoder::new(writer, format)),
        };
        let encoder = encoder.map_err(|error| cannot_write(Some(file), "", &error))?;
        Ok(Self { encoder: Some(encoder), file: Some(file.into()), latest: 0.0 })
    }
}

impl<W: Write> Trace<W> {
    /// Writes to `writer`, which needs no buffer of its own.
    ///
    /// # Errors
    ///
    /// If the separator is invalid, or the temporary file that VCD needs cannot be created.
    pub fn new(writer: W, format: Format) -> io::Result<Self> {
        format.check()?;
        Ok(Self { encoder: Some(Encoder::new(writer, format)?), file: None, latest: 0.0 })
    }

    fn write(&mut self, time: f64, event: Event<'_>) -> Result<(), Cause> {
        self.latest = time;
        let outcome = match &mut self.encoder {
            Some(Encoder::Csv(csv)) => csv.write(time, event),
            Some(Encoder::Json(json)) => json.write(time, event),
            Some(Encoder::Vcd(vcd)) => vcd.write(time, event),
            None => Err(io::Error::other("it was closed, or failed earlier")),
        };
        if outcome.is_err() || matches!(event, Event::End) {
            self.encoder = None;
        }
        Ok(outcome.map_err(|error| cannot_write(self.file.as_deref(), "the trace", &error))?)
    }
}

impl<W: Write> Observer for Trace<W> {
    fn output(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        self.write(message.time, Event::Output(message))
    }

    fn input(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        self.write(message.time, Event::Input(message))
    }

    fn transition(&mut self, transition: &Transition<'_>) -> Result<(), Cause> {
        self.write(transition.time, Event::Transition(transition))
    }

    fn removal(&mut self, removal: &Removal<'_>) -> Result<(), Cause> {
        self.write(removal.time, Event::Removal(removal))
    }

    fn close(&mut self, time: f64) -> Result<(), Cause> {
        self.write(time, Event::End)
    }
}

impl<W: Write> Drop for Trace<W> {
    fn drop(&mut self) {
        if self.encoder.is_some() {
            complain(self.close(self.latest));
        }
    }
}

impl<W: Write> fmt::Debug for Trace<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trace").field("file", &self.file).finish_non_exhaustive()
    }
}
