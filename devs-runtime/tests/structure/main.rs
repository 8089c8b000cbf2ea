//! Listing, checking and drawing a model's structure.
#![cfg(feature = "structure")]

mod check;
mod models;
mod view;
