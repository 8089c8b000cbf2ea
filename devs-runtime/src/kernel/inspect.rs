//! A read-only walk over the structure that asks nothing of the models.

use alloc::vec::Vec;
use core::ops::Range;

use crate::kernel::model::graph::MachineGraph;
use crate::kernel::model::ports::{self, PortEntry};
use crate::kernel::model::quantities::Quantities;
use crate::kernel::model::{Engine, Model, Phase, Simulate};
use crate::kernel::parts::component::Component;
use crate::kernel::parts::slot::{Shape, Slot};
use crate::kernel::routing::coupling::{Coupling, End};
use crate::kernel::routing::wiring::Links;
use crate::kernel::run::calm::{Peer, Round};
use crate::kernel::run::want::Want;
use crate::kernel::step::Step;

/// A field of a coupled model, whatever its type.
pub trait AnySlot {
    fn shape(&self) -> Shape;

    /// The number of members, held here or not.
    fn len(&self) -> usize;

    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The indices of the members that are held here.
    fn held(&self) -> Range<usize>;

    fn member(&self, index: usize) -> Option<&dyn AnyComponent>;

    /// Calls `each` with the index of every member whose deadline is `now`, in any order.
    fn due(&self, now: f64, each: &mut dyn FnMut(usize));

    /// What is known of the members' type, even when there is no member.
    fn kind(&self) -> ModelKind;

    /// False if the members' type rules out any `Want` in them.
    fn may_want(&self) -> bool;
}

/// What all models of one type share.
#[derive(Clone, Debug)]
pub struct ModelKind {
    pub type_name: &'static str,
    pub is_atomic: bool,
    pub inputs: Vec<PortEntry>,
    pub outputs: Vec<PortEntry>,
    pub phases: Vec<&'static str>,
    pub graph: Option<&'static MachineGraph>,
    /// The ports inside that are left uncoupled on purpose.
    pub unused: &'static [End<'static>],
}

impl ModelKind {
    pub(crate) fn of<M: Simulate>() -> Self {
        Self {
            type_name: core::any::type_name::<M>(),
            is_atomic: M::Engine::IS_ATOMIC,
            inputs: ports::list(&M::Input::default()),
            outputs: ports::list(&M::Output::default()),
            phases: M::Phase::ALL.iter().map(|phase| phase.name()).collect(),
            graph: M::Engine::GRAPH,
            unused: &[],
        }
    }

    pub fn of_model<M: Simulate>(model: &M) -> Self {
        let mut kind = Self::of::<M>();
        M::Engine::describe(model, &mut kind);
        kind
    }
}

/// A model, whatever its type.
pub trait AnyComponent {
    fn is_atomic(&self) -> bool;

    fn phase_name(&self) -> &'static str;

    fn next_time(&self) -> f64;

    /// The time of an atomic model's last transition.
    fn last_time(&self) -> f64;

    fn quantities(&self, step: &Step) -> Option<Quantities>;

    /// Within a step, until its transition is over.
    fn has_fired(&self) -> bool;

    fn panicked_in(&self) -> Option<&'static str>;

    fn want(&self) -> Option<Want>;

    /// Whether it is an atomic model that may read or act at the end of an instant.
    fn awaits_calm(&self) -> bool;

    fn round(&self) -> Option<Round>;

    fn peer(&self) -> Option<&dyn Peer>;

    fn parts<'m>(&'m self, each: &mut dyn FnMut(&'m str, &'m dyn AnySlot));

    /// A coupling with no table holds exactly once.
    fn couplings<'m>(&'m self, each: &mut dyn FnMut(Coupling<'m>, Option<&'m Links>));

    /// These three cost what they find, where a model has parts by the thousand. See [`Engine`].
    fn due_parts<'m>(&'m self, now: f64, each: &mut dyn FnMut(&'m str, &'m dyn AnySlot));

    fn part(&self, name: &str) -> Option<&dyn AnySlot>;

    fn couplings_into<'m>(
        &'m self,
        part: Option<&str>,
        each: &mut dyn FnMut(Coupling<'m>, Option<&'m Links>),
    );
}

impl<S: Slot<Model: Simulate>> AnySlot for S {
    fn shape(&self) -> Shape {
        S::SHAPE
    }

    fn len(&self) -> usize {
        self.total()
    }

    fn held(&self) -> Range<usize> {
        self.first_index()..self.first_index() + self.members().len()
    }

    fn member(&self, index: usize) -> Option<&dyn AnyComponent> {
        Some(self.members().get(index.checked_sub(self.first_index())?)?)
    }

    fn due(&self, now: f64, each: &mut dyn FnMut(usize)) {
        self.each_due(now, |offset| each(self.first_index() + offset));
    }

    fn may_want(&self) -> bool {
        !<S::Model as Simulate>::Engine::IS_ATOMIC || <S::Model as Simulate>::Engine::WANT.is_some()
    }

    fn kind(&self) -> ModelKind {
        let first = self.members().first();
        first.map_or_else(ModelKind::of::<S::Model>, |member| ModelKind::of_model(&member.model))
    }
}

impl<M: Simulate> AnyComponent for Component<M> {
    fn is_atomic(&self) -> bool {
        M::Engine::IS_ATOMIC
    }

    fn phase_name(&self) -> &'static str {
        <M as Model>::Phase::name(self.phase)
    }

    fn next_time(&self) -> f64 {
        self.deadline
    }

    fn last_time(&self) -> f64 {
        self.last
    }

    fn quantities(&self, step: &Step) -> Option<Quantities> {
        M::Engine::quantities(self, step)
    }

    fn has_fired(&self) -> bool {
        self.activity.has_fired()
    }

    fn want(&self) -> Option<Want> {
        M::Engine::WANT?(&self.model)
    }

    fn awaits_calm(&self) -> bool {
        M::Engine::awaits_calm(&self.model)
    }

    fn round(&self) -> Option<Round> {
        M::Engine::round(&self.model)
    }

    fn peer(&self) -> Option<&dyn Peer> {
        M::Engine::peer(&self.model)
    }

    fn panicked_in(&self) -> Option<&'static str> {
        self.activity.panicked_in()
    }

    fn parts<'m>(&'m self, each: &mut dyn FnMut(&'m str, &'m dyn AnySlot)) {
        M::Engine::parts(&self.model, each);
    }

    fn couplings<'m>(&'m self, each: &mut dyn FnMut(Coupling<'m>, Option<&'m Links>)) {
        M::Engine::couplings(&self.model, each);
    }

    fn due_parts<'m>(&'m self, now: f64, each: &mut dyn FnMut(&'m str, &'m dyn AnySlot)) {
        M::Engine::due_parts(&self.model, now, each);
    }

    fn part(&self, name: &str) -> Option<&dyn AnySlot> {
        M::Engine::part(&self.model, name)
    }

    fn couplings_into<'m>(
        &'m self,
        part: Option<&str>,
        each: &mut dyn FnMut(Coupling<'m>, Option<&'m Links>),
    ) {
        M::Engine::couplings_into(&self.model, part, each);
    }
}
