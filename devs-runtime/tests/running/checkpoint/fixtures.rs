//! Files of `busy_shop()` that every release must open. They are never written again.

use devs_runtime::checkpoint::Checkpoint;
use devs_runtime::prelude::*;

use crate::models::{Entry, shop};

fn assert_continues(checkpoint: &Checkpoint) {
    let mut sim = Simulation::restore(shop(), checkpoint).unwrap();
    assert_eq!((sim.now(), sim.next_time()), (9.0, 9.5));
    sim.run_until(14.0).unwrap();
    // A row takes 3. Job 1 starts at 4 and job 2 at 8. Order 70 enters both lines at 10; in the
    // line of job 2 it follows that job by 2, which is longer than a worker needs.
    let entry = |time, elapsed, jobs: &[u32]| Entry { time, elapsed, jobs: jobs.into() };
    let expected = [
        entry(7.0, 7.0, &[1]),
        entry(10.0, 3.0, &[1]),
        entry(11.0, 1.0, &[2]),
        entry(13.0, 2.0, &[70, 70]),
        entry(14.0, 1.0, &[2]),
    ];
    assert_eq!(sim.model().log.0, expected);
    sim.inject(14.3, |_| ()).unwrap();
    assert_eq!(sim.next_time(), 14.25, "the resolution is 0.25");
}

#[test]
fn version_1_opens_as_json() {
    assert_continues(&serde_json::from_slice(include_bytes!("fixtures/version-1.json")).unwrap());
}

#[test]
fn version_1_opens_as_postcard() {
    assert_continues(&postcard::from_bytes(include_bytes!("fixtures/version-1.postcard")).unwrap());
}
