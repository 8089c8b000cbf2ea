//! Finds a pulse that the solver has stepped over, by trying the derivatives within its steps.
//!
//! Along a sound step they follow a polynomial, as the state does.

use super::equations::Equations;
use super::leg::{NODES, Piece};

/// The time between probes, as a share of the time since the run began.
const SHARE: f64 = 0.99e-3;
const LEAST_SPACING: f64 = 0.99e-15;
/// A departure from the polynomial counts if it is worth this many tolerances.
const TOLERANCES: f64 = 10.0;

#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Lookout {
    began: f64,
    latest: Option<Find>,
}

/// Something happens within `spacing` after `time`.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Find {
    pub(super) time: f64,
    pub(super) spacing: f64,
}

impl Lookout {
    pub(super) fn new(began: f64) -> Self {
        Self { began, latest: None }
    }

    /// The solution has come as far as `find`.
    pub(super) fn note(&mut self, find: Find) {
        self.latest = Some(find);
    }

    /// The longest step of a leg that starts at `origin`, if it has a find before it.
    pub(super) fn careful_step(&self, origin: f64) -> Option<f64> {
        self.latest.filter(|find| find.time == origin).map(|find| find.spacing)
    }

    fn spacing(&self, time: f64) -> f64 {
        let usual = SHARE * (time - self.began).abs();
        // What has just happened may happen again, however old the run has grown.
        let close = self.latest.map_or(usual, |find| find.spacing.max(SHARE * (time - find.time)));
        usual.min(close).max(LEAST_SPACING).max(2.0 * f64::EPSILON * time.abs())
    }

    /// Probes a `piece` of the leg that starts at `origin`, and counts those `probes`.
    pub(super) fn search(
        &self,
        equations: &Equations,
        origin: f64,
        piece: &Piece,
        probes: &mut usize,
    ) -> Option<Find> {
        let (mut time, end) = (origin + piece.from, origin + piece.to);
        if time + self.spacing(time) >= end {
            return None;
        }
        let mut state = vec![0.0; piece.variables()];
        let mut evaluate = |elapsed: f64, rates: &mut [f64]| {
            piece.write(elapsed, &mut state);
            (equations.derivatives)(origin + elapsed, &state, rates);
        };
        let (mut rates, mut expected) =
            (vec![0.0; piece.variables()], vec![0.0; piece.variables()]);
        let mut values = vec![[0.0; NODES]; rates.len()];
        for node in 0..NODES {
            evaluate(piece.node(node), &mut rates);
            values.iter_mut().zip(&rates).for_each(|(column, rate)| column[node] = *rate);
        }
        let smooth = Piece::new(piece.from, piece.to, values);
        let mut allowed: Vec<_> =
            (0..rates.len()).map(|row| harmless(equations, piece, row)).collect();
        let mut is_widened = false;
        loop {
            let spacing = self.spacing(time);
            if time + spacing >= end {
                return None;
            }
            *probes += 1;
            let elapsed = time + spacing - origin;
            evaluate(elapsed, &mut rates);
            smooth.write(elapsed, &mut expected);
            if !departs(&rates, &expected, &allowed) {
                time += spacing;
            } else if std::mem::replace(&mut is_widened, true) {
                return Some(Find { time, spacing });
            } else {
                widen(&mut allowed, equations, origin, piece);
            }
        }
    }
}

fn departs(rates: &[f64], expected: &[f64], allowed: &[f64]) -> bool {
    rates.iter().zip(expected).zip(allowed).any(|((rate, expected), allowed)| {
        expected.is_finite() && (rate.is_nan() || (rate - expected).abs() > *allowed)
    })
}

/// A change in a derivative that would not matter even if it lasted for the whole step.
fn harmless(equations: &Equations, piece: &Piece, row: usize) -> f64 {
    let tolerance = equations.accuracy.tolerance(row, piece.first(row));
    TOLERANCES * tolerance * equations.inertia(row) / (piece.to - piece.from)
}

/// Allows for what the solver's own error does to the derivatives, which is much if the system is
/// stiff. It costs as much as a Jacobian, so it waits until it is needed.
fn widen(allowed: &mut [f64], equations: &Equations, origin: f64, piece: &Piece) {
    let mut state: Vec<_> = (0..allowed.len()).map(|variable| piece.first(variable)).collect();
    let (time, mut base, mut moved) = (origin + piece.from, state.clone(), state.clone());
    (equations.derivatives)(time, &state, &mut base);
    // Late in a run the clock is coarse. A slope shows on both sides of a time, and an edge on one.
    let mut before = base.clone();
    (equations.derivatives)(time.next_down(), &state, &mut before);
    (equations.derivatives)(time.next_up(), &state, &mut moved);
    for (row, allowed) in allowed.iter_mut().enumerate() {
        let tick = (moved[row] - base[row]).abs().min((before[row] - base[row]).abs());
        *allowed += if tick.is_finite() { TOLERANCES * tick } else { 0.0 };
    }
    for variable in 0..state.len() {
        let value = state[variable];
        state[variable] += TOLERANCES * equations.accuracy.tolerance(variable, value);
        (equations.derivatives)(time, &state, &mut moved);
        state[variable] = value;
        for ((allowed, moved), base) in allowed.iter_mut().zip(&moved).zip(&base) {
            *allowed += Some((moved - base).abs()).filter(|it| it.is_finite()).unwrap_or(0.0);
        }
    }
}
