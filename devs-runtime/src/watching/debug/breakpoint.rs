//! Notices when a chosen model enters a phase or sends on a port.

use std::collections::{BTreeSet, HashSet};

use serde::{Deserialize, Serialize};

use super::line::{brief, printable};
use crate::Path;
use crate::observe::{Filter, Message, Removal, Transition};
use crate::structure::Structure;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Phase,
    Output,
}

impl Kind {
    /// The phases or the outputs of `model`.
    pub(crate) fn names(self, model: &Structure<'_>) -> Vec<String> {
        let mut names: Vec<String> = match self {
            Self::Phase => model.phases().iter().map(|&phase| phase.into()).collect(),
            Self::Output => model.outputs().iter().map(|port| port.name().into()).collect(),
        };
        names.retain(|name| !name.is_empty());
        names
    }
}

/// What a user asks for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Trigger {
    pub(crate) kind: Kind,
    /// A pattern of a filter.
    pub(crate) model: String,
    pub(crate) name: String,
}

/// The models that a pattern names, without what is inside them.
pub(crate) struct Pattern {
    filter: Filter,
    dots: usize,
}

impl Pattern {
    pub(crate) fn new(text: &str) -> Self {
        Self { filter: Filter::new().only(text), dots: text.matches('.').count() }
    }

    pub(crate) fn names(&self, path: &Path) -> bool {
        path.as_str().matches('.').count() == self.dots && self.filter.covers(path.as_str())
    }
}

pub(crate) struct Breakpoint {
    pub(crate) trigger: Trigger,
    pattern: Pattern,
    /// The models that are in the phase, and so cannot enter it.
    within: HashSet<Path>,
}

impl Breakpoint {
    /// Refuses a trigger that no present model could set off.
    pub(crate) fn new(trigger: Trigger, root: &Structure<'_>) -> Result<Self, String> {
        let Trigger { kind, model, name } = &trigger;
        let pattern = Pattern::new(model);
        let (mut names, mut within, mut exists) = (BTreeSet::new(), HashSet::new(), false);
        for found in root.walk().filter(|found| pattern.names(found.path())) {
            exists = true;
            names.extend(kind.names(&found));
            within.extend((found.phase() == Some(name)).then(|| found.path().clone()));
        }
        if !exists {
            return Err(no_model(model, root));
        }
        if !names.contains(name) {
            let noun = if *kind == Kind::Phase { "phase" } else { "output" };
            let known = if names.is_empty() { "none".into() } else { quoted(names.iter()) };
            return Err(format!("`{model}` has no {noun} `{name}`; it has {known}"));
        }
        Ok(Self { trigger, pattern, within })
    }
}

pub(crate) fn no_model(pattern: &str, root: &Structure<'_>) -> String {
    let some = quoted(root.walk().take(8).map(|model| model.path().clone()));
    format!("`{pattern}` covers no model; the first paths are {some}")
}

fn quoted(names: impl Iterator<Item: std::fmt::Display>) -> String {
    names.map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}

#[derive(Default)]
pub(crate) struct Breakpoints {
    pub(crate) all: Vec<Breakpoint>,
    /// What first set one off, in words.
    pub(crate) hit: Option<String>,
}

impl Breakpoints {
    pub(super) fn output(&mut self, &Message { path, port, value, .. }: &Message<'_>) {
        let is_hit = |Breakpoint { trigger, pattern, .. }: &Breakpoint| {
            trigger.kind == Kind::Output && trigger.name == port && pattern.names(path)
        };
        if self.hit.is_none() && self.all.iter().any(is_hit) {
            self.hit = Some(printable(&format!("`{path}.{port}` sent {}", brief(value))));
        }
    }

    pub(super) fn transition(&mut self, &Transition { path, phase, .. }: &Transition<'_>) {
        for Breakpoint { trigger, pattern, within } in &mut self.all {
            if trigger.kind != Kind::Phase || trigger.name != phase {
                within.remove(path);
            } else if pattern.names(path) && within.insert(path.clone()) {
                self.hit.get_or_insert_with(|| printable(&format!("`{path}` entered `{phase}`")));
            }
        }
    }

    pub(super) fn removal(&mut self, removal: &Removal<'_>) {
        let gone = Filter::new().only(removal.path.as_str());
        for breakpoint in &mut self.all {
            breakpoint.within.retain(|path| !gone.covers(path.as_str()));
        }
    }
}
