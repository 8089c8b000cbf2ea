//! Couplings that take time, against values worked out by hand.

#[cfg(feature = "serde")]
mod checkpoints;
mod couplings;
mod models;
#[cfg(feature = "network")]
mod network;
#[cfg(all(feature = "parallel", feature = "quantized"))]
mod quantized;
#[cfg(feature = "parallel")]
mod windows;
