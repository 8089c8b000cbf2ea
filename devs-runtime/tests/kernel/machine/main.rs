//! `machine!`, used as a modeller uses it. Its compile errors are in `ui-tests`.

mod bags;
mod failing;
mod graph;
mod language;
mod lints;
mod rules;
mod sender;
mod stair_light;
mod ties;
