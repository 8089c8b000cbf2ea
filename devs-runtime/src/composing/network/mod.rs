//! Coupled models that are put together at run time, and may change while they run.
//!
//! A [`Network`] holds models of any type, coupled by name. A model in it reshapes it by sending a
//! [`Change`]. Where the structure is known when you compile, `coupled!` is faster and is checked
//! by the compiler.

mod bags;
mod by_name;
mod change;
mod engine;
mod error;
mod executive;
mod flights;
pub(crate) mod graph;
#[cfg(feature = "trace")]
mod json;
mod links;
mod losses;
mod model;
mod named;
pub(crate) mod node;
mod plan;
pub(crate) mod port;
mod routing;
mod select;
mod sockets;
mod step;
#[cfg(feature = "parallel")]
mod threads;
pub(crate) mod walks;
mod watch;

pub use bags::NetworkPorts;
pub use change::Change;
pub use error::{NetworkError, NetworkErrorKind};
#[cfg(feature = "trace")]
pub use json::AsJson;
pub use model::Network;
pub use named::{InputPort, NamedPorts, OutputPort};
#[cfg(feature = "parallel")]
pub use threads::Threaded;
pub use walks::{IntoComponent, Opaque};
