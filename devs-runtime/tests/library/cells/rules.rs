use devs_runtime::cells::{Addressed, Cell, CellSpace, Rule};
use devs_runtime::prelude::*;
use serde::{Deserialize, Serialize};

/// Conway's Life, which counts how often it runs.
#[derive(Default, Serialize, Deserialize)]
pub struct Life {
    pub runs: u64,
}

impl Rule for Life {
    type State = bool;

    fn next(&mut self, cell: &Cell<bool>) -> bool {
        self.runs += 1;
        let alive = cell.neighbours().filter(|&&alive| alive).count();
        alive == 3 || (alive == 2 && *cell.state())
    }
}

pub const GLIDER: [[usize; 2]; 5] = [[0, 1], [1, 2], [2, 0], [2, 1], [2, 2]];

pub fn glider(size: usize) -> CellSpace<Life> {
    CellSpace::new(Life::default(), [size, size], |address| GLIDER.contains(&address))
}

/// Takes the greatest value in sight.
pub struct Spread;

impl<const D: usize> Rule<D> for Spread {
    type State = u8;

    fn next(&mut self, cell: &Cell<u8, D>) -> u8 {
        *cell.neighbours().fold(cell.state(), Ord::max)
    }
}

/// Changes on input alone, and each value is its own delay.
#[derive(Serialize, Deserialize)]
pub struct Latch;

impl Rule<1> for Latch {
    type State = f64;

    fn next(&mut self, cell: &Cell<f64, 1>) -> f64 {
        *cell.state()
    }

    fn delay(&mut self, _: &Cell<f64, 1>, next: &f64) -> f64 {
        *next
    }
}

pub fn set<R: Rule<D>, const D: usize>(
    sim: &mut Simulation<CellSpace<R, D>>,
    time: f64,
    address: [usize; D],
    value: R::State,
) {
    sim.inject(time, |input| input.set.send(Addressed { address, value })).unwrap();
}

/// Runs to the end, and lists the output with its times.
pub fn changes<R: Rule<D>, const D: usize>(
    sim: &mut Simulation<CellSpace<R, D>>,
) -> Vec<(f64, [usize; D], R::State)> {
    let mut changes = Vec::new();
    while let Some(time) = sim.step().unwrap() {
        let sent = sim.output().changed.iter().cloned();
        changes.extend(sent.map(|Addressed { address, value }| (time, address, value)));
    }
    changes
}
