//! The Parallel DEVS simulator. It needs only `core` and `alloc`, and knows no optional feature.
//!
//! A step makes two passes over the active part of the hierarchy. `collect` goes up: it runs λ and
//! routes the outputs. `transition` goes down: it routes each coupled model's input, runs δ, and
//! gathers the next time on its way back.
//!
//! Both recurse once for each level. What they call is forced inline only in optimised builds,
//! since elsewhere its locals would swell every frame, and a deep model would overflow the stack.

pub(crate) mod agenda;
pub(crate) mod array;
pub(crate) mod atomic;
pub(crate) mod bag;
pub(crate) mod component;
pub(crate) mod context;
#[doc(hidden)]
pub(crate) mod coordinator;
#[doc(hidden)]
pub(crate) mod coupling;
pub(crate) mod driver;
#[doc(hidden)]
pub(crate) mod ends;
pub(crate) mod error;
#[doc(hidden)]
pub(crate) mod graph;
pub(crate) mod heap;
#[doc(hidden)]
pub(crate) mod inspect;
pub(crate) mod legitimacy;
pub(crate) mod model;
pub(crate) mod path;
pub(crate) mod pipe;
pub(crate) mod ports;
#[doc(hidden)]
pub(crate) mod reflect;
#[doc(hidden)]
pub(crate) mod route;
pub(crate) mod run;
pub(crate) mod schedule;
pub(crate) mod select;
pub(crate) mod settings;
pub(crate) mod simulation;
pub(crate) mod single;
#[doc(hidden)]
pub(crate) mod slot;
pub(crate) mod step;
pub(crate) mod time;
#[doc(hidden)]
pub(crate) mod wiring;
