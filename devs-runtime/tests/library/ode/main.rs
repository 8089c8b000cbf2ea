//! The feature `ode`, against exact solutions and SciPy.
#![cfg(feature = "ode")]

mod events;
mod failures;
mod features;
mod inputs;
mod pulses;
#[cfg(feature = "observe")]
mod quantities;
mod stiff;
mod systems;

use devs_runtime::Bag;
use devs_runtime::prelude::*;

/// Runs to `end`, and returns what the root sent on `port`, with the times.
fn sent<M: Simulate, T: Clone>(
    sim: &mut Simulation<M>,
    end: f64,
    port: impl Fn(&M::Output) -> &Bag<T>,
) -> Vec<(f64, T)> {
    let mut messages = Vec::new();
    while sim.next_time() <= end {
        let time = sim.step().unwrap().unwrap();
        messages.extend(port(sim.output()).iter().map(|message| (time, message.clone())));
    }
    sim.run_until(end).unwrap();
    messages
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected} ± {tolerance}");
}
