//! A network's part in a step. It touches only the members that fire or have input.

use std::any::Any;
use std::mem;

use super::bags::AnyPorts;
use super::graph::Graph;
use super::links::{Link, Owner};
use crate::kernel::parts::schedule::{Place, Schedule};
use crate::kernel::step::{Outcome, Start, Step};

impl Graph {
    pub(super) fn next_time(&self, now: f64) -> f64 {
        self.schedule.next_time(now)
    }

    pub(super) fn start(&mut self, step: &mut Step, start: Start) -> Outcome {
        self.inside = start.inside(step)?;
        // The network may come from a run that halted within a step.
        self.fired.clear();
        self.touched.clear();
        self.requests.clear();
        self.schedule = Schedule::default();
        let slots = self.members.in_order();
        slots.iter().for_each(|&slot| self.members[slot].place = Place::Nowhere);
        for slot in slots {
            self.start_member(slot, step, start.initialise)?;
        }
        Ok(())
    }

    /// Unless it is to `initialise`, the member keeps its phases and deadlines.
    pub(super) fn start_member(&mut self, slot: u32, step: &mut Step, initialise: bool) -> Outcome {
        let member = &mut self.members[slot];
        member.node.start(&member.name, step, Start { initialise, ..self.inside })?;
        self.schedule.set(slot, &mut member.place, member.node.deadline(), step.now);
        Ok(())
    }

    pub(super) fn collect(&mut self, output: &mut AnyPorts, step: &mut Step) -> Outcome {
        self.list_fired(step.now)?;
        for &slot in &self.fired {
            let member = &mut self.members[slot];
            member.place.fire();
            member.node.collect(&member.name, step)?;
        }
        self.route_outputs(output);
        Ok(())
    }

    fn list_fired(&mut self, now: f64) -> Outcome {
        let Self { members, schedule, fired, .. } = self;
        let Some(select) = &self.select else {
            schedule.take_due(now, fired);
            members.sort(fired);
            return Ok(());
        };
        schedule.each_due(now, |slot| fired.push(slot));
        if fired.len() > 1 {
            members.sort(fired);
            let chosen = select.choose(fired.iter().map(|&slot| &*members[slot].name), now)?;
            fired.swap(0, chosen);
            fired.truncate(1);
        }
        fired.iter().for_each(|&slot| schedule.take(slot));
        Ok(())
    }

    /// Runs the members' transitions, and then the changes that they asked for.
    pub(super) fn transition(&mut self, step: &mut Step) -> Outcome {
        self.journal.clear();
        let fired = self.fired.len();
        self.fired.append(&mut self.touched);
        for position in 0..self.fired.len() {
            let slot = self.fired[position];
            let member = &mut self.members[slot];
            let before = member.node.deadline();
            member.node.transition(&member.name, step)?;
            self.follow(slot, (position >= fired).then_some(before), step.now);
        }
        self.fired.clear();
        if self.requests.is_empty() { Ok(()) } else { self.apply_requests(step) }
    }

    /// Catches up with a member that has changed. `scheduled` is its deadline in the schedule,
    /// unless that has fired.
    pub(super) fn follow(&mut self, slot: u32, scheduled: Option<f64>, now: f64) {
        let member = &mut self.members[slot];
        let deadline = member.node.deadline();
        if scheduled != Some(deadline) {
            self.schedule.set(slot, &mut member.place, deadline, now);
        }
        if member.node.graph_mut().is_some_and(|inner| mem::take(&mut inner.has_lost_ports)) {
            self.unlink_where(Owner::Member(slot), Link::has_lost_a_port);
        }
    }

    pub(super) fn revise(&mut self, step: &Step, news: &dyn Any) {
        for slot in self.members.in_order() {
            let node = &mut self.members[slot].node;
            let before = node.deadline();
            node.revise(step, news);
            self.follow(slot, Some(before), step.now);
        }
    }

    pub(super) fn exit(&mut self, step: &mut Step) {
        for slot in self.members.in_order() {
            self.members[slot].node.exit(step);
        }
    }
}
