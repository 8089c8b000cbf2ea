use std::vec;

use crate::__private::reflect::{Facet, Reflect, Visit};
use crate::kernel::model::atomic::Simulator;
use crate::kernel::parts::slot::Slot;
use crate::kernel::step::coordinator::{Coordinator, Coupled};
use crate::{Atomic, Phase, Single};

/// Gives each atomic model of `clone` the phase and the times of its like in `original`.
pub(super) fn carry<M: Reflect<Timing>>(original: &Single<M>, clone: &mut Single<M>) {
    let mut timers = Timers::default();
    M::enter(&mut timers, "", original);
    timers.unread = std::mem::take(&mut timers.read).into_iter();
    M::enter_mut(&mut timers, "", clone);
}

/// The facet that carries what `Clone` leaves behind. It reads one run, and writes another.
pub struct Timing;

impl Facet for Timing {
    type Pass<'m> = Timers;
}

#[derive(Default)]
pub struct Timers {
    read: Vec<Timer>,
    unread: vec::IntoIter<Timer>,
}

struct Timer {
    /// A position in `Phase::ALL`.
    phase: usize,
    last: f64,
    deadline: f64,
}

impl<M: Atomic> Visit<M, Simulator> for Timing {
    fn visit<'m, S: Slot<Model = M>>(timers: &mut Timers, _: &'m str, slot: &'m S) {
        timers.read.extend(slot.members().iter().map(|member| {
            let phase = M::Phase::ALL.iter().position(|&phase| phase == member.phase);
            let phase = phase.expect("`Phase::ALL` lists every phase");
            Timer { phase, last: member.last, deadline: member.deadline }
        }));
    }

    fn visit_mut<'m, S: Slot<Model = M>>(timers: &mut Timers, _: &'m str, slot: &'m mut S) {
        for (member, timer) in slot.members_mut().iter_mut().zip(&mut timers.unread) {
            member.phase = M::Phase::ALL[timer.phase];
            (member.last, member.deadline) = (timer.last, timer.deadline);
        }
    }
}

impl<M: Coupled> Visit<M, Coordinator> for Timing {
    fn visit<'m, S: Slot<Model = M>>(timers: &mut Timers, _: &'m str, slot: &'m S)
    where
        M: Reflect<Self>,
    {
        slot.members().iter().for_each(|member| member.model.enter_parts(timers));
    }

    fn visit_mut<'m, S: Slot<Model = M>>(timers: &mut Timers, _: &'m str, slot: &'m mut S)
    where
        M: Reflect<Self>,
    {
        slot.members_mut().iter_mut().for_each(|member| member.model.enter_parts_mut(timers));
    }
}
