//! DEVS models as typed Rust.
