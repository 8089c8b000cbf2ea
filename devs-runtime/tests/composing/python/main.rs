//! Python models as components, and Rust models as Python modules. `.ci/python` runs these.
#![cfg(all(feature = "python", feature = "network", feature = "parallel", feature = "trace"))]

mod exported;
mod faults;
mod hosted;
mod models;
mod modes;
mod random;
mod values;
