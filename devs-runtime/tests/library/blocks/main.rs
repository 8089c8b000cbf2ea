//! The model library, against answers known from theory.
#![cfg(any(feature = "discrete", feature = "quantized", feature = "signals"))]

#[cfg(all(
    feature = "discrete",
    feature = "quantized",
    feature = "queueing",
    feature = "serde",
    feature = "signals"
))]
mod checkpoints;
#[cfg(feature = "discrete")]
mod discrete;
#[cfg(feature = "quantized")]
mod quantized_blocks;
#[cfg(all(feature = "quantized", feature = "signals"))]
mod quantized_crossings;
#[cfg(all(feature = "quantized", feature = "signals"))]
mod quantized_equilibria;
#[cfg(feature = "quantized")]
mod quantized_features;
#[cfg(all(feature = "quantized", feature = "signals"))]
mod quantized_instants;
#[cfg(feature = "quantized")]
mod quantized_limits;
#[cfg(all(
    feature = "federation",
    feature = "parallel",
    feature = "quantized",
    feature = "realtime",
    feature = "signals"
))]
mod quantized_modes;
#[cfg(all(feature = "quantized", feature = "signals"))]
mod quantized_operands;
#[cfg(feature = "quantized")]
mod quantized_random;
#[cfg(all(feature = "quantized", feature = "signals"))]
mod quantized_samples;
#[cfg(all(feature = "quantized", feature = "signals"))]
mod quantized_staircases;
#[cfg(feature = "quantized")]
mod quantized_theory;
#[cfg(feature = "discrete")]
mod second_runs;
#[cfg(feature = "signals")]
mod signals;

use devs_runtime::prelude::*;
use devs_runtime::{Bag, Error, ParameterError};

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

/// The name of the parameter for which `model` refuses to start.
#[track_caller]
fn bad_parameter(model: impl Simulate) -> String {
    match Simulation::new(model) {
        Err(Error::Model { cause, .. }) => {
            cause.downcast_ref::<ParameterError>().expect("a parameter error").name().to_owned()
        }
        other => panic!("expected a parameter error, got {other:?}"),
    }
}

/// The error with which a run ends, given this input at time 1.
#[allow(dead_code, reason = "signals take no input")]
fn failure<M: Simulate>(model: M, fill: impl FnOnce(&mut M::Input)) -> String {
    let mut sim = Simulation::new(model).unwrap();
    sim.inject(1.0, fill).unwrap();
    sim.run().unwrap_err().to_string()
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected} ± {tolerance}");
}
