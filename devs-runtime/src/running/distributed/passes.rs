//! The kernel's passes over the root's components, less those that are only stand-ins here.

use std::slice;

use super::post::Guests;
use crate::Simulate;
use crate::kernel::model::ports;
use crate::kernel::parts::component::Activity;
use crate::kernel::parts::slot::{Slot, SlotVisitor};
use crate::kernel::step::Outcome;

/// Tells, component by component, whether this rank has only a stand-in.
pub(super) struct StandIns<'a>(pub(super) slice::Iter<'a, bool>);

impl<'a> StandIns<'a> {
    fn next(&mut self) -> bool {
        self.0.next() == Some(&true)
    }

    pub(super) fn left_out_of<P>(self, pass: P) -> Held<'a, P> {
        Held { stand_ins: self, pass }
    }
}

/// Gives `pass` the components that this rank holds, and keeps the others from ever being due.
pub(super) struct Held<'a, P> {
    stand_ins: StandIns<'a>,
    pub(super) pass: P,
}

impl<P: SlotVisitor> SlotVisitor for Held<'_, P> {
    fn visit<S: Slot<Model: Simulate>>(&mut self, name: &'static str, slot: &mut S) -> Outcome {
        if !self.stand_ins.next() {
            return self.pass.visit(name, slot);
        }
        slot.members_mut().iter_mut().for_each(|member| member.deadline = f64::INFINITY);
        Ok(())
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
        } else if let Some(array) = slot.as_array_mut() {
            let agenda = &mut *array.agenda;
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
