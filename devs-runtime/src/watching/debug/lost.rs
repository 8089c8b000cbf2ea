use std::collections::HashMap;
use std::fmt;

use super::line::printable;
use crate::Path;

const MOST_ENTRIES: usize = 1000;

/// Why nothing took a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Loss {
    /// It reached a `machine!`, and no rule matched it.
    #[non_exhaustive]
    Unmatched {
        /// The phase of the machine when the message had its turn.
        phase: &'static str,
    },
    /// It was sent on an output that leads nowhere.
    UncoupledOutput,
    /// It reached an input of a coupled model that leads to no component.
    UncoupledInput,
}

/// The messages that one port has lost in one way. It displays as a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lost {
    /// The model that owns the port.
    pub path: Path,
    /// The name of the port.
    pub port: String,
    /// Why they were lost.
    pub why: Loss,
    /// How many there were.
    pub count: u64,
    /// The time of the first.
    pub time: f64,
    /// The start of the `Debug` text of the first.
    pub value: String,
}

/// What [`list_lost`](crate::Simulation::list_lost) has found. It displays as a list.
#[derive(Clone, Debug, Default)]
pub struct LostMessages {
    entries: Vec<Lost>,
    positions: HashMap<(Path, String, Loss), usize>,
    total: u64,
}

impl LostMessages {
    /// The first 1,000 entries, in the order of their first losses.
    #[must_use]
    pub fn entries(&self) -> &[Lost] {
        &self.entries
    }

    /// How many messages were lost, with those that found no room among the entries.
    #[must_use]
    pub fn total(&self) -> u64 {
        self.total
    }

    pub(super) fn add(&mut self, time: f64, path: &Path, port: &str, value: &str, why: Loss) {
        self.total += 1;
        let key = (path.clone(), port.to_owned(), why);
        if let Some(&position) = self.positions.get(&key) {
            self.entries[position].count += 1;
        } else if self.entries.len() < MOST_ENTRIES {
            self.positions.insert(key.clone(), self.entries.len());
            let (path, port, why) = key;
            self.entries.push(Lost { path, port, why, count: 1, time, value: value.into() });
        }
    }
}

impl fmt::Display for Lost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { count, time, value, .. } = self;
        let port = printable(&format!("{}.{}", self.path, self.port));
        match self.why {
            Loss::Unmatched { phase } => {
                write!(f, "{count} at `{port}` matched no rule in `{phase}`")
            }
            Loss::UncoupledOutput => write!(f, "{count} from `{port}` found no coupling"),
            Loss::UncoupledInput => write!(f, "{count} at `{port}` found no coupling inside"),
        }?;
        write!(f, ", first at time {time}: {value}")
    }
}

impl fmt::Display for LostMessages {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.total {
            0 => f.write_str("no message was lost"),
            1 => f.write_str("1 message was lost:"),
            total => write!(f, "{total} messages were lost:"),
        }?;
        self.entries.iter().try_for_each(|lost| write!(f, "\n  {lost}"))?;
        match self.total - self.entries.iter().map(|lost| lost.count).sum::<u64>() {
            0 => Ok(()),
            rest => write!(f, "\n  {rest} more found no room in this list"),
        }
    }
}
