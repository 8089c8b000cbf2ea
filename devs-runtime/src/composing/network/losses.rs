//! What a network has lost in the current step.
//!
//! A nested network applies its changes first. The networks around it name things as they were
//! before the step, so they may ask for the end of something that is gone by then.

use std::collections::BTreeMap;

use super::change::Edit;
use super::graph::Graph;
use super::port::Side;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Thing {
    Model(String),
    Port(Side, String),
    Coupling { source: String, target: String },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Removed,
    Moved,
}

#[derive(Default)]
pub(super) struct Losses {
    /// The number of the step that `gone` tells of.
    step: u64,
    gone: BTreeMap<Thing, Fate>,
}

impl Losses {
    /// Notes that `edit` has done away with `name`, or with its coupling.
    pub(super) fn note(&mut self, edit: &Edit, name: &str, step: u64) {
        if std::mem::replace(&mut self.step, step) != step {
            self.gone.clear();
        }
        let fate = if matches!(edit, Edit::Move { .. }) { Fate::Moved } else { Fate::Removed };
        self.gone.insert(thing(edit, name), fate);
    }

    fn of(&self, thing: &Thing, step: u64) -> Option<Fate> {
        self.gone.get(thing).copied().filter(|_| self.step == step)
    }
}

fn thing(edit: &Edit, name: &str) -> Thing {
    match edit {
        Edit::Uncouple { source, target } => {
            Thing::Coupling { source: source.clone(), target: target.clone() }
        }
        Edit::RemovePort { side, .. } => Thing::Port(*side, name.into()),
        _ => Thing::Model(name.into()),
    }
}

impl Graph {
    /// What has become, in this step, of the thing in `scope` that `edit` would do away with.
    pub(super) fn fate(&self, edit: &Edit, scope: &str, name: &str, step: u64) -> Option<Fate> {
        let mut graph = self;
        for part in scope.split('.').filter(|part| !part.is_empty()) {
            if let Some(fate) = graph.losses.of(&Thing::Model(part.into()), step) {
                return Some(fate);
            }
            graph = graph.nested(part)?;
        }
        graph.losses.of(&thing(edit, name), step).or_else(|| {
            let Edit::Uncouple { source, target } = edit else { return None };
            let lost = |end, side| graph.has_lost_end(end, side, step) == Some(true);
            (lost(source, Side::Output) || lost(target, Side::Input)).then_some(Fate::Removed)
        })
    }

    /// `side` is where the port lies if it is a component's.
    fn has_lost_end(&self, end: &str, side: Side, step: u64) -> Option<bool> {
        let (owner, port) = end.split_once('.')?;
        let has_lost = |graph: &Self, thing| graph.losses.of(&thing, step).is_some();
        Some(match owner {
            "self" => has_lost(self, Thing::Port(side.other(), port.into())),
            _ if has_lost(self, Thing::Model(owner.into())) => true,
            _ => has_lost(self.nested(owner)?, Thing::Port(side, port.into())),
        })
    }

    fn nested(&self, name: &str) -> Option<&Self> {
        self.members[self.members.slot_of(name)?].node.graph()
    }
}
