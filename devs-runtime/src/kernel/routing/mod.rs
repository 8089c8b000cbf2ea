//! Couplings: how messages get from one bag to another.

#[doc(hidden)]
pub(crate) mod coupling;
#[doc(hidden)]
pub(crate) mod ends;
pub(crate) mod function;
#[doc(hidden)]
pub(crate) mod line;
mod load;
pub(crate) mod pipe;
pub(crate) mod requirements;
#[doc(hidden)]
pub(crate) mod route;
#[doc(hidden)]
pub(crate) mod wiring;
