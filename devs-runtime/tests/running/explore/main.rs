//! The search through every history of a model.
#![cfg(feature = "explore")]

mod brute_force;
mod checks;
mod clock;
mod delays;
mod hidden_state;
mod later_steps;
mod limits;
mod models;
mod properties;
mod refused;
mod ties;

use devs_runtime::Model;
use devs_runtime::explore::{Findings, History, Verdict};

#[track_caller]
fn verdict<M: Model>(findings: &Findings<M>, name: &str) -> Verdict {
    findings.get(name).expect("there is such a finding").verdict()
}

#[track_caller]
fn history<'f, M: Model>(findings: &'f Findings<M>, name: &str) -> &'f History<M> {
    let history = findings.get(name).and_then(|finding| finding.history());
    history.unwrap_or_else(|| panic!("`{name}` has no history:\n{findings}"))
}

fn input_times<M: Model>(history: &History<M>) -> Vec<f64> {
    history.injections().map(|(time, _)| time).collect()
}
