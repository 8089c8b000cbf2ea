//! What the `new` of a coupled model calls.

use core::fmt;

use crate::__private::site::Site;
use crate::kernel::model::Model;
use crate::kernel::parts::array::Array;
use crate::kernel::routing::wiring::{Wiring, WiringBuilder};

#[inline]
pub fn array_of<M: Model>(site: &mut Site, members: impl IntoIterator<Item = M>) -> Array<M> {
    site.array(members)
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

/// The copies of the parameters that a model's couplings read.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Kept<T>(pub T);

/// A parameter need not be `Debug` for its model to be.
impl<T> fmt::Debug for Kept<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// Stands for a value that the macro could not read.
pub fn missing<T>() -> T {
    unreachable!("this call comes with a compile error")
}
