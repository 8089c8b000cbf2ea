//! The end of an instant, for models that must not act while values are still being passed on.
//!
//! Such a model sets its deadline to the very next time after now, so every schedule puts it behind
//! all else at this instant. When that is the root's next time, the model is called back to now.
//!
//! The model names its [`Round`] for as long as it waits, and admits beforehand that it may. An
//! instant ends for the whole run at once. So whoever runs a part must end it together with the
//! other parts, or else not split such a model. A model that wraps another passes all this on.

use alloc::vec::Vec;
use core::any::Any;

use crate::kernel::inspect::{AnyComponent, AnySlot};
use crate::kernel::model::{Engine, Simulate};
use crate::kernel::parts::component::{Activity, Component};
use crate::kernel::parts::slot::{Slot, SlotVisitor};
use crate::kernel::run::Run;
use crate::kernel::step::Outcome;
use crate::kernel::time::earlier;

/// Why a model waits. No round starts while a model waits for an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Round {
    /// To pass on a value, which others may be waiting for.
    Read,
    /// To raise an event.
    Act,
    /// To fail, unless an event puts things right.
    Judge,
}

/// What an atomic model shows to others of its library.
pub trait Peer: Any {
    /// It has just been called back, and may read the rest of the model before it acts.
    fn look_around(&self, _place: &[Level<'_>]) {}
}

/// One step of the way from the root down to a model.
#[derive(Clone, Copy)]
pub struct Level<'m> {
    pub parent: &'m dyn AnyComponent,
    pub name: &'m str,
    pub slot: &'m dyn AnySlot,
    pub index: usize,
}

/// Makes the models that wait for `round` due.
pub(crate) fn recall<M: Simulate>(root: &mut Component<M>, now: f64, round: Round) {
    M::Engine::recall(root, now, round);
    if root.deadline == now {
        show_around(root, now, &mut Vec::new());
    }
}

fn show_around<'m>(parent: &'m dyn AnyComponent, now: f64, place: &mut Vec<Level<'m>>) {
    parent.peer().inspect(|peer| peer.look_around(place));
    parent.due_parts(now, &mut |name, slot| {
        slot.due(now, &mut |index| {
            place.push(Level { parent, name, slot, index });
            slot.member(index).inspect(|&member| show_around(member, now, place));
            place.pop();
        });
    });
}

impl<M: Simulate> Run<M> {
    /// Runs after every step, so it only compares bits.
    #[inline(always)]
    pub(super) fn may_be_calm(&self) -> bool {
        let gap = self.root.component.deadline.to_bits().wrapping_sub(self.step.now.to_bits());
        // The gap is 1, or for negative times -1.
        gap.wrapping_add(1) & !2 == 0
    }

    #[cold]
    pub(super) fn end_instant(&mut self) {
        let (root, now) = (&mut self.root.component, self.step.now);
        if self.is_whole && self.next_injection > now {
            for round in [Round::Read, Round::Act, Round::Judge] {
                if root.deadline == now.next_up() {
                    recall(root, now, round);
                }
            }
        }
    }
}

pub(crate) struct Recalling {
    pub(crate) now: f64,
    pub(crate) round: Round,
    pub(crate) next_time: f64,
}

impl SlotVisitor for Recalling {
    fn visit<S: Slot<Model: Simulate>>(&mut self, _: &'static str, slot: &mut S) -> Outcome {
        slot.fire(self.now.next_up());
        let active = slot.active();
        for &offset in active.fired {
            let member = &mut active.members[offset as usize];
            member.activity = Activity::IDLE;
            <S::Model as Simulate>::Engine::recall(member, self.now, self.round);
        }
        slot.reschedule(self.now);
        self.next_time = earlier(self.next_time, slot.next_time());
        Ok(())
    }
}
