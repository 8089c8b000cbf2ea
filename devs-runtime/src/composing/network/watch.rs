//! Shows a network to observers.

use std::collections::{BTreeMap, HashSet};

use super::bags::NetworkPorts;
use super::change::{Edit, join};
use super::engine::{Executive, deliver};
use super::graph::{Graph, Member};
use super::model::Network;
use crate::__private::reflect::Visit;
use crate::kernel::parts::slot::Slot;
use crate::kernel::step::Step;
use crate::observe::facet::{DebugPorts, Readers, Watch, watch_members};
use crate::observe::farewell::{Farewell, Notice};
use crate::observe::pass::{Pass, Reader, Stage};

/// What the latest transition changed, for the observers that look afterwards.
#[derive(Default)]
pub(super) struct Journal {
    /// The paths that this network's executive has emptied and filled in sight of observers.
    pub(super) left: Vec<String>,
    pub(super) arrived: Vec<String>,
    /// The last transitions of the members that were removed.
    departed: BTreeMap<u64, Farewell>,
    /// How many steps had been run before the latest one that changed anything.
    pub(super) changed_in: Option<u64>,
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
        let readers = Readers::<Network<I, O>> {
            input: |network, ports, reader| show(&network.graph, ports, reader),
            output: |network, ports, reader| show(&network.graph, ports, reader),
        };
        watch_network(pass, name, slot, &readers);
    }
}

#[cfg_attr(not(feature = "trace"), expect(unused_variables, reason = "only traces hold JSON"))]
fn show<P: NetworkPorts + DebugPorts>(graph: &Graph, ports: &P, reader: Reader<'_>) {
    // A nested network with named ports needs no `AsJson`, which a description could not give it.
    #[cfg(feature = "trace")]
    let reader = match graph.json_ports.is_empty() {
        true => reader,
        false => match graph.show_named(ports, reader) {
            Ok(()) => return,
            Err(reader) => reader,
        },
    };
    ports.visit(&mut { reader });
}

pub(super) fn watch_network<I: NetworkPorts, O: NetworkPorts, S: Slot<Model = Network<I, O>>>(
    pass: &mut Pass<'_>,
    name: &str,
    slot: &mut S,
    readers: &Readers<Network<I, O>>,
) {
    watch_members(pass, name, slot, readers, |pass, component| {
        let graph = &mut *component.model.graph;
        let is_news = match pass.stage {
            Stage::Initial => {
                graph.members.all_mut().into_iter().for_each(|member| member.watch(pass));
                true
            }
            Stage::Outputs => {
                graph.fired.iter().for_each(|&slot| graph.members[slot].watch(pass));
                false
            }
            Stage::Inputs => {
                pass.check(deliver(component, pass.step));
                component.model.graph.show_inputs(pass);
                false
            }
            Stage::Transitions => {
                graph.show_transitions(pass);
                graph.journal.changed_in == Some(pass.step.counts.steps)
            }
        };
        if is_news {
            #[cfg(feature = "report")]
            pass.report_wiring(&crate::structure::Structure::of(&component.model));
        }
    });
}

impl Member {
    fn watch(&mut self, pass: &mut Pass<'_>) {
        #[cfg(feature = "trace")]
        {
            use crate::observe::Serialized;
            if pass.is_serialized() && self.node.knows::<Serialized>() && self.node.knows::<Watch>()
            {
                return self.enter::<Serialized>(&mut pass.reborrow());
            }
        }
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
                let earlier = member.notice.take();
                let notice = Notice::take(pass, earlier.as_deref(), |pass| member.watch(pass));
                member.notice = Some(Box::new(notice));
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
