//! Checks a model for every timing of its inputs.
//!
//! An [`Explorer`] tries each input at each point of a time grid, with the kernel that runs a
//! [`Simulation`](crate::Simulation). It compares states by the time left to each deadline, and not
//! by the clock, so a finite model has finitely many, and the search ends with a proof.
//!
//! ```
//! use devs_runtime::explore::{Explorer, Verdict};
//! use devs_runtime::prelude::*;
//!
//! #[atomic(inputs(press: ()), phases(Dark, Lit))]
//! #[derive(Clone, PartialEq, Eq, Hash)]
//! struct Lamp;
//!
//! machine! {
//!     impl Lamp {
//!         to start passivate in Dark;
//!         when in Dark and receive press go to Lit;
//!         when in Lit and receive press go to Lit;
//!         hold in Lit for 3.0;
//!         from Lit go to Dark;
//!     }
//! }
//!
//! coupled! {
//!     #[derive(Clone)]
//!     struct Stairs {
//!         inputs { press: () }
//!         components { lamp: Lamp = Lamp }
//!         couplings { self.press -> lamp.press; }
//!     }
//! }
//!
//! let is_lit = |stairs: &Stairs| stairs.lamp.phase() == LampPhase::Lit;
//! let findings = Explorer::new(Stairs::new(), 1.0)
//!     .input("press", |input| input.press.send(()))
//!     .within("the lamp goes out", 3.0, is_lit, |stairs| !is_lit(stairs))
//!     .run()?;
//! assert_eq!(findings.verdict(), Verdict::Fails);
//!
//! // A second press starts the timer afresh.
//! let history = findings.get("the lamp goes out").unwrap().history().unwrap();
//! assert_eq!(history.injections().count(), 2);
//! let mut sim = history.replay()?;
//! sim.run_until(history.end())?;
//! assert!(sim.now() == 3.0 && is_lit(sim.model()));
//! # Ok::<(), devs_runtime::Error>(())
//! ```

mod board;
mod conclude;
mod explorer;
mod findings;
mod history;
mod ignored;
mod inputs;
mod instants;
mod limits;
mod lines;
mod property;
mod readings;
mod rig;
mod search;
mod state;
mod store;
mod ticks;
mod trail;
mod values;

pub use self::explorer::Explorer;
pub use self::findings::{Finding, Findings, Verdict};
pub use self::history::History;
pub use self::ignored::Ignored;
pub use self::limits::{Progress, Stop};

use self::board::Exploring;
use self::inputs::Occupied;
use crate::__private::reflect::Reflect;
use crate::running::snapshot::Branchable;
use crate::{Model, VisitPorts};

/// A model that an [`Explorer`] can search: it is `Clone`, and each atomic model in it is `Clone`,
/// `Eq`, `Hash` and `'static`. So are the messages on all ports of a delayed coupling's target.
///
/// Use it as a bound in generic code. It is never implemented by hand.
///
/// State that is shared through a cell has no `Hash`, and is refused:
///
/// ```compile_fail,E0277
/// # use devs_runtime::prelude::*;
/// #[atomic]
/// #[derive(Clone, PartialEq, Eq)]
/// struct Shared(std::rc::Rc<std::cell::Cell<u8>>);
/// impl Atomic for Shared {}
///
/// devs_runtime::explore::Explorer::new(Shared(Default::default()), 1.0);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be explored",
    note = "each atomic model needs `#[derive(Clone, PartialEq, Eq, Hash)]`, and each coupled one \
            `#[derive(Clone)]`"
)]
pub trait Explorable: Branchable + Model<Input: VisitPorts<Occupied>> + Reflect<Exploring> {}

impl<M: Branchable + Model<Input: VisitPorts<Occupied>> + Reflect<Exploring>> Explorable for M {}
