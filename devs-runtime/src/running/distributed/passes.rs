//! The passes over the root's components that differ from those of a single process.

use std::slice;

use super::post::Guests;
use crate::Simulate;
use crate::kernel::model::Engine;
use crate::kernel::model::ports;
use crate::kernel::parts::component::Activity;
use crate::kernel::parts::slot::{Slot, SlotVisitor};
use crate::kernel::step::{Outcome, Start, Step};
use crate::kernel::time::earlier;

/// Tells, component by component, whether this rank has only a stand-in.
pub(super) struct StandIns<'a>(pub(super) slice::Iter<'a, bool>);

impl StandIns<'_> {
    fn next(&mut self) -> bool {
        self.0.next() == Some(&true)
    }
}

pub(super) struct Starting<'a> {
    pub(super) stand_ins: StandIns<'a>,
    pub(super) step: &'a mut Step,
    pub(super) start: Start,
    pub(super) next_time: f64,
    /// The component that was started last, which is the one to blame for a panic.
    pub(super) latest: &'static str,
}

impl SlotVisitor for Starting<'_> {
    fn visit<S: Slot<Model: Simulate>>(&mut self, name: &'static str, slot: &mut S) -> Outcome {
        self.latest = name;
        if self.stand_ins.next() {
            slot.members_mut().iter_mut().for_each(|member| member.deadline = f64::INFINITY);
        } else {
            slot.start(name, self.step, self.start)?;
            self.next_time = earlier(self.next_time, slot.next_time());
        }
        Ok(())
    }
}

pub(super) struct Collecting<'a>(pub(super) &'a mut Step);

impl SlotVisitor for Collecting<'_> {
    fn visit<S: Slot<Model: Simulate>>(&mut self, name: &'static str, slot: &mut S) -> Outcome {
        slot.collect(name, self.0, None)
    }
}

/// After routing, removes the guests from the agendas and the messages from the stand-ins.
pub(super) struct Tidying<'a> {
    pub(super) stand_ins: StandIns<'a>,
    pub(super) guests: slice::IterMut<'a, Guests>,
}

impl SlotVisitor for Tidying<'_> {
    fn visit<S: Slot<Model: Simulate>>(&mut self, _: &'static str, slot: &mut S) -> Outcome {
        let guests = self.guests.next().map(std::mem::take).unwrap_or_default();
        if self.stand_ins.next() {
            let active = slot.active();
            active.outputs.iter_mut().for_each(|output| _ = ports::clear(output));
            for member in active.members {
                ports::clear(&mut member.input);
                member.activity = Activity::IDLE;
            }
        } else if let Some(agenda) = slot.agenda() {
            let all = agenda.fired.len();
            let own = all - guests.before - guests.after;
            agenda.fired.drain(..guests.before);
            agenda.fired.truncate(own);
            agenda.outputs[..all].rotate_left(guests.before);
            agenda.outputs[own..all].iter_mut().for_each(|output| _ = ports::clear(output));
        }
        Ok(())
    }
}

pub(super) struct Exiting<'a> {
    pub(super) stand_ins: StandIns<'a>,
    pub(super) step: &'a mut Step,
}

impl SlotVisitor for Exiting<'_> {
    fn visit<S: Slot<Model: Simulate>>(&mut self, _: &'static str, slot: &mut S) -> Outcome {
        if !self.stand_ins.next() {
            for member in slot.members_mut() {
                <S::Model as Simulate>::Engine::exit(member, self.step);
            }
        }
        Ok(())
    }
}
