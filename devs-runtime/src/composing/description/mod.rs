//! Loads a [`Network`](crate::network::Network) from a description in JSON or TOML.
//!
//! A [`Registry`] gives names to the models and message types that a description may use.
//!
//! ```
//! use devs_runtime::description::Registry;
//! use devs_runtime::prelude::*;
//!
//! #[atomic(outputs(ring: u32))]
//! #[derive(Debug, serde::Deserialize)]
//! struct Alarm {
//!     after: f64,
//! }
//!
//! impl Atomic for Alarm {
//!     fn init(&mut self, cx: &mut Context<Self>) {
//!         cx.hold_in(AlarmPhase::Active, self.after);
//!     }
//! }
//!
//! let network = Registry::new().model::<Alarm>("Alarm").parse_toml(
//!     r#"
//!     version = 1
//!     outputs = { ring = "u32" }
//!     couplings = ["alarm.ring -> self.ring"]
//!
//!     [[components]]
//!     name = "alarm"
//!     type = "Alarm"
//!     parameters = { after = 7 }
//!     "#,
//! )?;
//! assert_eq!(Simulation::new(network)?.next_time(), 7.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod build;
mod error;
mod nesting;
mod registry;
mod strict;
mod syntax;
mod value;

pub use error::DescriptionError;
pub use registry::Registry;
