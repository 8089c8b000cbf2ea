//! What the `new` of a coupled model calls.

use core::marker::PhantomData;

use crate::kernel::array::Array;
use crate::kernel::model::Model;
use crate::kernel::wiring::{Wiring, WiringBuilder};
use crate::site::Site;

/// An iterator, with the type of member that is declared and the type that it gives.
pub type Candidates<M, Given, I> = (PhantomData<(M, Given)>, I);

#[inline]
pub fn candidates<M, I: Iterator>(members: I) -> Candidates<M, I::Item, I> {
    (PhantomData, members)
}

#[diagnostic::on_unimplemented(
    message = "the members of this array are `{Self}`, but its value gives `{Given}`",
    label = "expected an iterator over `{Self}`"
)]
pub trait MemberFrom<Given>: Model {
    fn array<I: Iterator<Item = Given>>(
        members: Candidates<Self, Given, I>,
        site: &mut Site,
    ) -> Array<Self>;
}

#[diagnostic::do_not_recommend]
impl<M: Model> MemberFrom<M> for M {
    #[inline]
    fn array<I: Iterator<Item = M>>(members: Candidates<M, M, I>, site: &mut Site) -> Array<M> {
        site.array(members.1)
    }
}

/// Runs `build` in a stack frame of its own.
#[inline]
pub fn apart<T>(build: impl FnOnce() -> T) -> T {
    build()
}

/// Makes `tables` tables, and has `script` fill them.
pub fn wire(tables: usize, script: impl FnOnce(&mut WiringBuilder)) -> Wiring {
    let mut builder = WiringBuilder::new(tables);
    script(&mut builder);
    builder.finish()
}

/// Stands for a value that the macro could not read.
pub fn missing<T>() -> T {
    unreachable!("this call comes with a compile error")
}
