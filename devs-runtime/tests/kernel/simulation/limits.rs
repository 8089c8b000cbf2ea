use devs_runtime::prelude::*;
use devs_runtime::{Error, NESTING_LIMIT};

use crate::models::{Chain, Onion};
use crate::poked;

#[test]
fn the_deepest_nesting_builds_runs_and_drops_on_a_test_thread() {
    let mut sim = poked!(Onion::new(NESTING_LIMIT, 1.0));
    sim.run().unwrap();
    assert_eq!((sim.now(), &sim.output().out[..]), (2.0, &[7][..]));
    drop(sim.finish());
}

#[test]
fn one_level_more_is_refused() {
    let error = Simulation::new(Onion::new(NESTING_LIMIT + 1, 1.0)).unwrap_err();
    assert!(matches!(error, Error::TooDeep { limit: 1024, .. }));
    assert_eq!(
        error.to_string(),
        "`inner.inner.inner.inner...` at time 0: coupled models are nested more than 1024 deep"
    );
}

/// A step that scanned the array would make this take hours.
#[test]
fn a_cascade_with_no_delay_runs_through_an_array_of_a_million() {
    let mut sim = poked!(Chain::new(1_000_000, 0.0));
    sim.run().unwrap();
    assert_eq!((sim.now(), sim.counts().steps, &sim.output().out[..]), (1.0, 1_000_001, &[7][..]));
}
