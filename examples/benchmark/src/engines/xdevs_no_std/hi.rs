use std::cell::RefCell;

use crate::sample::{CellTally, Sample, Work};

thread_local! {
    // The engine stops its models within the timed run, so this must be cheap.
    static TALLY: RefCell<CellTally> = const { RefCell::new(CellTally::ZERO) };
}

pub struct CellState {
    tally: CellTally,
    sigma: f64,
}

xdevs::component!(ident = Cell, input = { input<usize> }, output = { output<usize> }, state = CellState);

const CELL: Cell = Cell::new(CellState { tally: CellTally::ZERO, sigma: f64::INFINITY });

impl xdevs::Atomic for Cell {
    fn lambda(state: &CellState, output: &mut Self::Output) {
        output.output.add_value(state.tally.received).unwrap();
    }

    fn delta_int(state: &mut CellState) {
        state.tally.internal += 1;
        state.sigma = f64::INFINITY;
    }

    fn delta_ext(state: &mut CellState, _: f64, input: &Self::Input) {
        state.tally.external += 1;
        state.tally.received += input.input.len();
        state.sigma = 0.0;
    }

    fn ta(state: &CellState) -> f64 {
        state.sigma
    }

    fn stop(state: &mut CellState) {
        TALLY.with_borrow_mut(|tally| tally.add(state.tally));
    }
}

xdevs::component!(ident = Seeder, output = { output<usize> }, state = f64);

impl xdevs::Atomic for Seeder {
    fn lambda(_: &f64, output: &mut Self::Output) {
        output.output.add_value(0).unwrap();
    }

    fn delta_int(sigma: &mut f64) {
        *sigma = f64::INFINITY;
    }

    fn delta_ext(_: &mut f64, _: f64, _: &Self::Input) {}

    fn ta(sigma: &f64) -> f64 {
        *sigma
    }
}

// The levels. The outermost is `Top`, and `TOP` is its initial state.
include!(concat!(env!("OUT_DIR"), "/hi.rs"));

xdevs::component!(
    ident = Hi,
    components = { seeder: Seeder, top: Top },
    couplings = { seeder.output -> top.input }
);

pub fn hi() -> Sample {
    super::simulate(|| const { Hi::new(Seeder::new(0.0), TOP) }, 1.0, || Work::Cells(TALLY.take()))
}
