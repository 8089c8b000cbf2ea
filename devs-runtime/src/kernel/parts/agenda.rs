//! How an array takes part in a step, at the cost of its active members alone.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;

use crate::kernel::error::Error;
use crate::kernel::model::ports;
use crate::kernel::model::{Engine, Model, Simulate};
use crate::kernel::parts::array::Array;
use crate::kernel::parts::component::{Activity, Component};
use crate::kernel::parts::schedule::{Place, Schedule};
use crate::kernel::parts::slot::{Active, Shape, Slot, Turn};
use crate::kernel::routing::ends::{Fired, Inbox, Split};
use crate::kernel::step::{Outcome, Start, Step};

/// Who is due later, and who takes part in the current step.
#[derive(Default)]
pub struct Agenda<O> {
    schedule: Schedule,
    pub(crate) fired: Vec<u32>,
    /// `outputs[k]` belongs to `fired[k]`. The rest are kept for their capacity, and must be
    /// cleared before use: doing so then, and not after, spares a pass over cold memory.
    pub(crate) outputs: Vec<O>,
    /// The members that have input but did not fire, in their turn.
    pub(crate) touched: Vec<u32>,
    /// Called when an array that holds only a share is read.
    pub(super) on_reading: Option<fn()>,
}

impl<M: Model> Array<M> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list_fired(&mut self, now: f64, turn: Turn) {
        let Agenda { schedule, fired, outputs, .. } = &mut *self.agenda;
        match turn {
            Turn::All => schedule.take_due(now, fired),
            _ => fired.extend(take_one(schedule, &mut self.members, now, turn)),
        }
        if outputs.len() < fired.len() {
            grow(outputs, fired.len());
        }
    }

    #[inline]
    fn end_step(&mut self, now: f64) {
        self.agenda.fired.clear();
        self.agenda.touched.clear();
        self.next_time = self.agenda.schedule.next_time(now);
    }

    #[inline]
    fn collect_due(&mut self, name: &str, step: &mut Step, turn: Turn) -> Outcome
    where
        M: Simulate,
    {
        self.list_fired(step.now, turn);
        let Agenda { fired, outputs, .. } = &mut *self.agenda;
        let (members, first) = (&mut *self.members, self.first);
        for (&offset, output) in fired.iter().zip(outputs) {
            let member = &mut members[offset as usize];
            member.activity = Activity::FIRED;
            // With no store between this and the first `send`, that knows the bag to be empty.
            ports::clear(output);
            M::Engine::collect(member, output, step).map_err(blame(name, first, offset))?;
        }
        Ok(())
    }

    /// At most `MOST` members have fired, and at most as many others have input. With a bound of
    /// one, the loops compile to straight code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn transition_active<const MOST: usize>(&mut self, name: &str, step: &mut Step) -> Outcome
    where
        M: Simulate,
    {
        self.transition_fired::<MOST>(name, step)?;
        self.transition_touched::<MOST>(name, step)?;
        self.end_step(step.now);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn transition_fired<const MOST: usize>(&mut self, name: &str, step: &mut Step) -> Outcome
    where
        M: Simulate,
    {
        let Agenda { schedule, fired, outputs, .. } = &mut *self.agenda;
        let fired = &fired[..fired.len().min(MOST)];
        let (members, first, now) = (&mut *self.members, self.first, step.now);
        // Members that go from one zero delay to the next are put back a stretch at a time.
        let mut stretch = 0;
        for (position, (&offset, output)) in fired.iter().zip(outputs).enumerate() {
            ports::release(output);
            let member = &mut members[offset as usize];
            member.transition(step).map_err(blame(name, first, offset))?;
            if member.place != Place::Soon || member.deadline > now {
                schedule.put_back(&fired[stretch..position]);
                stretch = position + 1;
                member.place.fire();
                schedule.set(offset, &mut member.place, member.deadline, now);
            }
        }
        schedule.put_back(&fired[stretch..]);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn transition_touched<const MOST: usize>(&mut self, name: &str, step: &mut Step) -> Outcome
    where
        M: Simulate,
    {
        let Agenda { schedule, touched, .. } = &mut *self.agenda;
        let (members, first, now) = (&mut *self.members, self.first, step.now);
        for &offset in &touched[..touched.len().min(MOST)] {
            let member = &mut members[offset as usize];
            let before = member.deadline;
            member.transition(step).map_err(blame(name, first, offset))?;
            if member.deadline != before {
                schedule.set(offset, &mut member.place, member.deadline, now);
            }
        }
        Ok(())
    }

    /// Works on a copy of `step`, whose counts can stay in registers.
    #[inline(never)]
    fn transition_many(&mut self, name: &str, step: &mut Step) -> Outcome
    where
        M: Simulate,
    {
        // Only `collect` selects, so the copy never owns anything.
        let mut copy = ManuallyDrop::new(step.clone());
        let outcome = self.transition_active::<{ usize::MAX }>(name, &mut copy);
        step.counts = copy.counts;
        outcome
    }
}

#[cold]
fn take_one<M: Model>(
    schedule: &mut Schedule,
    members: &mut [Component<M>],
    now: f64,
    turn: Turn,
) -> Option<u32> {
    if let Turn::Only(offset) = turn {
        schedule.take(offset as u32, members[offset].place);
        return Some(offset as u32);
    }
    schedule.take_first(now, |offset| {
        let member = Some(&mut members[offset as usize]).filter(|member| member.deadline == now)?;
        member.place = Place::Later;
        Some(offset.into())
    })
}

#[cold]
fn grow<O: Default>(outputs: &mut Vec<O>, len: usize) {
    outputs.resize_with(len, O::default);
}

#[inline]
fn blame(name: &str, first: u32, offset: u32) -> impl FnOnce(Box<Error>) -> Box<Error> {
    move |error| error.within(name, Some((first + offset) as usize))
}

impl<M: Model> Slot for Array<M> {
    type Model = M;
    const SHAPE: Shape = Shape::Array;

    fn members(&self) -> &[Component<M>] {
        &self.members
    }

    fn members_mut(&mut self) -> &mut [Component<M>] {
        &mut self.members
    }

    fn as_array(&self) -> Option<&Self> {
        Some(self)
    }

    fn as_array_mut(&mut self) -> Option<&mut Self> {
        Some(self)
    }

    #[inline]
    fn next_time(&self) -> f64 {
        self.next_time
    }

    fn each_due(&self, now: f64, mut each: impl FnMut(usize)) {
        if self.next_time == now {
            self.agenda.schedule.each_due(now, |offset| each(offset as usize));
        }
    }

    fn fire(&mut self, now: f64) {
        if self.next_time == now {
            self.list_fired(now, Turn::All);
            for (&offset, output) in self.agenda.fired.iter().zip(&mut self.agenda.outputs) {
                ports::clear(output);
                self.members[offset as usize].activity = Activity::FIRED;
            }
        }
    }

    fn active(&mut self) -> Active<'_, M> {
        let Agenda { fired, outputs, touched, .. } = &mut *self.agenda;
        Active { members: &mut self.members, outputs: &mut outputs[..fired.len()], fired, touched }
    }

    fn reschedule(&mut self, now: f64) {
        let Agenda { schedule, fired, outputs, touched, .. } = &mut *self.agenda;
        for (&offset, output) in fired.iter().zip(outputs) {
            self.members[offset as usize].place.fire();
            ports::release(output);
        }
        for &offset in fired.iter().chain(touched.iter()) {
            let member = &mut self.members[offset as usize];
            schedule.set(offset, &mut member.place, member.deadline, now);
        }
        self.end_step(now);
    }

    fn start(&mut self, name: &str, step: &mut Step, start: Start) -> Outcome
    where
        M: Simulate,
    {
        // The capacities stay, so that to rebuild a schedule allocates nothing.
        self.agenda.schedule.clear();
        self.agenda.outputs.iter_mut().for_each(ports::release);
        for (offset, member) in (0..).zip(&mut self.members) {
            member.start(step, start).map_err(blame(name, self.first, offset))?;
            self.agenda.schedule.set(offset, &mut member.place, member.deadline, step.now);
        }
        self.end_step(step.now);
        Ok(())
    }

    #[inline]
    fn collect(&mut self, name: &str, step: &mut Step, turn: Turn) -> Outcome
    where
        M: Simulate,
    {
        if self.next_time > step.now { Ok(()) } else { self.collect_due(name, step, turn) }
    }

    #[inline]
    fn transition(&mut self, name: &str, step: &mut Step) -> Outcome
    where
        M: Simulate,
    {
        match self.agenda.fired.len().max(self.agenda.touched.len()) {
            0 => Ok(()),
            1 => self.transition_active::<1>(name, step),
            _ => self.transition_many(name, step),
        }
    }
}

impl<M: Model> Split for Array<M> {
    type Source<'a>
        = Fired<'a, M>
    where
        M: 'a;
    type Sink<'a>
        = Inbox<'a, M>
    where
        M: 'a;

    #[inline]
    fn split(&mut self) -> (Self::Source<'_>, Self::Sink<'_>) {
        let Agenda { fired, outputs, touched, .. } = &mut *self.agenda;
        let (first, len) = (self.first, self.len);
        (
            Fired { first, offsets: fired, outputs },
            Inbox { first, len, members: &mut self.members, touched },
        )
    }
}
