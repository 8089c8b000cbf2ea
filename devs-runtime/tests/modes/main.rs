//! One random model through combinations of all modes, against a plain reference simulator.
//!
//! A feature that runs, wraps or watches a model joins `Modes`.
#![cfg(all(
    feature = "explore",
    feature = "federation",
    feature = "network",
    feature = "parallel",
    feature = "realtime",
    feature = "serde",
    feature = "snapshot"
))]

mod behaviour;
mod context;
mod drive;
mod explored;
mod models;
mod plan;
mod reference;
mod roots;

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// A run in windows has a part for each thread.
static POOLS: LazyLock<[ThreadPool; 2]> = LazyLock::new(|| {
    [2, 3].map(|threads| ThreadPoolBuilder::new().num_threads(threads).build().unwrap())
});

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1984),
        failure_persistence: None,
        ..ProptestConfig::with_cases(1500)
    })]

    #[test]
    fn every_combination_of_modes_agrees_with_the_reference(case in plan::cases()) {
        POOLS[usize::from(case.modes.threads == 3)]
            .install(|| drive::compare(&case, &reference::history(&case)));
    }
}
