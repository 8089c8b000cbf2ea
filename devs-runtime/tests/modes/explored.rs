//! A search meets the very states that the reference meets, over all timings of one input.

use std::cell::RefCell;
use std::collections::HashSet;

use devs_runtime::explore::{Explorable, Explorer, Verdict};
use devs_runtime::prelude::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::behaviour::State;
use crate::models::{BareFree, BareOrdered, CellInput};
use crate::plan::{self, Case, Modes, Root, Select};
use crate::reference;

/// The points of the grid are tenths, from zero to this one.
const LAST_POINT: u8 = 5;
const MESSAGE: u64 = 7;

fn by_the_reference(mut case: Case) -> HashSet<State> {
    let mut met = HashSet::new();
    for points in 0..2_u32 << LAST_POINT {
        let points = (0..=LAST_POINT).filter(|point| points >> point & 1 == 1);
        case.injections = points.map(|point| (point, MESSAGE)).collect();
        met.extend(reference::history(&case).steps.into_iter().flat_map(|step| step.changed));
    }
    met
}

fn by_a_search<M>(model: M, states: fn(&M) -> Vec<State>, end: f64) -> HashSet<State>
where
    M: Explorable<Input = CellInput>,
{
    let first = states(Simulation::new(model.clone()).unwrap().model());
    let met = RefCell::new(HashSet::new());
    let findings = Explorer::new(model, 0.1)
        .input("x", |input| input.x.send(MESSAGE))
        .until(end)
        .always("noted", |model| {
            met.borrow_mut().extend(states(model).into_iter().filter(|it| !first.contains(it)));
            true
        })
        .run();
    assert_eq!(findings.unwrap().verdict(), Verdict::Holds);
    met.take()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1984),
        failure_persistence: None,
        ..ProptestConfig::with_cases(40)
    })]

    #[test]
    fn a_search_agrees_with_the_reference(case in plan::cases(), is_classic: bool) {
        let select = if is_classic { Select::Order } else { Select::None };
        let modes =
            Modes { root: Root::Coupled, select, grid: true, activities: false, ..case.modes };
        let case = Case { modes, start: 0.0, end: f64::from(LAST_POINT) / 10.0, ..case };
        let found = match is_classic {
            true => by_a_search(BareOrdered::new(&case.plan, modes), BareOrdered::states, case.end),
            false => by_a_search(BareFree::new(&case.plan, modes), BareFree::states, case.end),
        };
        prop_assert!(found == by_the_reference(case));
    }
}
