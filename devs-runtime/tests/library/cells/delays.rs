use devs_runtime::cells::CellSpace;
use devs_runtime::cells::DelayKind::{self, Hybrid, Inertial, Transport};
use devs_runtime::prelude::*;
use proptest::prelude::*;

use crate::rules::{Latch, changes, set};

/// The times and values that a cell, at first 1, publishes after `inputs`.
fn published(kind: DelayKind, inputs: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let mut sim = Simulation::new(CellSpace::new(Latch, [1], |_| 1.0).delays(kind)).unwrap();
    inputs.iter().for_each(|&(time, value)| set(&mut sim, time, [0], value));
    changes(&mut sim).into_iter().map(|(time, _, value)| (time, value)).collect()
}

#[test]
fn the_three_kinds_differ_in_what_a_new_state_replaces() {
    // The states are due at 4, 10 and 7.
    let inputs = [(0.0, 4.0), (1.0, 9.0), (2.0, 5.0)];
    assert_eq!(published(Inertial, &inputs), [(7.0, 5.0)]);
    assert_eq!(published(Transport, &inputs), [(4.0, 4.0), (7.0, 5.0), (10.0, 9.0)]);
    assert_eq!(published(Hybrid, &inputs), [(4.0, 4.0), (7.0, 5.0)]);
}

#[test]
fn only_an_inertial_delay_swallows_a_short_pulse() {
    let pulse = [(0.0, 2.0), (1.5, 1.0)];
    assert_eq!(published(Inertial, &pulse), []);
    assert_eq!(published(Transport, &pulse), [(2.0, 2.0), (2.5, 1.0)]);
    assert_eq!(published(Hybrid, &pulse), [(2.0, 2.0), (2.5, 1.0)]);
}

#[test]
fn all_kinds_agree_on_ties_repeats_and_extremes() {
    for kind in [Inertial, Transport, Hybrid] {
        assert_eq!(published(kind, &[(0.0, 3.0), (1.0, 2.0)]), [(3.0, 2.0)]);
        assert_eq!(published(kind, &[(0.0, 2.0), (1.0, 1.0)]), []);
        assert_eq!(published(kind, &[(0.0, 3.0), (2.0, 3.0)]), [(3.0, 3.0)]);
        assert_eq!(published(kind, &[(0.0, 3.0), (3.0, 2.0)]), [(3.0, 3.0), (5.0, 2.0)]);
        assert_eq!(published(kind, &[(6.0, 0.0), (7.0, f64::INFINITY)]), [(6.0, 0.0)]);
    }
}

#[test]
fn one_cell_never_replaces_the_states_of_another() {
    let mut sim = Simulation::new(CellSpace::new(Latch, [3], |_| 0.0)).unwrap();
    for (time, x, value) in [(0.0, 0, 9.0), (0.0, 2, 8.0), (0.0, 1, 7.0), (1.0, 1, 2.0)] {
        set(&mut sim, time, [x], value);
    }
    assert_eq!(changes(&mut sim), [(3.0, [1], 2.0), (8.0, [2], 8.0), (9.0, [0], 9.0)]);
}

#[test]
fn delays_follow_the_time_resolution() {
    let space = CellSpace::new(Latch, [2], |_| 0.0);
    let mut sim = Simulation::with_settings(space, Settings::new().resolution(1e-9)).unwrap();
    set(&mut sim, 0.0, [0], 0.3);
    set(&mut sim, 0.1, [1], 0.2);
    assert_eq!(changes(&mut sim), [(0.3, [0], 0.3), (0.3, [1], 0.2)]);
    assert_eq!(sim.counts().internal, 1);
}

/// The definitions of the three kinds, on a plain list of (time, value).
fn by_definition(kind: DelayKind, inputs: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let (mut state, mut all) = (1.0, vec![(f64::NEG_INFINITY, 1.0)]);
    for &(now, value) in inputs {
        if std::mem::replace(&mut state, value) != value {
            let due = now + value;
            all.retain(|&(time, _)| match kind {
                Inertial => time <= now,
                Hybrid => time <= now || time < due,
                _ => time <= now || time != due,
            });
            all.push((due, value));
        }
    }
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    all.dedup_by_key(|&mut (_, value)| value);
    all.split_off(1)
}

proptest! {
    #[test]
    fn random_input_is_published_as_each_kind_defines(
        steps in prop::collection::vec((1..4_u8, 0..9_u8), 0..24),
    ) {
        let mut now = 0.0;
        let mut advance = |gap| {
            now += f64::from(gap);
            now
        };
        let inputs: Vec<_> = steps.iter().map(|&(gap, value)| (advance(gap), value.into())).collect();
        for kind in [Inertial, Transport, Hybrid] {
            prop_assert_eq!(published(kind, &inputs), by_definition(kind, &inputs));
        }
    }
}
