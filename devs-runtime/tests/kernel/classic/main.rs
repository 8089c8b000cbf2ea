//! Classic DEVS: under a `select`, one imminent component fires at a time.

mod coupled;
mod models;
#[cfg(feature = "network")]
mod network;
mod ties;
