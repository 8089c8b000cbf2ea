//! A command line for any model: `--until`, `--trace`, `--report`, `--diagram` and more.
//!
//! [`run`] is the whole of it in one call. A [`Runner`] goes beside arguments of your own, and
//! a [`Session`] adds invariants. With the feature `serde`, a `Resumable` also saves a run and
//! continues it. With the feature `viewer`, `--serve` shows the run in a browser.
//!
//! ```no_run
//! use devs_runtime::prelude::*;
//!
//! #[atomic]
//! #[derive(Debug)]
//! struct Counter(u32);
//! impl Atomic for Counter {}
//!
//! let counter = devs_runtime::cli::run(Counter(0));
//! println!("{}", counter.0);
//! ```

mod checks;
mod companion;
mod drive;
mod files;
mod interrupt;
mod progress;
#[cfg(feature = "serde")]
mod resumable;
mod runner;
#[cfg(feature = "serde")]
mod saver;
mod session;
mod signals;

use std::fmt::Display;
use std::io::{self, Write};
use std::process;

pub use interrupt::Interrupted;
#[cfg(feature = "serde")]
pub use resumable::Resumable;
pub use runner::Runner;
pub use session::Session;

use crate::observe::Observable;
use crate::{Error, Simulation};

/// Runs `model` as the command line says, calls its `exit` hooks and hands it back.
///
/// It ends the process if the arguments are bad, the run fails or a signal stops it. See the
/// [module](self) for an example.
pub fn run<M: Observable>(model: M) -> M {
    let runner = Runner::from_args();
    runner.run(Simulation::new(model).unwrap_or_else(|error| fail(&error))).finish()
}

fn fail(error: &Error) -> ! {
    if let Error::Environment { cause, .. } = error
        && let Some(Interrupted { signal }) = cause.downcast_ref()
    {
        drop(io::stdout().flush());
        signal.die();
    }
    say(format_args!("error: {error}"));
    process::exit(1)
}

/// Unlike `eprintln!`, this does not panic when nobody is listening any more.
fn say(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}
