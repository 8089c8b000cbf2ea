use devs_runtime::Error;
use devs_runtime::cells::Neighbourhood::{Euclidean, Listed, Moore, VonNeumann};
use devs_runtime::cells::{Cell, CellSpace, Rule};
use devs_runtime::prelude::*;

use crate::rules::{Latch, Spread, set};

fn refusal<R: Rule>(space: CellSpace<R>) -> String {
    let error = Simulation::new(space).unwrap_err().to_string();
    error.strip_prefix("`CellSpace` at time 0: ").unwrap().into()
}

fn space(size: [usize; 2]) -> CellSpace<Spread> {
    CellSpace::new(Spread, size, |_| 0)
}

#[test]
fn bad_sizes_are_refused_before_anything_is_allocated() {
    for size in [[0, 5], [1 << 16, 1 << 16], [usize::MAX, 2]] {
        assert_eq!(
            refusal(space(size)),
            format!("`size` must be from 1 to 4,294,967,295 cells in all, but it is {size:?}")
        );
        assert_eq!(space(size).get([1, 1]), None);
    }
}

#[test]
fn bad_neighbourhoods_are_refused() {
    let with = |neighbourhood| refusal(space([3, 3]).neighbourhood(neighbourhood));
    assert_eq!(with(Euclidean(-1.0)), "`radius` must be zero or more, and finite, but it is -1.0");
    assert!(with(Euclidean(f64::NAN)).ends_with("NaN"));
    assert_eq!(
        with(Listed(vec![[0, 1], [1, 0], [0, 1]])),
        "`offset` must be listed only once, but it is [0, 1]"
    );
    assert!(with(Moore(usize::MAX)).starts_with("`neighbourhood` must be at most 1,000,000 cells"));
}

#[test]
fn addresses_off_the_grid_are_errors() {
    assert_eq!(
        refusal(space([3, 3]).report_only([[0, 0], [0, 3]])),
        "`report_only` must be on the grid, but it is [0, 3]"
    );
    let mut sim = Simulation::new(space([3, 4]).wrapped([true; 2])).unwrap();
    set(&mut sim, 2.0, [0, 4], 1);
    assert_eq!(
        sim.run().unwrap_err().to_string(),
        "`CellSpace` at time 2: there is no cell [0, 4] on a grid of size [3, 4]"
    );
}

#[test]
fn a_bad_delay_names_the_cell() {
    for delay in [-1.0, f64::NAN] {
        let mut sim = Simulation::new(CellSpace::new(Latch, [3], |_| 0.0)).unwrap();
        set(&mut sim, 1.0, [2], delay);
        let error = sim.run().unwrap_err().to_string();
        assert!(error.contains(&format!("time 1: cell [2] has the delay {delay},")), "{error}");
    }
}

/// Flips for ever with no delay, and peeks at a corner.
struct Restless;

impl Rule for Restless {
    type State = bool;

    fn next(&mut self, cell: &Cell<bool>) -> bool {
        !cell.at([1, 1]).unwrap_or(cell.state())
    }

    fn delay(&mut self, _: &Cell<bool>, _: &bool) -> f64 {
        0.0
    }
}

#[test]
fn reading_outside_the_neighbourhood_is_an_error() {
    let space = CellSpace::new(Restless, [2, 2], |_| false).neighbourhood(VonNeumann(1));
    assert_eq!(refusal(space), "cell [0, 0] reads [1, 1], outside its neighbourhood");
}

#[test]
fn an_endless_instant_is_caught() {
    let space = CellSpace::new(Restless, [1, 1], |_| false);
    let settings = Settings::new().max_steps_per_instant(100);
    let mut sim = Simulation::with_settings(space, settings).unwrap();
    assert!(matches!(sim.run(), Err(Error::Illegitimate { .. })));
}

/// Keeps whatever it is given.
struct Keep;

impl Rule for Keep {
    type State = f64;

    fn next(&mut self, cell: &Cell<f64>) -> f64 {
        *cell.state()
    }
}

#[test]
fn a_state_of_nan_is_refused_since_it_would_never_be_quiet() {
    let space = CellSpace::new(Keep, [2, 2], |at| if at == [1, 0] { f64::NAN } else { 0.0 });
    assert_eq!(refusal(space), "cell [1, 0] has a state that is not equal to itself, such as NaN");
}
