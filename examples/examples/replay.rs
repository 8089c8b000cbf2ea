//! Prints the events of a CSV file with the columns `time,value`, one line for each time.
//!
//! `cargo run --release --example replay -- examples/data/levels.csv`

use std::error::Error;
use std::fmt::Debug;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use devs_runtime::events::{DecimalMark, EventFile, EventSource};
use devs_runtime::prelude::*;
use serde::de::DeserializeOwned;

/// Prints the events of a CSV file with the columns time,value. The values are numbers if the first
/// is one, and otherwise text.
#[derive(Parser)]
struct Arguments {
    /// CSV; or JSON Lines, or Cadmium's text
    file: PathBuf,
    /// Read the values as text, even if the first is a number
    #[arg(long)]
    text: bool,
    /// The decimal mark, if the file leaves it open
    #[arg(long, value_parser = ["point", "comma"])]
    decimal_mark: Option<String>,
    /// The encoding, if it is not UTF-8, UTF-16 or Windows-1252
    #[arg(long)]
    encoding: Option<String>,
}

impl Arguments {
    fn event_file(&self) -> EventFile {
        let file =
            self.encoding.iter().fold(EventFile::new(&self.file), |file, name| file.encoding(name));
        match self.decimal_mark.as_deref() {
            Some("point") => file.decimal_mark(DecimalMark::Point),
            Some(_) => file.decimal_mark(DecimalMark::Comma),
            None => file,
        }
    }
}

// ANCHOR: replay
fn replay<T: Clone + Debug + DeserializeOwned>(file: EventFile) -> Result<(), Box<dyn Error>> {
    let mut sim = Simulation::new(EventSource::<T>::new(file))?;
    while let Some(time) = sim.step()? {
        writeln!(io::stdout(), "{time}: {:?}", sim.output().value)?;
    }
    Ok(())
}
// ANCHOR_END: replay

fn run(arguments: &Arguments) -> Result<(), Box<dyn Error>> {
    let file = arguments.event_file();
    let starts_with_text = || -> Result<bool, Box<dyn Error>> {
        let first = file.events::<serde_json::Value>()?.next().transpose()?;
        let is_number = matches!(file.events::<f64>()?.next(), Some(Ok(_)));
        Ok(!is_number && first.is_some_and(|event| event.value.is_string() && event.value != ""))
    };
    // A pipe can be read only once.
    let is_text = arguments.text || arguments.file.is_file() && starts_with_text()?;
    if is_text { replay::<String>(file) } else { replay::<f64>(file) }
}

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
