//! Lists, checks and draws what a model is made of.
//!
//! A [`Structure`] is a view of any model, bare or in a simulation. It asks nothing of the model's
//! state or messages.
//!
//! ```
//! use devs_runtime::prelude::*;
//! use devs_runtime::structure::Structure;
//!
//! #[atomic(inputs(job: u32), outputs(done: u32))]
//! struct Stage;
//! impl Atomic for Stage {}
//!
//! coupled! {
//!     struct Line {
//!         inputs { job: u32 }
//!         components { first: Stage = Stage, second: Stage = Stage }
//!         couplings { self.job -> first.job; first.done -> second.job; }
//!     }
//! }
//!
//! let line = Line::new();
//! let structure = Structure::of(&line);
//! assert_eq!(structure.find("second").unwrap().type_name(), "Stage");
//! assert_eq!(structure.check()[0].to_string(), "`second`: output `done` has no coupling");
//! assert!(structure.diagram().dot().starts_with("digraph"));
//! ```

mod check;
mod coupling;
pub(crate) mod diagram;
mod dot;
mod fold;
mod kind;
mod listing;
mod mermaid;
mod part;
mod states;
mod view;

pub use check::{Finding, Gap};
pub use coupling::{Coupling, End, Members};
pub use diagram::Diagram;
pub use fold::Detail;
pub use kind::Port;
pub use view::Structure;
