//! FMUs as components. `.ci/fmi` makes the FMUs from the sources in `fmus`, and runs these tests.
#![cfg(feature = "fmi")]

mod archives;
mod bindings;
mod failures;
mod fmpy;
mod logger;
mod modes;
mod support;
mod timing;
mod values;
