use devs_runtime::cells::Neighbourhood::{self, Euclidean, Listed, Moore, VonNeumann};
use devs_runtime::cells::{Cell, CellSpace, Rule};
use devs_runtime::prelude::*;

use crate::rules::{Spread, changes};

fn count<const D: usize>(neighbourhood: Neighbourhood<D>) -> usize {
    neighbourhood.offsets().unwrap().len()
}

#[test]
fn euclidean_neighbourhoods_have_the_sizes_of_gausss_circle_problem() {
    let radii = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 10.0];
    assert_eq!(radii.map(|radius| count::<2>(Euclidean(radius))), [1, 5, 13, 29, 49, 81, 317]);
    assert_eq!(count::<2>(Euclidean(2.0_f64.sqrt())), 9);
    assert_eq!(count::<3>(Euclidean(3.0_f64.sqrt())), 27);
    assert_eq!(count::<3>(Euclidean(2.0)), 33);
}

#[test]
fn squares_and_diamonds_have_their_known_sizes() {
    for radius in 0..5 {
        assert_eq!(count::<3>(Moore(radius)), (2 * radius + 1).pow(3));
        assert_eq!(count::<2>(VonNeumann(radius)), 2 * radius * (radius + 1) + 1);
    }
    assert_eq!(count::<40>(VonNeumann(1)), 81);
}

#[test]
fn a_front_arrives_at_the_distance_of_each_cell_in_four_dimensions() {
    let space = CellSpace::new(Spread, [5, 4, 3, 6], |address| u8::from(address == [0; 4]));
    let space = space.neighbourhood(VonNeumann(1)).wrapped([true, false, false, true]);
    let changes = changes(&mut Simulation::new(space).unwrap());
    assert_eq!(changes.len(), 5 * 4 * 3 * 6 - 1);
    for (time, [a, b, c, d], _) in changes {
        assert_eq!(time, (a.min(5 - a) + b + c + d.min(6 - d)) as f64);
    }
}

#[test]
fn a_listed_neighbourhood_need_not_be_symmetric() {
    // Each cell looks two to the left, so the value moves to the right.
    let space = CellSpace::new(Spread, [8], |[x]| u8::from(x == 3));
    let space = space.neighbourhood(Listed(vec![[-2], [isize::MIN], [isize::MAX]]));
    assert_eq!(changes(&mut Simulation::new(space).unwrap()), [(1.0, [5], 1), (2.0, [7], 1)]);
}

/// Notes what the first cell sees.
struct Survey(Vec<([isize; 1], usize)>);

impl Rule<1> for Survey {
    type State = usize;

    fn next(&mut self, cell: &Cell<usize, 1>) -> usize {
        if cell.address() == [0] {
            self.0.extend(cell.neighbourhood().map(|(offset, &value)| (offset, value)));
        }
        *cell.state()
    }
}

#[test]
fn edges_hide_cells_and_a_narrow_ring_repeats_them() {
    let seen = |wrapped| {
        let space = CellSpace::new(Survey(vec![]), [2], |[x]| x).neighbourhood(Moore(2));
        Simulation::new(space.wrapped([wrapped])).unwrap().model().rule().0.clone()
    };
    assert_eq!(seen(false), [([0], 0), ([1], 1)]);
    assert_eq!(seen(true), [([-2], 0), ([-1], 1), ([0], 0), ([1], 1), ([2], 0)]);
}
