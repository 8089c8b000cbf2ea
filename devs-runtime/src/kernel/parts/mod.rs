//! The fields of a coupled model: one component, perhaps one, or an array with its schedule.

pub(crate) mod agenda;
pub(crate) mod array;
pub(crate) mod component;
pub(crate) mod heap;
pub(crate) mod schedule;
pub(crate) mod single;
#[doc(hidden)]
pub(crate) mod slot;
