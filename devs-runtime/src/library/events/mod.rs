//! Feeds a model with timed values from a file: CSV, JSON, JSON Lines or Cadmium's `time value` text.
//!
//! [`EventSource`] is the atomic model that sends them. [`EventFile`] says how to read a file, and
//! can also read it with no simulation.
//!
//! ```
//! use devs_runtime::events::EventSource;
//! use devs_runtime::prelude::*;
//! # let folder = tempfile::tempdir()?;
//! # let file = folder.path().join("orders.csv");
//!
//! #[derive(Clone, serde::Deserialize)]
//! struct Order {
//!     item: String,
//!     weight: f64,
//! }
//!
//! std::fs::write(&file, "Time;Item;Weight\n0,5;flour;2,5\n0,5;salt;1\n3;yeast;0,1\n")?;
//! let mut sim = Simulation::new(EventSource::<Order>::new(&file))?;
//! assert_eq!(sim.step()?, Some(0.5));
//! let [flour, salt] = &sim.output().value[..] else { panic!("two orders share the time") };
//! assert_eq!((flour.weight, salt.item.as_str()), (2.5, "salt"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod absent;
mod bookmark;
mod cell;
mod error;
mod file;
mod habit;
mod json;
mod layout;
mod lines;
mod mark;
mod names;
mod number;
#[cfg(feature = "serde")]
mod position;
mod reader;
mod row;
mod shape;
mod source;
mod split;
mod style;
mod table;
mod time;

pub use error::Error;
pub use file::{DecimalMark, EventFile, Format};
pub use lines::LINE_LIMIT;
pub use reader::{Event, Events};
pub use source::{EventSource, EventSourceInput, EventSourceOutput, EventSourcePhase};
