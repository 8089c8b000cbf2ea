//! Random stable linear systems, at time scales from 1e-9 to 1e6, against their exact solutions.

use std::array::from_fn;
use std::cell::Cell;

use devs_runtime::prelude::*;
use devs_runtime::quantized::{Operand, Qss1, Qss2, Segment, Sum, Threshold};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::sent;

type Vector = [f64; 3];
type Matrix = [Vector; 3];

/// In units of the time scale.
const END: f64 = 5.0;

fn apply(matrix: &Matrix, vector: Vector) -> Vector {
    matrix.map(|row| (0..3).map(|k| row[k] * vector[k]).sum())
}

fn product(a: &Matrix, b: &Matrix) -> Matrix {
    from_fn(|i| from_fn(|j| (0..3).map(|k| a[i][k] * b[k][j]).sum()))
}

fn inverse(m: &Matrix) -> Matrix {
    let at = |i: usize, j: usize| m[i % 3][j % 3];
    let cofactor = |i, j| at(i + 1, j + 1) * at(i + 2, j + 2) - at(i + 1, j + 2) * at(i + 2, j + 1);
    let determinant: f64 = (0..3).map(|j| m[0][j] * cofactor(0, j)).sum();
    from_fn(|i| from_fn(|j| cofactor(j, i) / determinant))
}

/// x′ = V D V⁻¹ x, where D has the eigenvalues -damping ± i frequency and -decay.
#[derive(Clone, Debug)]
struct Linear {
    basis: Matrix,
    damping: f64,
    frequency: f64,
    decay: f64,
    initial: Vector,
}

impl Linear {
    fn in_basis(&self, modal: Matrix) -> Matrix {
        product(&self.basis, &product(&modal, &inverse(&self.basis)))
    }

    fn matrix(&self) -> Matrix {
        let (a, w) = (self.damping, self.frequency);
        self.in_basis([[-a, w, 0.0], [-w, -a, 0.0], [0.0, 0.0, -self.decay]])
    }

    fn exact(&self, time: f64) -> Vector {
        let (fade, (sin, cos)) = ((-self.damping * time).exp(), (self.frequency * time).sin_cos());
        let (c, s, e) = (fade * cos, fade * sin, (-self.decay * time).exp());
        apply(&self.in_basis([[c, s, 0.0], [-s, c, 0.0], [0.0, 0.0, e]]), self.initial)
    }

    /// Kofman's bound, |V| |Re(Λ)⁻¹ Λ| |V⁻¹| q, over the complex eigenvectors.
    fn bound(&self, quantum: f64) -> Vector {
        let back = inverse(&self.basis);
        let pair: f64 = (0..3).map(|j| back[0][j].hypot(back[1][j])).sum();
        let single: f64 = back[2].iter().map(|entry| entry.abs()).sum();
        let gain = self.damping.hypot(self.frequency) / self.damping;
        self.basis.map(|v| quantum * (v[0].hypot(v[1]) * gain * pair + v[2].abs() * single))
    }

    /// How often the first variable crosses `level`, unless the error bound leaves that open.
    fn crossings(&self, level: f64, quantum: f64) -> Option<usize> {
        const TIMES: u32 = 2000;
        let reach = self.bound(quantum).map(|bound| bound + quantum);
        let matrix = self.matrix();
        let least_speed = apply(&matrix.map(|row| row.map(f64::abs)), reach)[0];
        let mut sides = Vec::new();
        for k in 0..=TIMES {
            let state = self.exact(END * f64::from(k) / f64::from(TIMES));
            let is_near = (state[0] - level).abs() < reach[0] + 4.0 * quantum;
            if is_near && (k % TIMES == 0 || apply(&matrix, state)[0].abs() < least_speed) {
                return None;
            }
            sides.push(state[0] > level);
        }
        Some(sides.windows(2).filter(|pair| pair[0] != pair[1]).count())
    }
}

fn systems() -> impl Strategy<Value = Linear> {
    let row = || prop::array::uniform3(-0.3..0.3);
    let parts = ([row(), row(), row()], 0.3..1.0, 0.0..4.0, 0.3..5.0, row());
    parts.prop_map(|(skew, damping, frequency, decay, initial): (Matrix, _, _, _, Vector)| Linear {
        basis: from_fn(|i| from_fn(|j| skew[i][j] + f64::from(i == j))),
        damping,
        frequency,
        decay,
        initial: initial.map(|value| 4.0 * value),
    })
}

macro_rules! check {
    ($test:ident, $model:ident, $integrator:ident, $signal:ty, $quanta:expr) => {
        coupled! {
            struct $model(matrix: Matrix, initial: Vector, quantum: f64, level: f64) {
                outputs { crossed: () }
                components {
                    x: [$integrator] = initial.map(|value| $integrator::new(quantum, value)),
                    rates: [Sum<$signal>] = matrix.map(Sum::new),
                    threshold: Threshold<$signal> = Threshold::new(level),
                }
                couplings {
                    x[0].output.map(Operand::at::<0>) -> rates[..].input;
                    x[1].output.map(Operand::at::<1>) -> rates[..].input;
                    x[2].output.map(Operand::at::<2>) -> rates[..].input;
                    for i in 0..3 { rates[i].output -> x[i].derivative; }
                    x[0].output -> threshold.input;
                    threshold.rising -> self.crossed;
                    threshold.falling -> self.crossed;
                }
            }
        }

        #[test]
        fn $test() {
            let config = Config { cases: 50, failure_persistence: None, ..Config::default() };
            let random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
            let compared = Cell::new(0);
            let cases = (systems(), -9.0..6.0, $quanta, -0.3..0.3);
            let result = TestRunner::new_with_rng(config, random).run(&cases, |case| {
                let (system, scale, quantum, level) = case;
                let (scale, quantum) = (f64::powf(10.0, scale), f64::powf(10.0, quantum));
                let matrix = system.matrix().map(|row| row.map(|entry| entry / scale));
                let model = $model::new(matrix, system.initial, quantum, level);
                let mut sim = Simulation::new(model).unwrap();
                let mut crossings = 0;
                for time in (1..=50).map(|k| END * f64::from(k) / 50.0) {
                    crossings += sent(&mut sim, time * scale, |ports| &ports.crossed).len();
                    for (i, exact) in system.exact(time).into_iter().enumerate() {
                        let error = (sim.model().x[i].value(time * scale) - exact).abs();
                        prop_assert!(error <= system.bound(quantum)[i], "{} at {}", error, time);
                    }
                }
                if let Some(expected) = system.crossings(level, quantum) {
                    prop_assert_eq!(crossings, expected);
                    compared.set(compared.get() + expected);
                }
                Ok(())
            });
            result.unwrap();
            assert!(compared.get() >= 20, "only {} crossings were compared", compared.get());
        }
    };
}

check!(qss1_keeps_its_bound_and_counts_crossings, First, Qss1, f64, -3.0..-2.5);
check!(qss2_keeps_its_bound_and_counts_crossings, Second, Qss2, Segment, -4.5..-2.5);
