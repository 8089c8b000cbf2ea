use std::fmt;

use super::history::History;
use super::limits::{Progress, Stop};
use crate::Model;

/// What a search says of a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub enum Verdict {
    /// It is proved, for this grid and these inputs.
    Holds,
    /// It is refuted.
    Fails,
    /// The search could not tell. This is no evidence that it holds.
    Undecided,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Holds => "holds",
            Self::Fails => "fails",
            Self::Undecided => "undecided",
        })
    }
}

/// The verdict on one property. `Display` gives it with its history.
pub struct Finding<M: Model> {
    pub(super) name: String,
    pub(super) verdict: Verdict,
    pub(super) history: Option<History<M>>,
    pub(super) remark: Option<String>,
}

impl<M: Model> Finding<M> {
    /// The property's name.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it holds.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// A shortest history that refutes the property, or that reaches what should be reachable.
    #[must_use]
    pub fn history(&self) -> Option<&History<M>> {
        self.history.as_ref()
    }
}

impl<M: Model> fmt::Display for Finding<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {}", self.verdict, self.name)?;
        let history = self.history.as_ref().filter(|_| self.verdict == Verdict::Fails);
        let history = history.map(ToString::to_string).unwrap_or_default();
        history.lines().chain(self.remark.as_deref()).try_for_each(|line| writeln!(f, "  {line}"))
    }
}

impl<M: Model> fmt::Debug for Finding<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// All that a search found. `Display` gives each finding, and what exactly was searched.
#[must_use = "a search that returns `Ok` may still have found a failure"]
pub struct Findings<M: Model> {
    pub(super) findings: Vec<Finding<M>>,
    pub(super) stop: Option<Stop>,
    pub(super) progress: Progress,
    /// The grid, the inputs and the rest, in words.
    pub(super) scope: String,
}

impl<M: Model> Findings<M> {
    /// It fails if any finding does, and holds only if all do.
    pub fn verdict(&self) -> Verdict {
        worst(self.iter()).map_or(Verdict::Holds, Finding::verdict)
    }

    /// The finding of this name. If several have it, one that holds is given only if all do.
    #[must_use]
    pub fn get(&self, name: &str) -> Option<&Finding<M>> {
        worst(self.iter().filter(|finding| finding.name == name))
    }

    /// The properties in the order given, and then the explorer's own checks: `no error or panic`
    /// and `time can always pass`; and with no property, `something can always happen` and
    /// `every phase is reached`.
    pub fn iter(&self) -> impl Iterator<Item = &Finding<M>> {
        self.findings.iter()
    }

    /// Why the search ended early, or `None` if it saw every state.
    #[must_use]
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// The states, the memory and the time that the search took.
    #[must_use]
    pub fn progress(&self) -> Progress {
        self.progress
    }
}

/// The first that fails, or else the first that is undecided, or else the first.
fn worst<'f, M: Model>(findings: impl Iterator<Item = &'f Finding<M>>) -> Option<&'f Finding<M>> {
    findings.min_by_key(|finding| match finding.verdict {
        Verdict::Fails => 0,
        Verdict::Undecided => 1,
        Verdict::Holds => 2,
    })
}

impl<M: Model> fmt::Display for Findings<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|finding| write!(f, "{finding}"))?;
        writeln!(f, "{}", self.scope)?;
        let states = self.progress.states;
        let noun = if states == 1 { "state" } else { "states" };
        match self.stop {
            None => write!(f, "The search is complete, with {states} {noun}."),
            Some(stop) => write!(f, "The search stopped at {states} {noun}: {stop}."),
        }
    }
}

impl<M: Model> fmt::Debug for Findings<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
