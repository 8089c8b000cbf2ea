//! The kernel, through the public language.

mod allocation;
mod couplings;
mod errors;
mod limits;
mod models;
mod moves;
mod random;
mod running;
mod semantics;
#[cfg(feature = "parallel")]
mod threads;
