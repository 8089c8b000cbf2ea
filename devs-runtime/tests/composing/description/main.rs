//! Networks from JSON and TOML.
#![cfg(feature = "description")]

mod faults;
mod loading;
mod nesting;
mod shop;
