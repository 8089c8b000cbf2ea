//! A network's part in a step. It touches only the members that fire or have input.

use std::mem;

use super::graph::{Graph, Member};
use super::links::Owner;
use crate::kernel::parts::schedule::{Place, Schedule};
use crate::kernel::run::calm::Round;
use crate::kernel::step::{Outcome, Start, Step};
use crate::kernel::time::earlier;

impl Graph {
    pub(super) fn next_time(&self, now: f64) -> f64 {
        earlier(self.schedule.next_time(now), self.flights.next_time())
    }

    pub(super) fn start(&mut self, step: &mut Step, start: Start) -> Outcome {
        self.inside = start.inside(step)?;
        // The network may come from a run that halted within a step.
        self.fired.clear();
        self.touched.clear();
        self.requests.clear();
        // Any coupling to a port of such a name was made after the loss.
        self.lost_ports.clear();
        self.schedule = Schedule::default();
        if start.initialise {
            (self.losses, self.flights) = Default::default();
        }
        let slots = self.members.in_order();
        slots.iter().for_each(|&slot| self.members[slot].place = Place::Nowhere);
        slots.into_iter().try_for_each(|slot| self.start_member(slot, step, start.initialise))
    }

    /// Unless it is to `initialise`, the member keeps its phases and deadlines.
    pub(super) fn start_member(&mut self, slot: u32, step: &mut Step, initialise: bool) -> Outcome {
        let member = &mut self.members[slot];
        member.notice = None;
        member.node.start(&member.name, step, Start { initialise, ..self.inside })?;
        self.follow(slot, true, step.now);
        Ok(())
    }

    pub(super) fn list_fired(&mut self, now: f64) -> Outcome {
        let Self { members, schedule, fired, .. } = self;
        match &mut self.select {
            None => schedule.take_due(now, fired),
            Some(select) => select.take_one(members, schedule, fired, now)?,
        }
        members.sort(fired);
        fired.iter().for_each(|&slot| members[slot].place.fire());
        Ok(())
    }

    /// Has `transition` run each active member, and then makes the changes that they asked for.
    pub(super) fn transition(
        &mut self,
        step: &mut Step,
        mut transition: impl FnMut(&mut Member, &mut Step) -> Outcome,
    ) -> Outcome {
        self.journal.clear();
        self.lost_ports.clear();
        let fired = self.fired.len();
        self.fired.append(&mut self.touched);
        for position in 0..self.fired.len() {
            let slot = self.fired[position];
            transition(&mut self.members[slot], step)?;
            self.follow(slot, position < fired, step.now);
        }
        self.fired.clear();
        if self.requests.is_empty() { Ok(()) } else { self.apply_requests(step) }
    }

    /// Catches up with a member that has changed, or that `is_unscheduled` since it fired.
    pub(super) fn follow(&mut self, slot: u32, is_unscheduled: bool, now: f64) {
        let member = &mut self.members[slot];
        let deadline = member.node.deadline();
        if mem::replace(&mut member.scheduled, deadline) != deadline || is_unscheduled {
            self.schedule.set(slot, &mut member.place, deadline, now);
        }
        if let Some(inner) = member.node.graph_mut() {
            for (side, port) in mem::take(&mut inner.lost_ports) {
                self.unlink_port(Owner::Member(slot), side, &port);
            }
        }
    }

    pub(super) fn recall(&mut self, now: f64, round: Round) {
        let mut waiting = Vec::new();
        self.schedule.each_due(now.next_up(), |slot| waiting.push(slot));
        for slot in waiting {
            self.members[slot].node.recall(now, round);
            self.follow(slot, false, now);
        }
    }

    pub(super) fn exit(&mut self, step: &mut Step) {
        for slot in self.members.in_order() {
            self.members[slot].node.exit(step);
        }
    }
}
