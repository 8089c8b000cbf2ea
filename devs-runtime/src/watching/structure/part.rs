//! The fields and couplings of one coupled model, as they were declared.

use std::collections::HashMap;
use std::sync::Arc;

use super::kind::Kind;
use crate::kernel::inspect::{AnyComponent, AnySlot};
use crate::kernel::model::{Engine, Simulate};
use crate::kernel::parts::slot::Shape;
use crate::kernel::routing::coupling::Coupling;
use crate::kernel::routing::wiring::Links;

/// A model that is no component, so that it has neither phase nor deadline.
pub(super) trait BareModel {
    fn parts<'m>(&'m self, each: &mut dyn FnMut(&'m str, &'m dyn AnySlot));

    fn couplings<'m>(&'m self, each: &mut dyn FnMut(Coupling<'m>, Option<&'m Links>));
}

impl<M: Simulate> BareModel for M {
    fn parts<'m>(&'m self, each: &mut dyn FnMut(&'m str, &'m dyn AnySlot)) {
        M::Engine::parts(self, each);
    }

    fn couplings<'m>(&'m self, each: &mut dyn FnMut(Coupling<'m>, Option<&'m Links>)) {
        M::Engine::couplings(self, each);
    }
}

#[derive(Clone, Copy)]
pub(super) enum Subject<'m> {
    Bare(&'m dyn BareModel),
    Component(&'m dyn AnyComponent),
}

impl<'m> Subject<'m> {
    pub(super) fn each_slot(self, each: &mut dyn FnMut(&'m str, &'m dyn AnySlot)) {
        match self {
            Self::Bare(model) => model.parts(each),
            Self::Component(component) => component.parts(each),
        }
    }

    pub(super) fn parts(self) -> Vec<Part<'m>> {
        let mut parts = Vec::new();
        self.each_slot(&mut |name, slot| parts.push(Part::new(name, slot)));
        parts
    }

    pub(super) fn inside(self) -> Inside<'m> {
        let parts = self.parts();
        let positions: HashMap<_, _> =
            parts.iter().enumerate().map(|(position, part)| (part.name, position)).collect();
        let mut wires = Vec::new();
        let mut add = |coupling: Coupling<'m>, links| {
            let owner = |component: Option<&str>| match component {
                None => Some(Owner::Own),
                Some(name) => {
                    let position = *positions.get(name)?;
                    (!parts[position].slot.is_empty()).then_some(Owner::Part(position))
                }
            };
            if let Some(source) = owner(coupling.source.component)
                && let Some(target) = owner(coupling.target.component)
            {
                wires.push(Wire { coupling, links, source, target });
            }
        };
        match self {
            Self::Bare(model) => model.couplings(&mut add),
            Self::Component(component) => component.couplings(&mut add),
        }
        Inside { parts, wires }
    }
}

/// A field of a coupled model: one component, perhaps one, or an array.
#[derive(Clone)]
pub(super) struct Part<'m> {
    pub(super) name: &'m str,
    pub(super) slot: &'m dyn AnySlot,
    pub(super) kind: Arc<Kind>,
}

impl<'m> Part<'m> {
    pub(super) fn new(name: &'m str, slot: &'m dyn AnySlot) -> Self {
        Self { name, slot, kind: Arc::new(slot.kind().into()) }
    }

    pub(super) fn is_array(&self) -> bool {
        self.slot.shape() == Shape::Array
    }

    /// The index that a path shows for a member.
    pub(super) fn shown(&self, index: usize) -> Option<usize> {
        self.is_array().then_some(index)
    }
}

/// Whose port one end of a coupling is.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    Own,
    /// A position in [`Inside::parts`].
    Part(usize),
}

/// A coupling as written, which a loop may have made many times.
#[derive(Clone, Copy)]
pub(super) struct Wire<'m> {
    pub(super) coupling: Coupling<'m>,
    pub(super) links: Option<&'m Links>,
    pub(super) source: Owner,
    pub(super) target: Owner,
}

pub(super) struct Inside<'m> {
    pub(super) parts: Vec<Part<'m>>,
    /// Without those to or from an absent component or an empty array, which carry nothing.
    pub(super) wires: Vec<Wire<'m>>,
}
