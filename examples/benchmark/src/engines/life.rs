//! The Game of Life from a random soup, as a cell space and as a plain sweep.

use anyhow::Result;
use devs_examples::ring::Delays;
use devs_runtime::Simulation;
use devs_runtime::cells::{Cell, CellSpace, Rule};

use crate::sample::{Sample, Work, timed};
use crate::workload::Soup;

const SHARE_ALIVE: f64 = 0.35;

fn first_generation(side: usize) -> Vec<bool> {
    // Its draws are uniform from 0.5 to 1.5.
    let mut stream = Delays::of_node(0);
    (0..side * side).map(|_| stream.draw() - 0.5 < SHARE_ALIVE).collect()
}

struct Life;

impl Rule for Life {
    type State = bool;

    fn next(&mut self, cell: &Cell<bool>) -> bool {
        let alive = cell.neighbours().filter(|&&alive| alive).count();
        alive == 3 || (alive == 2 && *cell.state())
    }
}

/// The run includes the start of the simulation, which computes the first generation.
pub fn cell_space(Soup { side, generations }: Soup) -> Result<Sample> {
    let soup = first_generation(side);
    let space = CellSpace::new(Life, [side; 2], |[y, x]| soup[y * side + x]).wrapped([true; 2]);
    let (sim, run) = timed(|| -> Result<_> {
        let mut sim = Simulation::new(space)?;
        sim.run_until(generations.into())?;
        Ok(sim)
    });
    Ok(Sample::of_run(run, Work::digest_of(sim?.model().values())))
}

pub fn sweep(Soup { side, generations }: Soup) -> Sample {
    let mut now = first_generation(side);
    let mut next = now.clone();
    let around = |at: usize| {
        [if at == 0 { side - 1 } else { at - 1 }, at, if at + 1 == side { 0 } else { at + 1 }]
    };
    let ((), run) = timed(|| {
        for _ in 0..generations {
            for (y, next) in next.chunks_mut(side).enumerate() {
                let rows = around(y).map(|y| &now[y * side..][..side]);
                for (x, next) in next.iter_mut().enumerate() {
                    let [left, _, right] = around(x);
                    let three = |row: &[bool]| {
                        u8::from(row[left]) + u8::from(row[x]) + u8::from(row[right])
                    };
                    let alive = three(rows[0]) + three(rows[1]) + three(rows[2]);
                    *next = alive == 3 || (alive == 4 && rows[1][x]);
                }
            }
            std::mem::swap(&mut now, &mut next);
        }
    });
    Sample::of_run(run, Work::digest_of(&*now))
}
