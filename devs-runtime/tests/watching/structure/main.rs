//! Listing, checking and drawing a model's structure.
#![cfg(feature = "structure")]

mod check;
mod diagram;
mod models;
#[cfg(feature = "network")]
mod network;
mod view;
