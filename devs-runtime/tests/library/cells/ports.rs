use devs_runtime::cells::{Addressed, Cell, CellSpace, Rule};
use devs_runtime::prelude::*;

use crate::rules::{Spread, changes, set};

// ANCHOR: coupled
coupled! {
    /// Two rows of ten cells. The last cell of one lights the first of the other.
    struct Fuse {
        inputs { light: u8 }
        outputs { burnt: u8 }
        components {
            first: CellSpace<Spread, 1> = CellSpace::new(Spread, [10], |_| 0).report_only([[9]]),
            second: CellSpace<Spread, 1> = CellSpace::new(Spread, [10], |_| 0).report_only([[9]]),
        }
        couplings {
            self.light.map(|&value| Addressed { address: [0], value }) -> first.set;
            first.changed.map(|end| Addressed { address: [0], value: end.value }) -> second.set;
            second.changed.map(|end| end.value) -> self.burnt;
        }
    }
}
// ANCHOR_END: coupled

#[test]
fn spaces_are_components_like_any_other() {
    let mut sim = Simulation::new(Fuse::new()).unwrap();
    sim.inject(0.5, |input| input.light.send(7)).unwrap();
    sim.run().unwrap();
    assert_eq!((sim.now(), &*sim.output().burnt), (20.5, &[7][..]));
    assert_eq!(sim.model().first.values(), [7; 10]);
}

struct Bucket;

impl Rule<1> for Bucket {
    type State = u32;

    fn next(&mut self, cell: &Cell<u32, 1>) -> u32 {
        *cell.state()
    }

    fn receive(&mut self, cell: &Cell<u32, 1>, value: &u32) -> u32 {
        cell.state() + value
    }
}

#[test]
fn a_rule_can_combine_input_and_output_comes_in_the_order_of_addresses() {
    let mut sim = Simulation::new(CellSpace::new(Bucket, [3], |_| 10)).unwrap();
    for (x, value) in [(2, 1), (0, 2), (2, 4)] {
        set(&mut sim, 0.0, [x], value);
    }
    assert_eq!(changes(&mut sim), [(1.0, [0], 12), (1.0, [2], 15)]);
}

#[test]
fn a_space_from_an_earlier_run_starts_from_what_it_published() {
    let mut sim = Simulation::new(CellSpace::new(Spread, [5], |[x]| u8::from(x == 0))).unwrap();
    sim.run_until(2.5).unwrap();
    let mut again = Simulation::new(sim.finish()).unwrap();
    assert_eq!(changes(&mut again), [(1.0, [3], 1), (2.0, [4], 1)]);
}

#[test]
fn the_text_of_a_space_is_bounded() {
    let small = Simulation::new(CellSpace::new(Spread, [3], |[x]| x as u8)).unwrap().finish();
    assert_eq!(format!("{small:?}"), "CellSpace { size: [3], pending: 2, values: [0, 1, 2] }");
    let large = format!("{:?}", CellSpace::new(Spread, [300, 300], |_| 0));
    assert!(large.len() < 200 && large.ends_with("0, 0], .. }"), "{large}");
}
