//! The procedural macros of `devs-runtime`, which re-exports and documents them.
