//! The procedural macros of `devs-runtime`, which re-exports and documents them.
#![allow(dead_code)]

mod errors;
mod runtime;
mod suggest;
