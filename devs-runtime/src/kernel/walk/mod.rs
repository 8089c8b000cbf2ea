//! The two ways in which a feature reaches every model of a hierarchy.

#[doc(hidden)]
pub(crate) mod inspect;
#[doc(hidden)]
pub(crate) mod reflect;
