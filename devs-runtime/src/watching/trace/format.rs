use std::io;
use std::path::Path;

/// The format of a [`Trace`](super::Trace).
///
/// ```
/// use devs_runtime::trace::Format;
///
/// assert_eq!(Format::of("run.tsv")?, Format::Csv { separator: '\t' });
/// assert!(Format::of("run.xlsx").is_err());
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Outputs and states, in Cadmium's columns: `time,model_id,model_name,port_name,data`.
    Csv {
        /// A tab, a space, or one of `,` `;` `|` `:`.
        separator: char,
    },
    /// Every event, as one JSON object to a line.
    JsonLines,
    /// Phases, ports and numeric fields, as a value change dump for waveform viewers.
    Vcd,
    /// As `JsonLines`, with values and states as `Serialize` writes them, and with the quantities
    /// of each transition. Attach it with [`observe_serialized`](crate::Simulation::observe_serialized).
    JsonValues,
}

impl Format {
    /// CSV with commas.
    pub const CSV: Self = Self::Csv { separator: ',' };

    /// The format for the extension of `file`: `csv`, `tsv`, `jsonl`, `ndjson` or `vcd`.
    ///
    /// # Errors
    ///
    /// If it has another, or none.
    pub fn of(file: impl AsRef<Path>) -> io::Result<Self> {
        let file = file.as_ref();
        match file.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("csv") => Ok(Self::CSV),
            Some("tsv") => Ok(Self::Csv { separator: '\t' }),
            Some("jsonl" | "ndjson") => Ok(Self::JsonLines),
            Some("vcd") => Ok(Self::Vcd),
            _ => Err(invalid(format!(
                "`{}` names no trace format: end it in .csv, .tsv, .jsonl or .vcd",
                file.display()
            ))),
        }
    }

    pub(crate) fn check(self) -> io::Result<()> {
        match self {
            Self::Csv { separator } if !"\t ,;|:".contains(separator) => Err(invalid(format!(
                "{separator:?} cannot separate columns: use a tab, a space, or one of , ; | :"
            ))),
            _ => Ok(()),
        }
    }
}

fn invalid(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, message)
}
