//! A command line for any model: `--until`, `--trace`, `--report`, `--diagram` and more.
//!
//! [`run`] is the whole of it in one call. A [`Runner`] goes beside arguments of your own.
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

mod drive;
mod files;
mod interrupt;
mod progress;
mod runner;

use std::fmt::Display;
use std::io::{self, Write};
use std::process;

pub use interrupt::Interrupted;
pub use runner::Runner;

use crate::observe::Observable;
use crate::{Error, Simulation};

/// Runs `model` as the command line says, calls its `exit` hooks and hands it back.
///
/// It ends the process if the arguments are bad, the run fails or Ctrl-C is pressed. See the
/// [module](self) for an example.
pub fn run<M: Observable>(model: M) -> M {
    let runner = Runner::from_args();
    runner.run(Simulation::new(model).unwrap_or_else(|error| fail(&error))).finish()
}

fn fail(error: &Error) -> ! {
    match error {
        Error::Environment { cause, .. } if cause.is::<Interrupted>() => {
            process::exit(Interrupted::EXIT_CODE)
        }
        _ => {
            say(format_args!("error: {error}"));
            process::exit(1)
        }
    }
}

/// Unlike `eprintln!`, this does not panic when nobody is listening any more.
fn say(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}
