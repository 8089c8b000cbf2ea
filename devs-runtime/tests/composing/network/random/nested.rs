use std::collections::BTreeSet;

use devs_runtime::network::{IntoComponent, Network};
use devs_runtime::prelude::*;
use proptest::collection::btree_set;
use proptest::prelude::*;

use super::Mixer;
use crate::traces::Lines;

const WIDTH: usize = 4;

/// The couplings of one level, in the order that `coupled!` gives the links of a loop.
#[derive(Clone, Debug)]
struct Wires {
    inward: BTreeSet<usize>,
    across: BTreeSet<(usize, usize)>,
    outward: BTreeSet<usize>,
}

fn wires() -> impl Strategy<Value = Wires> {
    let ends = || btree_set(0..WIDTH, 0..3);
    (ends(), btree_set((0..WIDTH, 0..WIDTH), 0..8), ends()).prop_map(
        |(inward, mut across, outward)| {
            across.retain(|(from, to)| from != to);
            Wires { inward, across, outward }
        },
    )
}

macro_rules! level {
    ($name:ident of $part:ty) => {
        coupled! {
            struct $name(wires: &Wires, part: impl Fn(usize) -> $part) {
                inputs { x: u64 }
                outputs { y: u64 }
                components { p: [$part] = (0..WIDTH).map(part) }
                couplings {
                    for &to in &wires.inward { self.x -> p[to].x; }
                    for &(from, to) in &wires.across { p[from].y -> p[to].x; }
                    for &from in &wires.outward { p[from].y -> self.y; }
                }
            }
        }
    };
}

level!(Group of Mixer);
level!(Top of Group);

fn network<C: IntoComponent>(wires: &Wires, part: impl Fn(usize) -> C) -> Network {
    let mut network = Network::new();
    network.add_input::<u64>("x").unwrap();
    network.add_output::<u64>("y").unwrap();
    (0..WIDTH).for_each(|at| network.add(&format!("p{at}"), part(at)).unwrap());
    let mut couple = |from: String, to: String| network.couple(&from, &to).unwrap();
    wires.inward.iter().for_each(|to| couple("self.x".into(), format!("p{to}.x")));
    wires.across.iter().for_each(|(from, to)| couple(format!("p{from}.y"), format!("p{to}.x")));
    wires.outward.iter().for_each(|from| couple(format!("p{from}.y"), "self.y".into()));
    network
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn nested_networks_give_the_trace_of_coupled_models(
        outer in wires(),
        inner in [wires(), wires(), wires(), wires()],
        seed in any::<u32>(),
    ) {
        let mixer = |group, at| Mixer::new(u64::from(seed) + (group * WIDTH + at) as u64);
        let top = Top::new(&outer, |group| Group::new(&inner[group], |at| mixer(group, at)));
        let built = network(&outer, |group| network(&inner[group], |at| mixer(group, at)));
        let x = built.input::<u64>("x").unwrap();
        let mut expected = Simulation::new(top).unwrap().observe(Lines::default());
        let mut actual = Simulation::new(built).unwrap().observe(Lines::default());
        for time in [0_u32, 2, 3] {
            expected.inject(time.into(), |input| input.x.send(time.into())).unwrap();
            actual.inject(time.into(), |input| x.send(input, time.into())).unwrap();
        }
        expected.run().unwrap();
        actual.run().unwrap();
        prop_assert_eq!(actual.counts(), expected.counts());
        let lines = expected.observer().0.join("\n").replace(['[', ']'], "").replace("Top", "Network");
        prop_assert_eq!(actual.observer().0.join("\n"), lines);
    }
}
