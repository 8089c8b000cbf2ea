use devs_runtime::cells::{Cell, CellSpace, DelayKind, Rule};
use devs_runtime::prelude::*;
use proptest::prelude::*;

use crate::rules::{GLIDER, Life, glider};

#[test]
fn a_glider_moves_one_cell_in_four_generations_and_circles_a_torus() {
    let mut sim = Simulation::new(glider(8).wrapped([true; 2])).unwrap();
    let alive = |space: &CellSpace<Life>| -> Vec<_> {
        space.iter().filter(|(_, alive)| **alive).map(|(address, _)| address).collect()
    };
    sim.run_until(4.0).unwrap();
    assert_eq!(alive(sim.model()), GLIDER.map(|[row, column]| [row + 1, column + 1]));
    sim.run_until(32.0).unwrap();
    assert_eq!(alive(sim.model()), GLIDER);
}

struct Rule90;

impl Rule<1> for Rule90 {
    type State = bool;

    fn next(&mut self, cell: &Cell<bool, 1>) -> bool {
        cell.at([-1]).unwrap_or(&false) ^ cell.at([1]).unwrap_or(&false)
    }
}

#[test]
fn rule_90_draws_pascals_triangle_modulo_2() {
    let mut sim = Simulation::new(CellSpace::new(Rule90, [129], |[x]| x == 64)).unwrap();
    for n in 0..64 {
        sim.run_until(n as f64).unwrap();
        // By Lucas's theorem, n choose k is odd when the bits of k are among those of n.
        let odd: Vec<_> = (0..=n).filter(|k| k & n == *k).map(|k| 64 - n + 2 * k).collect();
        assert_eq!(Vec::from_iter((0..129).filter(|&x| sim.model()[[x]])), odd);
    }
}

/// One generation the plain way: every cell, from a copy of the last.
fn generation(grid: &[Vec<bool>], wrapped: [bool; 2]) -> Vec<Vec<bool>> {
    let (rows, columns) = (grid.len() as i32, grid[0].len() as i32);
    let alive = |row: i32, column: i32| {
        let row = if wrapped[0] { (row + rows) % rows } else { row };
        let column = if wrapped[1] { (column + columns) % columns } else { column };
        (0..rows).contains(&row)
            && (0..columns).contains(&column)
            && grid[row as usize][column as usize]
    };
    let next = |row, column| {
        let block = (0..9).filter(|k| alive(row + k / 3 - 1, column + k % 3 - 1)).count();
        block == 3 || (block == 4 && alive(row, column))
    };
    (0..rows).map(|row| (0..columns).map(|column| next(row, column)).collect()).collect()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn life_agrees_with_a_plain_automaton(
        mut grid in (1..9_usize).prop_flat_map(|columns| {
            prop::collection::vec(prop::collection::vec(any::<bool>(), columns), 1..9)
        }),
        wrapped: [bool; 2],
        kind in prop::sample::select(&[DelayKind::Inertial, DelayKind::Transport, DelayKind::Hybrid][..]),
    ) {
        let size = [grid.len(), grid[0].len()];
        let space = CellSpace::new(Life::default(), size, |[row, column]| grid[row][column]);
        let mut sim = Simulation::new(space.wrapped(wrapped).delays(kind)).unwrap();
        for time in 1..=12 {
            grid = generation(&grid, wrapped);
            sim.run_until(time.into()).unwrap();
            prop_assert_eq!(sim.model().values(), grid.concat());
        }
    }
}
