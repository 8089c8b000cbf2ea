#![cfg(feature = "serde")]

use devs_runtime::cells::{CellSpace, DelayKind};
use devs_runtime::prelude::*;

use crate::rules::{Latch, changes, glider, set};

#[test]
fn a_restored_space_goes_on_as_the_first_does() {
    for kind in [DelayKind::Inertial, DelayKind::Transport, DelayKind::Hybrid] {
        let space = || CellSpace::new(Latch, [3], |_| 1.0).delays(kind).report_only([[0], [1]]);
        let mut sim = Simulation::new(space()).unwrap();
        for (time, x, value) in [(0.0, 1, 4.0), (1.0, 1, 9.0), (1.0, 2, 3.0), (2.0, 1, 5.0)] {
            set(&mut sim, time, [x], value);
        }
        sim.run_until(1.5).unwrap();
        let json = serde_json::to_string(&sim.checkpoint().unwrap()).unwrap();
        let mut restored =
            Simulation::restore(space(), &serde_json::from_str(&json).unwrap()).unwrap();
        assert_eq!(changes(&mut restored), changes(&mut sim));
        assert_eq!(restored.model()[[2]], 3.0);
    }
}

#[test]
fn a_restored_glider_completes_its_round() {
    let mut sim = Simulation::new(glider(6).wrapped([true; 2])).unwrap();
    sim.run_until(7.0).unwrap();
    let mut sim = Simulation::restore(glider(6), &sim.checkpoint().unwrap()).unwrap();
    sim.run_until(24.0).unwrap();
    assert_eq!(sim.model().values(), glider(6).values());
}

/// Stored checkpoints hold this form, so it must never stop loading.
const STORED: &str = concat!(
    r#"{"rule":null,"size":[2],"wrapped":[true],"offsets":[[-1],[0]],"delays":"Hybrid","#,
    r#""reported":[[1]],"states":[1.0,9.0],"published":[1.0,2.0],"pending":["#,
    r#"{"time":4.0,"address":[1],"state":4.0},{"time":10.0,"address":[1],"state":9.0}]}"#,
);

#[test]
fn the_stored_form_is_stable() {
    let space: CellSpace<Latch, 1> = serde_json::from_str(STORED).unwrap();
    assert_eq!(space.values(), [1.0, 2.0]);
    assert_eq!(serde_json::to_string(&space).unwrap(), STORED);
}

#[test]
fn a_damaged_space_is_refused() {
    for (whole, damaged, cause) in [
        (r#""size":[2]"#, r#""size":[3]"#, "the grid has 3 cells, but `states` has 2"),
        (r#""size":[2]"#, r#""size":[2,1]"#, "one for each of 1 axes"),
        ("[1.0,2.0]", "[1.0]", "`published` has 1"),
        (r#""address":[1]"#, r#""address":[2]"#, "there is no cell [2]"),
        ("[[-1],[0]]", "[[0],[0]]", "listed only once"),
        ("wrapped", "wraped", "unknown field `wraped`"),
    ] {
        let json = STORED.replace(whole, damaged);
        let error = serde_json::from_str::<CellSpace<Latch, 1>>(&json).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
