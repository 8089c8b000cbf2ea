//! Prints the events of a CSV file with the columns `time,value`, one line for each time.
//!
//! `cargo run --release --example replay -- examples/data/levels.csv`

use std::error::Error;
use std::fmt::Debug;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;
use devs_runtime::events::{DecimalMark, EventFile, EventSource};
use devs_runtime::prelude::*;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// Prints the events of a CSV file with the columns time,value. The values are read as numbers, or
/// as text if none of the first hundred is a number.
#[derive(Parser)]
struct Arguments {
    /// CSV; or JSON, JSON Lines or Cadmium's text
    file: PathBuf,
    /// Read the values as text, even if some are numbers
    #[arg(long)]
    text: bool,
    /// The decimal mark, if the file leaves it open
    #[arg(long, value_parser = ["point", "comma"])]
    decimal_mark: Option<String>,
    /// The encoding, if it is not UTF-8, UTF-16 or Windows-1252
    #[arg(long)]
    encoding: Option<String>,
    /// The column with the times, if its name does not tell
    #[arg(long, value_name = "NAME")]
    time_column: Option<String>,
    /// If the times are dates: the one that is time 0, such as 2024-03-01T08:00
    #[arg(long, value_name = "DATE")]
    origin: Option<String>,
    /// If the times are dates: the seconds in a unit of time
    #[arg(long, value_name = "SECONDS", default_value_t = 1, requires = "origin")]
    unit: u64,
    /// If the dates do not start with the year: their format, such as "%d/%m/%Y %H:%M"
    #[arg(long, value_name = "FORMAT", requires = "origin")]
    date_format: Option<String>,
    /// Skip the rows that go back in time, and count them
    #[arg(long)]
    skip_backward_rows: bool,
}

impl Arguments {
    fn event_file(&self) -> EventFile {
        let file =
            self.encoding.iter().fold(EventFile::new(&self.file), |file, name| file.encoding(name));
        let file = self.time_column.iter().fold(file, |file, name| file.time_column(name));
        let unit = Duration::from_secs(self.unit);
        let file = self.origin.iter().fold(file, |file, date| file.origin(date, unit));
        let file = self.date_format.iter().fold(file, |file, format| file.date_format(format));
        let file = if self.skip_backward_rows { file.skip_backward_rows() } else { file };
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
    if let skipped @ 1.. = sim.model().skipped() {
        writeln!(io::stderr(), "rows that went back in time: {skipped}")?;
    }
    Ok(())
}
// ANCHOR_END: replay

/// Whether the file starts with values of which none is a number.
fn holds_text(file: &EventFile) -> bool {
    let events = file.events::<Value>().into_iter().flatten().map_while(Result::ok);
    let values: Vec<_> =
        events.take(100).map(|event| event.value).filter(|value| value != "").collect();
    !values.is_empty() && !values.iter().any(Value::is_number)
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let file = arguments.event_file();
    // A pipe can be read only once.
    let text = arguments.text || arguments.file.is_file() && holds_text(&file);
    match if text { replay::<String>(file) } else { replay::<f64>(file) } {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            // With `2>&1 | head`, nobody may be listening here either.
            let _ = writeln!(io::stderr(), "error: {error}");
            ExitCode::FAILURE
        }
    }
}
