use std::any::Any;
use std::collections::VecDeque;

use crate::__private::reflect::{Facet, Reflect, Visit};
use crate::__private::{Line, LineVisitor, Lines, VisitDelays};
use crate::composing::copy::{ClonePorts, copy};
use crate::kernel::model::atomic::Simulator;
use crate::kernel::parts::slot::Slot;
use crate::kernel::routing::line::Parcel;
use crate::kernel::step::coordinator::{Coordinator, Coupled};
use crate::{Atomic, Phase, Single};

/// Gives each atomic model of `clone` the phase and the times of its like in `original`, and
/// each delayed coupling the messages under way.
pub(super) fn carry<M: Reflect<Timing>>(original: &Single<M>, clone: &mut Single<M>) {
    let mut timers = Timers::default();
    M::enter(&mut timers, "", original);
    M::enter_mut(&mut timers, "", clone);
}

/// The facet that carries what `Clone` leaves behind. It reads one run, and writes another.
pub struct Timing;

impl Facet for Timing {
    type Pass<'m> = Timers;
}

#[derive(Default)]
pub struct Timers {
    models: VecDeque<Timer>,
    /// Each a `Vec<Parcel<P>>`.
    lines: VecDeque<Box<dyn Any>>,
}

struct Timer {
    /// A position in `Phase::ALL`.
    phase: usize,
    last: f64,
    deadline: f64,
}

impl<M: Atomic> Visit<M, Simulator> for Timing {
    fn visit<'m, S: Slot<Model = M>>(timers: &mut Timers, _: &'m str, slot: &'m S) {
        timers.models.extend(slot.members().iter().map(|member| {
            let phase = M::Phase::ALL.iter().position(|&phase| phase == member.phase);
            let phase = phase.expect("`Phase::ALL` lists every phase");
            Timer { phase, last: member.last, deadline: member.deadline }
        }));
    }

    fn visit_mut<'m, S: Slot<Model = M>>(timers: &mut Timers, _: &'m str, slot: &'m mut S) {
        let members = slot.members_mut();
        let own = timers.models.drain(..members.len());
        for (member, timer) in members.iter_mut().zip(own) {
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

impl<M: Lines<Timers>> VisitDelays<M> for Timing {
    fn visit_delays(timers: &mut Timers, model: &M) {
        model.visit_lines(timers);
    }

    fn visit_delays_mut(timers: &mut Timers, model: &mut M) {
        model.visit_lines_mut(timers);
    }
}

impl<P: ClonePorts + 'static> LineVisitor<P> for Timers {
    fn line(&mut self, _: usize, line: &Line<P>) {
        let twin = |parcel: &Parcel<P>| Parcel { ports: copy(&parcel.ports), ..*parcel };
        self.lines.push_back(Box::new(line.parcels().into_iter().map(twin).collect::<Vec<_>>()));
    }

    fn line_mut(&mut self, _: usize, line: &mut Line<P>) {
        let parcels = self.lines.pop_front().and_then(|it| it.downcast::<Vec<Parcel<P>>>().ok());
        parcels.expect("a clone has the same lines").into_iter().for_each(|it| line.push(it));
    }
}
