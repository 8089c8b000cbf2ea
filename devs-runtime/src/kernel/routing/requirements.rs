//! What couplings ask of components and messages, as traits whose errors say so.
//!
//! The macros reach them through aliases, so that an error names no hidden module.

use core::marker::PhantomData;

use crate::kernel::model::{Model, Simulate};

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a model",
    label = "not a model",
    note = "put `#[atomic]` on the struct, or declare it with `coupled!`"
)]
pub trait IsModel {
    type Met;
}

#[diagnostic::do_not_recommend]
impl<M: Model> IsModel for M {
    type Met = ();
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` has no behaviour",
    label = "this model cannot run",
    note = "write `impl Atomic for {Self} {{ ... }}`, or declare its behaviour with `machine!`"
)]
pub trait HasBehaviour {
    type Met;
}

#[diagnostic::do_not_recommend]
impl<M: Simulate> HasBehaviour for M {
    type Met = ();
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a message, because it is not `Clone`",
    label = "each receiver gets a copy of this",
    note = "put `#[derive(Clone)]` on the type, or send it in an `Rc` or an `Arc`"
)]
pub trait IsMessage {}

#[diagnostic::do_not_recommend]
impl<T: Clone> IsMessage for T {}

/// With an associated type in its place, rustc would speak of `Clone` alone.
pub struct Message<T: IsMessage>(PhantomData<T>);
