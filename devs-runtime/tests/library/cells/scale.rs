use devs_runtime::cells::{Cell, CellSpace, Neighbourhood, Rule};
use devs_runtime::prelude::*;

use crate::rules::glider;

#[test]
fn quiet_cells_cost_nothing() {
    let runs_after_the_start = |size: usize| {
        let mut sim = Simulation::new(glider(size)).unwrap();
        sim.run_until(40.0).unwrap();
        sim.model().rule().runs - (size * size) as u64
    };
    let runs = runs_after_the_start(20);
    // At most ten cells change in a generation, and each wakes nine.
    assert!((1..=40 * 10 * 9).contains(&runs), "{runs}");
    assert_eq!(runs_after_the_start(200), runs);
}

/// Keeps every cell busy.
struct Count;

impl Rule for Count {
    type State = u64;

    fn next(&mut self, cell: &Cell<u64>) -> u64 {
        cell.state() + 1
    }
}

#[test]
fn a_million_busy_cells_fit_in_300_megabytes() {
    let memory = allocation_counter::measure(|| {
        // A wider neighbourhood would take longer, but no more memory.
        let space =
            CellSpace::new(Count, [1000, 1000], |_| 0).neighbourhood(Neighbourhood::Moore(0));
        let mut sim = Simulation::new(space).unwrap();
        sim.step().unwrap();
        assert_eq!((sim.output().changed.len(), sim.next_time()), (1_000_000, 2.0));
    });
    assert!(memory.bytes_max < 300_000_000, "{memory:?}");
    println!("peak: {} MB", memory.bytes_max / 1_000_000);
}
