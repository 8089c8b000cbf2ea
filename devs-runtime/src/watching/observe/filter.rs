use super::{Interest, Message, Observer, Removal, Transition};
use crate::{Cause, Path};

/// Chooses models by path.
///
/// A pattern is a path, and covers that model and all inside it. A name without an index covers a
/// whole array, and `*` stands for any one name. The root's own name covers only its own events.
///
/// ```
/// use devs_runtime::observe::Filter;
///
/// let filter = Filter::new().only("farm.workers").only("*.gate").except("farm.workers[0]");
/// assert!(filter.covers("farm.workers[3].cpu"));
/// assert!(filter.covers("spare.gate"));
/// assert!(!filter.covers("farm.workers[0]"));
/// assert!(!filter.covers("farm"));
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Filter {
    patterns: Vec<Pattern>,
}

#[derive(Clone, Debug)]
struct Pattern {
    text: String,
    excludes: bool,
    has_matched: bool,
}

impl Filter {
    /// A filter that lets everything through.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps just the models that this or another `only` pattern covers.
    pub fn only(self, pattern: impl Into<String>) -> Self {
        self.with(pattern.into(), false)
    }

    /// Leaves out the models that `pattern` covers, whatever `only` says.
    pub fn except(self, pattern: impl Into<String>) -> Self {
        self.with(pattern.into(), true)
    }

    /// Whether the model at `path` gets through.
    #[must_use]
    pub fn covers(&self, path: &str) -> bool {
        self.interest(path) == Interest::Watch
    }

    /// Puts the filter in front of `observer`.
    pub fn apply<O: Observer>(self, observer: O) -> Filtered<O> {
        Filtered { filter: self, observer }
    }

    fn with(mut self, text: String, excludes: bool) -> Self {
        self.patterns.push(Pattern { text, excludes, has_matched: false });
        self
    }

    fn interest(&self, path: &str) -> Interest {
        let mut best = None;
        for pattern in &self.patterns {
            let interest = pattern.interest(path);
            if !pattern.excludes {
                best = best.max(Some(interest));
            } else if interest == Interest::Watch {
                return Interest::Skip;
            }
        }
        best.unwrap_or(Interest::Watch)
    }
}

impl Pattern {
    fn interest(&self, path: &str) -> Interest {
        let mut members = path.split('.');
        for wanted in self.text.split('.') {
            let Some(member) = members.next() else { return Interest::Inside };
            let is_in_array = || {
                let name = wanted.strip_suffix("[*]").unwrap_or(wanted);
                member.strip_prefix(name).is_some_and(|rest| rest.starts_with('['))
            };
            if wanted != "*" && wanted != member && !is_in_array() {
                return Interest::Skip;
            }
        }
        Interest::Watch
    }
}

/// An observer behind a [`Filter`]. The parts of a model that it leaves out are not even walked.
#[derive(Debug)]
pub struct Filtered<O> {
    filter: Filter,
    observer: O,
}

impl<O> Filtered<O> {
    /// The observer.
    pub fn inner(&self) -> &O {
        &self.observer
    }

    /// Gives the observer back.
    pub fn into_inner(self) -> O {
        self.observer
    }

    /// The patterns that have covered no model so far, and so may be misspelt.
    pub fn unmatched(&self) -> impl Iterator<Item = &str> {
        let patterns = self.filter.patterns.iter();
        patterns.filter(|pattern| !pattern.has_matched).map(|pattern| pattern.text.as_str())
    }
}

impl<O: Observer> Observer for Filtered<O> {
    fn interest(&mut self, path: &Path) -> Interest {
        for pattern in &mut self.filter.patterns {
            pattern.has_matched =
                pattern.has_matched || pattern.interest(path.as_str()) == Interest::Watch;
        }
        self.filter.interest(path.as_str()).min(self.observer.interest(path))
    }

    fn output(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        self.observer.output(message)
    }

    fn input(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        self.observer.input(message)
    }

    fn transition(&mut self, transition: &Transition<'_>) -> Result<(), Cause> {
        self.observer.transition(transition)
    }

    fn removal(&mut self, removal: &Removal<'_>) -> Result<(), Cause> {
        self.observer.removal(removal)
    }

    fn close(&mut self, time: f64) -> Result<(), Cause> {
        self.observer.close(time)
    }

    #[cfg(feature = "report")]
    fn __wiring(&mut self, path: &str, network: &crate::structure::Structure<'_>) {
        self.observer.__wiring(path, network);
    }
}
