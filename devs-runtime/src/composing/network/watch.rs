//! Shows a network to observers.

use std::collections::{BTreeMap, HashSet};

use super::bags::NetworkPorts;
use super::change::{Edit, join};
use super::engine::{Executive, deliver};
use super::graph::{Graph, Member};
use super::model::Network;
use crate::__private::reflect::{Reflect, Visit};
use crate::kernel::parts::slot::Slot;
use crate::kernel::step::Step;
use crate::observe::facet::{DebugPorts, Watch, watch_slot};
use crate::observe::farewell::{Farewell, Notice};
use crate::observe::pass::{Pass, Stage};

/// What the latest transition changed, for the observers that look afterwards.
#[derive(Default)]
pub(super) struct Journal {
    /// The paths that this network's executive has emptied and filled in sight of observers.
    pub(super) left: Vec<String>,
    pub(super) arrived: Vec<String>,
    /// The last transitions of the members that were removed.
    departed: BTreeMap<u64, Farewell>,
}

impl Journal {
    pub(super) fn clear(&mut self) {
        if !(self.left.is_empty() && self.arrived.is_empty() && self.departed.is_empty()) {
            self.left.clear();
            self.arrived.clear();
            self.departed.clear();
        }
    }

    pub(super) fn retire(&mut self, slot: u32, member: &mut Member, step: &Step) {
        if let Some(notice) = member.notice.take() {
            self.departed
                .insert(key(slot, member), notice.farewell(step, |pass| member.watch(pass)));
        }
    }
}

/// Leads back to the slot, and tells the member from one that takes the slot in the same step.
fn key(slot: u32, member: &Member) -> u64 {
    (member.serial << u32::BITS) | u64::from(slot)
}

impl<I: NetworkPorts + DebugPorts, O: NetworkPorts + DebugPorts> Visit<Network<I, O>, Executive>
    for Watch
{
    fn visit_mut<'m, S: Slot<Model = Network<I, O>>>(
        pass: &mut Pass<'m>,
        name: &'m str,
        slot: &'m mut S,
    ) {
        watch_slot(pass, name, slot, |pass, component| match pass.stage {
            Stage::Initial => {
                Reflect::<Self>::enter_parts_mut(&mut component.model, &mut pass.reborrow());
            }
            Stage::Outputs => {
                let Graph { fired, members, .. } = &mut *component.model.graph;
                fired.iter().for_each(|&slot| members[slot].watch(pass));
            }
            Stage::Inputs => {
                pass.check(deliver(component, pass.step));
                component.model.graph.show_inputs(pass);
            }
            Stage::Transitions => component.model.graph.show_transitions(pass),
        });
    }
}

/// A network has forgotten which of its types are `Serialize`, so all in it stays `Debug` text.
#[cfg(feature = "trace")]
impl<I: NetworkPorts + DebugPorts, O: NetworkPorts + DebugPorts> Visit<Network<I, O>, Executive>
    for crate::observe::Serialized
{
    fn visit_mut<'m, S: Slot<Model = Network<I, O>>>(
        pass: &mut Pass<'m>,
        name: &'m str,
        slot: &'m mut S,
    ) {
        <Watch as Visit<_, Executive>>::visit_mut(pass, name, slot);
    }
}

impl Member {
    fn watch(&mut self, pass: &mut Pass<'_>) {
        self.enter::<Watch>(&mut pass.reborrow());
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
            node.is_some_and(|node| node.knows::<Watch>())
        })
    }

    fn show_inputs(&mut self, pass: &mut Pass<'_>) {
        let mut active = [&self.fired[..], &self.touched].concat();
        self.members.sort(&mut active);
        for slot in active {
            let member = &mut self.members[slot];
            pass.record(key(slot, member), |pass| member.watch(pass));
        }
        pass.end_list();
        if !self.requests.is_empty() {
            self.give_notice(pass);
        }
    }

    #[inline(never)]
    fn give_notice(&mut self, pass: &mut Pass<'_>) {
        let doomed = self.requests.iter().filter_map(|request| match &*request.change.edit {
            Edit::Remove { path } => Some(join(&request.change.scope, path)),
            _ => None,
        });
        for path in doomed.collect::<HashSet<_>>() {
            if let Some(member) = self.supplied_member(&path) {
                member.notice = Some(Box::new(Notice::take(pass, |pass| member.watch(pass))));
            }
        }
    }

    /// The member at `path`, unless its input has yet to come: then the observer has skipped it.
    fn supplied_member(&mut self, path: &str) -> Option<&mut Member> {
        let (name, rest) = path.split_once('.').unwrap_or((path, ""));
        let member = self.members.get_mut(self.members.slot_of(name)?)?;
        if rest.is_empty() {
            return Some(member);
        }
        let is_supplied = !member.node.holds_input();
        member.node.graph_mut().filter(|_| is_supplied)?.supplied_member(rest)
    }

    fn show_transitions(&mut self, pass: &mut Pass<'_>) {
        pass.replay(|pass, wanted| {
            let slot = wanted as u32;
            match self.members.get_mut(slot).filter(|member| key(slot, member) == wanted) {
                Some(member) => member.watch(pass),
                None => self.journal.departed.get(&wanted).into_iter().for_each(|it| it.tell(pass)),
            }
        });
        self.report_changes(pass);
    }

    fn report_changes(&mut self, pass: &mut Pass<'_>) {
        for path in &self.journal.left {
            pass.descend_to(path, &mut |pass| pass.report_removal());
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
