//! The Parallel DEVS simulator. It needs only `core` and `alloc`, and knows no optional feature.
//!
//! A step makes two passes over the active part of the hierarchy. `collect` goes up: it runs λ and
//! routes the outputs. `transition` goes down: it routes each coupled model's input, runs δ, and
//! gathers the next time on its way back.
//!
//! Features attach at seams, each of which states its contract: `Driver`, `Run`, `Engine`,
//! `Wrapper`, `Slot`, `Probe` and `Rulings`. With a `Round` a model acts at the end of an instant
//! (`run::calm`), and with a `Want` it tells of an input that it lacks (`run::want`).
//!
//! The passes recurse once for each level. What they call is forced inline only in optimised builds,
//! since elsewhere its locals would swell every frame, and a deep model would overflow the stack.

pub(crate) mod error;
#[doc(hidden)]
pub(crate) mod inspect;
pub(crate) mod model;
pub(crate) mod parts;
pub(crate) mod path;
pub(crate) mod probe;
pub(crate) mod routing;
pub(crate) mod run;
pub(crate) mod step;
pub(crate) mod time;
