//! What the `new` of a coupled model calls.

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

/// Stands for a value that the macro could not read.
pub fn missing<T>() -> T {
    unreachable!("this call comes with a compile error")
}
