//! Couplings that take time, against values worked out by hand.

#[cfg(feature = "serde")]
mod checkpoints;
mod couplings;
mod models;
#[cfg(feature = "network")]
mod network;
#[cfg(feature = "parallel")]
mod windows;
