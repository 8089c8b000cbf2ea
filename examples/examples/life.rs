//! Conway's Life as a cell space. The R-pentomino is known to settle at generation 1,103.

use devs_runtime::Error;
use devs_runtime::cells::{Cell, CellSpace, Rule};
use devs_runtime::prelude::*;

// ANCHOR: rule
#[derive(Default)]
struct Life {
    runs: u64,
}

impl Rule for Life {
    type State = bool;

    fn next(&mut self, cell: &Cell<bool>) -> bool {
        self.runs += 1;
        let alive = cell.neighbours().filter(|&&alive| alive).count();
        alive == 3 || (alive == 2 && *cell.state())
    }
}
// ANCHOR_END: rule

/// Wide enough that no glider reaches an edge by the last generation.
const SIDE: usize = 560;
const MIDDLE: usize = SIDE / 2;
const R_PENTOMINO: [[usize; 2]; 5] = [[0, 1], [0, 2], [1, 0], [1, 1], [2, 1]];
const LAST_GENERATION: u32 = 1103;
const KNOWN_POPULATION: usize = 116;

fn main() -> Result<(), Error> {
    // ANCHOR: run
    let seed = R_PENTOMINO.map(|[row, column]| [MIDDLE + row, MIDDLE + column]);
    let space = CellSpace::new(Life::default(), [SIDE, SIDE], |address| seed.contains(&address));
    let mut sim = Simulation::new(space)?;
    sim.run_until(LAST_GENERATION.into())?;
    let population = sim.model().values().iter().filter(|&&alive| alive).count();
    // ANCHOR_END: run

    println!("The R-pentomino on {SIDE} x {SIDE} cells");
    println!("generation {LAST_GENERATION}: {population} cells alive (known: {KNOWN_POPULATION})");
    let (runs, sweeps) =
        (sim.model().rule().runs, (SIDE * SIDE) as u64 * u64::from(LAST_GENERATION));
    println!("the rule ran {runs} times; every cell in every generation would be {sweeps}");
    Ok(())
}
