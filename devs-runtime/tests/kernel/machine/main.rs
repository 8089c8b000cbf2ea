//! `machine!`, used as a modeller uses it. Its compile errors are in `ui-tests`.

mod bags;
mod graph;
mod language;
mod lints;
mod rules;
mod stair_light;
