use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;
use core::ops::Index;
use core::{fmt, slice};

use super::component::{Activity, Component};
use super::ends::{Fired, Inbox, Split};
use super::error::Error;
use super::model::{Engine, Model, Simulate};
use super::ports::{self, Release, VisitPorts};
use super::schedule::Schedule;
use super::slot::{Active, Shape, Slot};
use super::step::{Outcome, Start, Step};

/// The field for an array of components in a coupled model.
///
/// It keeps its own schedule, so a step costs what is active in it, whatever its length.
pub struct Array<M: Model> {
    pub(crate) members: Box<[Component<M>]>,
    next_time: f64,
    /// The index of `members[0]`. Not zero only where other processes hold a part of the array.
    first: u32,
    len: u32,
    /// Boxed to keep coupled models, and so the stack frames that build them, small.
    pub(crate) agenda: Box<Agenda<M::Output>>,
}

/// Who is due later, and who takes part in the current step.
#[derive(Default)]
pub struct Agenda<O> {
    schedule: Schedule,
    pub(crate) fired: Vec<u32>,
    /// `outputs[k]` belongs to `fired[k]`. The rest are kept for their capacity, and must be
    /// cleared before use: doing so then, and not after, spares a pass over cold memory.
    pub(crate) outputs: Vec<O>,
    touched: Vec<u32>,
}

#[inline]
pub fn array<M: Model>(models: impl IntoIterator<Item = M>) -> Array<M> {
    let members: Box<[_]> = models.into_iter().map(Component::new).collect();
    let len = members.len();
    Array::holding(members, 0, len)
}

impl<M: Model> Array<M> {
    /// An array of `len` members, of which only those from index `first` on are held here.
    pub(crate) fn holding(members: Box<[Component<M>]>, first: usize, len: usize) -> Self {
        let len = u32::try_from(len).expect("an array holds at most 4,294,967,295 components");
        Self { members, next_time: f64::INFINITY, first: first as u32, len, agenda: Box::default() }
    }

    /// The number of members.
    #[must_use]
    pub fn len(&self) -> usize {
        self.len as usize
    }

    /// Whether there are no members.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The member at `index`, if there is one in this process.
    #[must_use]
    pub fn get(&self, index: usize) -> Option<&Component<M>> {
        self.note_reading();
        self.members.get(index.checked_sub(self.first as usize)?)
    }

    /// The members in this process, in order.
    pub fn iter(&self) -> slice::Iter<'_, Component<M>> {
        self.note_reading();
        self.members.iter()
    }

    #[inline]
    fn note_reading(&self) {
        if self.members.len() < self.len() {
            crate::site::note_partial_reading();
        }
    }

    #[inline]
    fn list_fired(&mut self, now: f64, only: Option<usize>) {
        let Agenda { schedule, fired, outputs, .. } = &mut *self.agenda;
        match only {
            None => schedule.take_due(now, fired),
            Some(offset) => {
                schedule.take(offset as u32);
                fired.push(offset as u32);
            }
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
    fn collect_due(&mut self, name: &str, step: &mut Step, only: Option<usize>) -> Outcome
    where
        M: Simulate,
    {
        self.list_fired(step.now, only);
        let Agenda { fired, outputs, .. } = &mut *self.agenda;
        let (members, first) = (&mut *self.members, self.first);
        for (&offset, output) in fired.iter().zip(outputs) {
            ports::clear(output);
            members[offset as usize].collect(output, step).map_err(blame(name, first, offset))?;
        }
        Ok(())
    }

    #[inline]
    fn transition_active(&mut self, name: &str, step: &mut Step) -> Outcome
    where
        M: Simulate,
    {
        let Agenda { schedule, fired, outputs, touched } = &mut *self.agenda;
        let (members, first, now) = (&mut *self.members, self.first, step.now);
        for (&offset, output) in fired.iter().zip(outputs) {
            output.visit_mut(&mut Release);
            let member = &mut members[offset as usize];
            member.transition(step).map_err(blame(name, first, offset))?;
            schedule.set_fired(offset, &mut member.place, member.deadline, now);
        }
        for &offset in touched.iter() {
            let member = &mut members[offset as usize];
            let before = member.deadline;
            member.transition(step).map_err(blame(name, first, offset))?;
            if member.deadline != before {
                schedule.set(offset, &mut member.place, member.deadline, now);
            }
        }
        self.end_step(now);
        Ok(())
    }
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

    fn first_index(&self) -> usize {
        self.first as usize
    }

    fn total(&self) -> usize {
        self.len()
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

    fn fire(&mut self, now: f64, only: Option<usize>) {
        if self.next_time == now {
            self.list_fired(now, only);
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

    fn touched(&self) -> &[u32] {
        &self.agenda.touched
    }

    fn agenda(&mut self) -> Option<&mut Agenda<M::Output>> {
        Some(&mut self.agenda)
    }

    fn reschedule(&mut self, now: f64) {
        let Agenda { schedule, fired, outputs, touched } = &mut *self.agenda;
        for (&offset, output) in fired.iter().zip(outputs) {
            self.members[offset as usize].place.fire();
            output.visit_mut(&mut Release);
        }
        for &offset in fired.iter().chain(touched.iter()) {
            let member = &mut self.members[offset as usize];
            schedule.set(offset, &mut member.place, member.deadline, now);
        }
        self.end_step(now);
    }

    fn revise(&mut self, step: &Step, news: &dyn Any)
    where
        M: Simulate,
    {
        for (offset, member) in (0..).zip(&mut self.members) {
            let before = member.deadline;
            M::Engine::revise(member, step, news);
            if member.deadline != before {
                self.agenda.schedule.set(offset, &mut member.place, member.deadline, step.now);
            }
        }
        self.next_time = self.agenda.schedule.next_time(step.now);
    }

    fn start(&mut self, name: &str, step: &mut Step, start: Start) -> Outcome
    where
        M: Simulate,
    {
        self.agenda.reset();
        for (offset, member) in (0..).zip(&mut self.members) {
            member.start(step, start).map_err(blame(name, self.first, offset))?;
            self.agenda.schedule.set(offset, &mut member.place, member.deadline, step.now);
        }
        self.end_step(step.now);
        Ok(())
    }

    #[inline]
    fn collect(&mut self, name: &str, step: &mut Step, only: Option<usize>) -> Outcome
    where
        M: Simulate,
    {
        if self.next_time > step.now { Ok(()) } else { self.collect_due(name, step, only) }
    }

    #[inline]
    fn transition(&mut self, name: &str, step: &mut Step) -> Outcome
    where
        M: Simulate,
    {
        if self.agenda.fired.is_empty() && self.agenda.touched.is_empty() {
            return Ok(());
        }
        self.transition_active(name, step)
    }
}

impl<O: Default> Agenda<O> {
    fn reset(&mut self) {
        *self = Self::default();
    }
}

impl<M: Model> Split for Array<M> {
    type Source<'a>
        = Fired<'a, M::Output>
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

impl<M: Model> Index<usize> for Array<M> {
    type Output = Component<M>;

    #[track_caller]
    fn index(&self, index: usize) -> &Component<M> {
        match self.get(index) {
            Some(member) => member,
            None if index < self.len() => panic!("member {index} is held by another process"),
            None => panic!("the index is {index}, but the array's length is {}", self.len),
        }
    }
}

impl<'a, M: Model> IntoIterator for &'a Array<M> {
    type Item = &'a Component<M>;
    type IntoIter = slice::Iter<'a, Component<M>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// Copies the models alone. Their phases and deadlines belong to a run.
impl<M: Model + Clone> Clone for Array<M> {
    fn clone(&self) -> Self {
        let members = self.members.iter().map(|member| Component::new(member.model.clone()));
        Self::holding(members.collect(), self.first as usize, self.len())
    }
}

impl<M: Model + fmt::Debug> fmt::Debug for Array<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<M: Model + PartialEq> PartialEq for Array<M> {
    fn eq(&self, other: &Self) -> bool {
        self.members == other.members
    }
}
