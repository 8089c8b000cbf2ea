//! Shows a network to observers.

use std::collections::{BTreeMap, HashSet};

use super::bags::NetworkPorts;
use super::engine::deliver;
use super::graph::{Graph, Member};
use super::model::Network;
use crate::kernel::parts::slot::Slot;
use crate::kernel::walk::reflect::Reflect;
use crate::observe::facet::{DebugPorts, Watch, watch_slot};
use crate::observe::pass::{Pass, Stage};

/// What the latest transition changed, for the observers that look afterwards.
#[derive(Default)]
pub(super) struct Journal {
    /// The paths that this network's executive has emptied and filled in sight of observers.
    pub(super) left: Vec<String>,
    pub(super) arrived: Vec<String>,
    /// Removed members whose last transition an observer has yet to see.
    departed: BTreeMap<u64, Member>,
}

impl Journal {
    pub(super) fn clear(&mut self) {
        if !(self.left.is_empty() && self.arrived.is_empty() && self.departed.is_empty()) {
            self.left.clear();
            self.arrived.clear();
            self.departed.clear();
        }
    }

    pub(super) fn retire(&mut self, slot: u32, member: Member) {
        if member.is_awaited {
            self.departed.insert(key(slot, &member), member);
        }
    }
}

/// Leads back to the slot, and tells the member from one that takes the slot in the same step.
fn key(slot: u32, member: &Member) -> u64 {
    (member.serial << u32::BITS) | u64::from(slot)
}

impl<I: NetworkPorts + DebugPorts, O: NetworkPorts + DebugPorts> Reflect<Watch> for Network<I, O> {
    fn enter<'m, S: Slot<Model = Self>>(_: &mut Pass<'m>, _: &'m str, _: &'m S) {}

    fn enter_mut<'m, S: Slot<Model = Self>>(pass: &mut Pass<'m>, name: &'m str, slot: &'m mut S) {
        watch_slot(pass, name, slot, |pass, component| {
            if pass.stage == Stage::Inputs {
                pass.check(deliver(component, pass.step));
            }
            component.model.graph.watch(pass);
        });
    }
}

impl Member {
    fn watch(&mut self, pass: &mut Pass<'_>) {
        self.node.watch(&self.name, pass);
    }
}

impl Graph {
    /// Whether there is a model at `path`, and neither it nor a network around it is opaque.
    pub(super) fn shows(&self, path: &str) -> bool {
        let mut graph = Some(self);
        path.split('.').all(|name| {
            let node =
                graph.and_then(|graph| Some(&graph.members[graph.members.slot_of(name)?].node));
            graph = node.and_then(|node| node.graph());
            node.is_some_and(|node| !node.is_opaque())
        })
    }

    fn watch(&mut self, pass: &mut Pass<'_>) {
        let members = &mut self.members;
        match pass.stage {
            Stage::Initial => {
                members.in_order().into_iter().for_each(|slot| members[slot].watch(pass))
            }
            Stage::Outputs => self.fired.iter().for_each(|&slot| members[slot].watch(pass)),
            Stage::Inputs => {
                let mut active = [&self.fired[..], &self.touched].concat();
                members.sort(&mut active);
                for slot in active {
                    let member = &mut members[slot];
                    member.is_awaited = true;
                    pass.record(key(slot, member), |pass| member.watch(pass));
                }
                pass.end_list();
            }
            Stage::Transitions => {
                pass.replay(|pass, wanted| {
                    let slot = wanted as u32;
                    let present =
                        members.get_mut(slot).filter(|member| key(slot, member) == wanted);
                    if let Some(member) = present.or(self.journal.departed.get_mut(&wanted)) {
                        member.is_awaited = false;
                        member.watch(pass);
                    }
                });
                self.report_changes(pass);
            }
        }
    }

    fn report_changes(&mut self, pass: &mut Pass<'_>) {
        for path in &self.journal.left {
            report_removal(path, pass);
        }
        let arrived = std::mem::take(&mut self.journal.arrived);
        let all: HashSet<&str> = arrived.iter().map(String::as_str).collect();
        for path in &arrived {
            // What came into a network that is itself new is shown with that.
            if !path.match_indices('.').any(|(dot, _)| all.contains(&path[..dot])) {
                self.introduce(path, &mut pass.at_stage(Stage::Initial));
            }
        }
        self.journal.arrived = arrived;
    }

    fn introduce(&mut self, path: &str, pass: &mut Pass<'_>) {
        let (name, rest) = path.split_once('.').unwrap_or((path, ""));
        let Some(slot) = self.members.slot_of(name) else { return };
        let member = &mut self.members[slot];
        if rest.is_empty() {
            member.watch(pass);
        } else if let Some(inner) = member.node.graph_mut() {
            pass.descend(name, None, &mut |pass| inner.introduce(rest, pass));
        }
    }
}

fn report_removal(path: &str, pass: &mut Pass<'_>) {
    match path.split_once('.') {
        Some((name, rest)) => pass.descend(name, None, &mut |pass| report_removal(rest, pass)),
        None => pass.report_removal(path),
    }
}
