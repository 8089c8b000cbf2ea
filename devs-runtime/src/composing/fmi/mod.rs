//! Co-simulation FMUs, of FMI 2 or 3, as components.
//!
//! `#[atomic]` declares the ports, an [`FmuBuilder`] binds them to the FMU's variables, and a
//! [`Federate`](crate::federation::Federate) makes a component of the [`Fmu`].
//!
//! **An FMU is native code that runs with all the rights of your program. Load only those that you
//! trust.**
//!
//! ```no_run
//! use devs_runtime::federation::Federate;
//! use devs_runtime::fmi::Fmu;
//! use devs_runtime::prelude::*;
//!
//! #[atomic(inputs(power: f64), outputs(temperature: f64))]
//! struct Room;
//!
//! let room = Fmu::<Room>::builder("room.fmu", 0.5)
//!     .output("temperature", "air.T")
//!     .start("outside", -5.0)
//!     .build()?;
//! let mut sim = Simulation::new(Federate::new(room))?;
//! sim.inject(1.0, |input| input.power.send(30.0))?;
//! sim.run_until(10.0)?;
//! println!("{}", sim.output().temperature[0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod access;
mod archive;
mod binding;
mod builder;
mod description;
mod error;
mod fmu;
mod instance;
mod library;
mod messages;
mod native;
mod ports;
mod value;
mod worker;

pub use builder::FmuBuilder;
pub use error::FmuError;
pub use fmu::Fmu;
pub use ports::FmuPorts;
pub use value::{FromFmi, ToFmi};
