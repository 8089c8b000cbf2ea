use alloc::boxed::Box;
use core::ops::Deref;
use core::{fmt, slice};

use crate::kernel::model::ports;
use crate::kernel::model::{Model, Simulate};
use crate::kernel::parts::component::{Activity, Component};
use crate::kernel::parts::slot::{Active, Shape, Slot};
use crate::kernel::routing::ends::Split;
use crate::kernel::step::{Outcome, Start, Step};

/// The field for one component of a coupled model. It reads through to the [`Component`], and so
/// to the model. An optional component is an `Option<Box<Single<M>>>`.
pub struct Single<M: Model> {
    pub(crate) component: Component<M>,
    pub(crate) output: M::Output,
}

#[doc(hidden)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn single<M: Model>(model: M) -> Single<M> {
    Single { component: Component::new(model), output: M::Output::default() }
}

// Out of line, so that its locals are not on the stack while a recursive model is built.
#[doc(hidden)]
#[inline(never)]
pub fn optional<M: Model>(model: Option<M>) -> Option<Box<Single<M>>> {
    model.map(|model| Box::new(single(model)))
}

impl<M: Model> Slot for Single<M> {
    type Model = M;
    const SHAPE: Shape = Shape::Single;

    fn members(&self) -> &[Component<M>] {
        slice::from_ref(&self.component)
    }

    fn members_mut(&mut self) -> &mut [Component<M>] {
        slice::from_mut(&mut self.component)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_time(&self) -> f64 {
        self.component.deadline
    }

    fn each_due(&self, now: f64, mut each: impl FnMut(usize)) {
        if self.component.deadline == now {
            each(0);
        }
    }

    fn fire(&mut self, now: f64, _: Option<usize>) {
        if self.component.deadline == now {
            self.component.activity = Activity::FIRED;
        }
    }

    fn active(&mut self) -> Active<'_, M> {
        let activity = self.component.activity;
        let fired = usize::from(activity.has_fired());
        let touched = usize::from(activity.has_input() && !activity.has_fired());
        Active {
            members: slice::from_mut(&mut self.component),
            fired: &[0][..fired],
            outputs: &mut slice::from_mut(&mut self.output)[..fired],
            touched: &[0][..touched],
        }
    }

    fn reschedule(&mut self, _: f64) {
        ports::clear(&mut self.output);
    }

    fn start(&mut self, name: &str, step: &mut Step, start: Start) -> Outcome
    where
        M: Simulate,
    {
        ports::clear(&mut self.output);
        self.component.start(step, start).map_err(|error| error.within(name, None))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collect(&mut self, name: &str, step: &mut Step, _: Option<usize>) -> Outcome
    where
        M: Simulate,
    {
        if self.component.deadline > step.now {
            return Ok(());
        }
        self.component.collect(&mut self.output, step).map_err(|error| error.within(name, None))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn transition(&mut self, name: &str, step: &mut Step) -> Outcome
    where
        M: Simulate,
    {
        if self.component.activity == Activity::IDLE {
            return Ok(());
        }
        if self.component.activity.has_fired() {
            ports::clear(&mut self.output);
        }
        self.component.transition(step).map_err(|error| error.within(name, None))
    }
}

impl<M: Model> Slot for Option<Box<Single<M>>> {
    type Model = M;
    const SHAPE: Shape = Shape::Optional;

    fn members(&self) -> &[Component<M>] {
        self.as_deref().map_or(&[], Slot::members)
    }

    fn members_mut(&mut self) -> &mut [Component<M>] {
        self.as_deref_mut().map_or(&mut [], Slot::members_mut)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_time(&self) -> f64 {
        self.as_deref().map_or(f64::INFINITY, Slot::next_time)
    }

    fn each_due(&self, now: f64, each: impl FnMut(usize)) {
        if let Some(single) = self {
            single.each_due(now, each);
        }
    }

    fn fire(&mut self, now: f64, only: Option<usize>) {
        if let Some(single) = self {
            single.fire(now, only);
        }
    }

    fn active(&mut self) -> Active<'_, M> {
        match self {
            Some(single) => single.active(),
            None => Active { members: &mut [], fired: &[], outputs: &mut [], touched: &[] },
        }
    }

    fn reschedule(&mut self, now: f64) {
        if let Some(single) = self {
            single.reschedule(now);
        }
    }

    fn start(&mut self, name: &str, step: &mut Step, start: Start) -> Outcome
    where
        M: Simulate,
    {
        let Some(single) = self else { return Ok(()) };
        single.start(name, step, start)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collect(&mut self, name: &str, step: &mut Step, only: Option<usize>) -> Outcome
    where
        M: Simulate,
    {
        let Some(single) = self else { return Ok(()) };
        single.collect(name, step, only)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn transition(&mut self, name: &str, step: &mut Step) -> Outcome
    where
        M: Simulate,
    {
        let Some(single) = self else { return Ok(()) };
        single.transition(name, step)
    }
}

impl<M: Model> Split for Single<M> {
    type Source<'a>
        = Option<&'a M::Output>
    where
        M: 'a;
    type Sink<'a>
        = Option<&'a mut Component<M>>
    where
        M: 'a;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn split(&mut self) -> (Self::Source<'_>, Self::Sink<'_>) {
        (self.component.activity.has_fired().then_some(&self.output), Some(&mut self.component))
    }
}

impl<M: Model> Split for Option<Box<Single<M>>> {
    type Source<'a>
        = Option<&'a M::Output>
    where
        M: 'a;
    type Sink<'a>
        = Option<&'a mut Component<M>>
    where
        M: 'a;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn split(&mut self) -> (Self::Source<'_>, Self::Sink<'_>) {
        match self {
            Some(single) => single.split(),
            None => (None, None),
        }
    }
}

impl<M: Model> Deref for Single<M> {
    type Target = Component<M>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deref(&self) -> &Component<M> {
        &self.component
    }
}

/// Copies the model alone. Its phase and deadline belong to a run.
impl<M: Model + Clone> Clone for Single<M> {
    fn clone(&self) -> Self {
        single(self.component.model.clone())
    }
}

impl<M: Model + fmt::Debug> fmt::Debug for Single<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.component.fmt(f)
    }
}

impl<M: Model + PartialEq> PartialEq for Single<M> {
    fn eq(&self, other: &Self) -> bool {
        self.component == other.component
    }
}
