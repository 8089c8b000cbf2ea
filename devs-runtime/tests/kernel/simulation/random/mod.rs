//! The engine against a plain reference simulator, on random nested networks.

mod behaviour;
mod network;
mod plan;
mod reference;

use devs_runtime::Driver;
use devs_runtime::prelude::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use self::behaviour::{Bags, Transition};
use self::network::Net;
use self::plan::{Injection, Plan};

/// All that can be seen of a run.
#[derive(Debug, PartialEq)]
struct History {
    /// The time and the root's outputs, for each step.
    steps: Vec<(f64, Bags)>,
    /// The transitions of each atomic model, in the order of declaration.
    transitions: Vec<Vec<Transition>>,
}

fn history<D: Driver<Net>>(mut sim: Simulation<Net, D>, injections: &[Injection]) -> History {
    for &Injection { time, value } in injections {
        sim.inject(time, |input| input.a.send(value)).unwrap();
    }
    let mut steps = Vec::new();
    while let Some(time) = sim.step().unwrap() {
        steps.push((time, [sim.output().x.to_vec(), sim.output().y.to_vec()]));
    }
    let transitions = sim.model().transitions();
    assert_eq!(sim.counts().transitions(), transitions.iter().flatten().count() as u64);
    History { steps, transitions }
}

fn start(plan: &Plan) -> Simulation<Net> {
    Simulation::new(Net::new(plan)).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(1976),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_engine_agrees_with_the_reference(plan in plan::plans(), inputs in plan::injections()) {
        prop_assert_eq!(history(start(&plan), &inputs), reference::history(&plan, &inputs));
    }

    #[cfg(feature = "parallel")]
    #[test]
    fn threads_change_nothing(plan in plan::plans(), inputs in plan::injections()) {
        let sequential = history(start(&plan), &inputs);
        prop_assert_eq!(&history(start(&plan).always_parallel(), &inputs), &sequential);
        prop_assert_eq!(&history(start(&plan).parallel(), &inputs), &sequential);
    }
}
