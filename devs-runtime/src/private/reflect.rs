//! A typed walk over the structure, for features that ask something of the models.
//!
//! A feature names itself with a [`Facet`] and implements [`Visit`] twice, for atomic and for
//! coupled models, with the bounds that it needs: `Debug`, `Send` or serde. `M: Reflect<F>` then
//! holds exactly if every model inside `M` meets them, and only a call that uses `F` asks for it.
//!
//! A walk goes in the order of declaration, and reaches the models through their `Slot`s. If it
//! changes a deadline, it must do so between steps, and then have the run `resume`.

use crate::kernel::model::atomic::Simulator;
use crate::kernel::model::{Model, Simulate};
use crate::kernel::parts::slot::Slot;
use crate::kernel::step::coordinator::Coordinator;

pub trait Facet: Sized {
    /// The state of a walk. It may keep what it borrows from the models for `'m`.
    type Pass<'m>;
}

/// What a facet does with a field of `M`s. `E` is `Simulator` or `Coordinator`.
#[expect(unused_variables, reason = "a facet may need only one kind of access")]
pub trait Visit<M: Model, E>: Facet {
    fn visit<'m, S: Slot<Model = M>>(pass: &mut Self::Pass<'m>, name: &'m str, slot: &'m S)
    where
        M: Reflect<Self>,
    {
    }

    fn visit_mut<'m, S: Slot<Model = M>>(pass: &mut Self::Pass<'m>, name: &'m str, slot: &'m mut S)
    where
        M: Reflect<Self>,
    {
    }
}

pub trait Reflect<F: Facet>: Simulate {
    /// Gives a field of this type to the facet's [`Visit`].
    fn enter<'m, S: Slot<Model = Self>>(pass: &mut F::Pass<'m>, name: &'m str, slot: &'m S);

    fn enter_mut<'m, S: Slot<Model = Self>>(pass: &mut F::Pass<'m>, name: &'m str, slot: &'m mut S);

    /// Enters each field of a coupled model, in the order of declaration.
    fn enter_parts<'m>(&'m self, _pass: &mut F::Pass<'m>) {}

    fn enter_parts_mut<'m>(&'m mut self, _pass: &mut F::Pass<'m>) {}
}

/// As [`Reflect`], for a visitor that asks something of a coupled model's own components, and
/// nothing of what is inside them. `coupled!` implements it under its feature `fields`.
pub trait Fields<V> {
    /// Gives each field to `visitor`, in the order of declaration.
    fn visit_fields(&mut self, visitor: &mut V);
}

pub trait FieldVisitor<M: Model> {
    fn field<S: Slot<Model = M>>(&mut self, slot: &mut S);
}

// One impl for atomic and coupled models. With two, rustc would blame the root for a missing
// bound, and not the type that lacks it.
impl<M: Simulate<Engine: Descend<M, F>>, F: Visit<M, M::Engine>> Reflect<F> for M {
    fn enter<'m, S: Slot<Model = M>>(pass: &mut F::Pass<'m>, name: &'m str, slot: &'m S) {
        F::visit(pass, name, slot);
    }

    fn enter_mut<'m, S: Slot<Model = M>>(pass: &mut F::Pass<'m>, name: &'m str, slot: &'m mut S) {
        F::visit_mut(pass, name, slot);
    }

    fn enter_parts<'m>(&'m self, pass: &mut F::Pass<'m>) {
        <M::Engine as Descend<M, F>>::descend(self, pass);
    }

    fn enter_parts_mut<'m>(&'m mut self, pass: &mut F::Pass<'m>) {
        <M::Engine as Descend<M, F>>::descend_mut(self, pass);
    }
}

/// What `coupled!` writes: one [`Reflect::enter`] for each field.
pub trait Parts<F: Facet> {
    fn parts<'m>(&'m self, pass: &mut F::Pass<'m>);

    fn parts_mut<'m>(&'m mut self, pass: &mut F::Pass<'m>);
}

/// An engine's way to the components of its models, if they have any.
pub trait Descend<M, F: Facet> {
    fn descend<'m>(_model: &'m M, _pass: &mut F::Pass<'m>) {}

    fn descend_mut<'m>(_model: &'m mut M, _pass: &mut F::Pass<'m>) {}
}

impl<M, F: Facet> Descend<M, F> for Simulator {}

impl<M: Parts<F>, F: Facet> Descend<M, F> for Coordinator {
    fn descend<'m>(model: &'m M, pass: &mut F::Pass<'m>) {
        model.parts(pass);
    }

    fn descend_mut<'m>(model: &'m mut M, pass: &mut F::Pass<'m>) {
        model.parts_mut(pass);
    }
}
