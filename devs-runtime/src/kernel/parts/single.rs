use alloc::boxed::Box;
use core::ops::Deref;
use core::{fmt, slice};

use crate::kernel::model::ports;
use crate::kernel::model::{Model, Simulate};
use crate::kernel::parts::component::{Activity, Component};
use crate::kernel::parts::slot::{Active, Shape, Slot, Turn};
use crate::kernel::routing::ends::{Mouth, Sole, Split};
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

/// A field with at most one member.
#[doc(hidden)]
pub trait Lone {
    type Member: Model;
    const IS_OPTIONAL: bool;

    fn lone(&self) -> Option<&Single<Self::Member>>;

    fn lone_mut(&mut self) -> Option<&mut Single<Self::Member>>;
}

impl<M: Model> Lone for Single<M> {
    type Member = M;
    const IS_OPTIONAL: bool = false;

    #[inline(always)]
    fn lone(&self) -> Option<&Self> {
        Some(self)
    }

    #[inline(always)]
    fn lone_mut(&mut self) -> Option<&mut Self> {
        Some(self)
    }
}

impl<M: Model> Lone for Option<Box<Single<M>>> {
    type Member = M;
    const IS_OPTIONAL: bool = true;

    #[inline(always)]
    fn lone(&self) -> Option<&Single<M>> {
        self.as_deref()
    }

    #[inline(always)]
    fn lone_mut(&mut self) -> Option<&mut Single<M>> {
        self.as_deref_mut()
    }
}

impl<L: Lone> Slot for L {
    type Model = L::Member;
    const SHAPE: Shape = if L::IS_OPTIONAL { Shape::Optional } else { Shape::Single };

    fn members(&self) -> &[Component<L::Member>] {
        self.lone().map_or(&[], |single| slice::from_ref(&single.component))
    }

    fn members_mut(&mut self) -> &mut [Component<L::Member>] {
        self.lone_mut().map_or(&mut [], |single| slice::from_mut(&mut single.component))
    }

    #[inline(always)]
    fn as_single_mut(&mut self) -> Option<&mut Single<L::Member>> {
        self.lone_mut()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_time(&self) -> f64 {
        self.lone().map_or(f64::INFINITY, |single| single.component.deadline)
    }

    fn each_due(&self, now: f64, mut each: impl FnMut(usize)) {
        if self.next_time() == now {
            each(0);
        }
    }

    fn fire(&mut self, now: f64) {
        if let Some(single) = self.lone_mut().filter(|single| single.component.deadline == now) {
            single.component.activity.note_fired();
        }
    }

    fn active(&mut self) -> Active<'_, L::Member> {
        let Some(Single { component, output }) = self.lone_mut() else {
            return Active { members: &mut [], fired: &[], outputs: &mut [], touched: &[] };
        };
        let fired = usize::from(component.activity.has_fired());
        let touched = usize::from(component.activity != Activity::IDLE) - fired;
        Active {
            members: slice::from_mut(component),
            fired: &[0][..fired],
            outputs: &mut slice::from_mut(output)[..fired],
            touched: &[0][..touched],
        }
    }

    fn reschedule(&mut self, _: f64) {
        if let Some(single) = self.lone_mut() {
            ports::clear(&mut single.output);
        }
    }

    fn start(&mut self, name: &str, step: &mut Step, start: Start) -> Outcome
    where
        L::Member: Simulate,
    {
        let Some(Single { component, output }) = self.lone_mut() else { return Ok(()) };
        ports::clear(output);
        component.start(step, start).map_err(|error| error.within(name, None))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collect(&mut self, name: &str, step: &mut Step, _: Turn) -> Outcome
    where
        L::Member: Simulate,
    {
        let Some(Single { component, output }) = self.lone_mut() else { return Ok(()) };
        if component.deadline > step.now {
            return Ok(());
        }
        // A plain store lets the compiler know the flags when it routes.
        component.activity = Activity::FIRED;
        component.collect(output, step).map_err(|error| error.within(name, None))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn transition(&mut self, name: &str, step: &mut Step) -> Outcome
    where
        L::Member: Simulate,
    {
        let Some(Single { component, output }) = self.lone_mut() else { return Ok(()) };
        if component.activity == Activity::IDLE {
            return Ok(());
        }
        if component.activity.has_fired() {
            ports::clear(output);
        }
        component.transition(step).map_err(|error| error.within(name, None))
    }
}

impl<L: Lone> Split for L {
    type Source<'a>
        = Sole<'a, L::Member>
    where
        L: 'a;
    type Sink<'a>
        = Option<Mouth<'a, L::Member>>
    where
        L: 'a;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn split(&mut self) -> (Self::Source<'_>, Self::Sink<'_>) {
        let Some(Single { component, output }) = self.lone_mut() else {
            return (Sole { output: None, has_fired: false }, None);
        };
        let Component { input, activity, .. } = component;
        let source = Sole { output: Some(output), has_fired: activity.has_fired() };
        (source, Some(Mouth { input, activity }))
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
