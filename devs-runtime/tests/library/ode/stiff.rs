//! Stiff systems and DAEs. Figures that theory does not give are from SciPy 1.17's Radau method, at
//! a relative tolerance of 1e-10.

use devs_runtime::ode::{Ode, System};
use devs_runtime::prelude::*;

use crate::systems::Plain;
use crate::{assert_near, sent};

pub fn state_at<S: System>(ode: Ode<S>, time: f64) -> S::State {
    let mut sim = Simulation::new(ode).unwrap();
    sim.run_until(time).unwrap();
    sim.model().state(time)
}

#[test]
fn van_der_pol_at_a_thousand_has_its_period_in_few_steps() {
    let mut system = Plain::new([2.0, 0.0], |_, [x, v], _| [v, 1000.0 * (1.0 - x * x) * v - x]);
    system.crossings = |_, [x, _], _, watch| watch.falling(x, 'x');
    let mut sim = Simulation::new(system.ode()).unwrap();
    let falls = sent(&mut sim, 3000.0, |ports| &ports.crossed);
    assert_eq!(falls.len(), 2);
    assert_near(falls[0].0, 807.0847, 0.02);
    assert_near(falls[1].0 - falls[0].0, 1614.4011, 0.04);
    assert_near(sim.model().state(3000.0)[0], -1.510_607, 1e-4);
    assert!(sim.model().solver_steps() < 5000, "{}", sim.model().solver_steps());
}

// ANCHOR: robertson
/// Three species, of which the last follows from the others, since their sum is 1.
#[derive(Clone)]
struct Robertson;

impl System for Robertson {
    type State = [f64; 3];
    type Input = ();
    type Event = ();

    fn initial(&self) -> [f64; 3] {
        [1.0, 0.0, 0.0]
    }

    fn derivatives(&self, _time: f64, &[a, b, c]: &[f64; 3]) -> [f64; 3] {
        [-0.04 * a + 1e4 * b * c, 0.04 * a - 1e4 * b * c - 3e7 * b * b, a + b + c - 1.0]
    }

    fn mass(&self, row: usize, column: usize) -> f64 {
        if row == column && row != 2 { 1.0 } else { 0.0 }
    }
}
// ANCHOR_END: robertson

#[test]
fn robertsons_dae_has_the_known_values() {
    let assert_close = |actual: [f64; 3], expected: [f64; 3], share: f64| {
        actual.into_iter().zip(expected).for_each(|(a, e)| assert_near(a, e, share * e));
    };
    assert_close(
        state_at(Ode::new(Robertson), 40.0),
        [0.715_827_1, 9.185_535e-6, 0.284_163_7],
        1e-5,
    );
    let fine = Ode::new(Robertson).absolute_tolerances([1e-13, 1e-18, 1e-10]);
    assert_close(state_at(fine, 4e10), [5.208_345e-8, 2.083_338e-13, 1.0], 1e-3);
}

#[test]
fn an_algebraic_variable_is_found_from_a_poor_guess() {
    let cubic = Plain::new([8.0, 50.0], |_, [x, z], _| [-x, z * z * z + z - x - 2.0]);
    assert_near(state_at(cubic.last_is_algebraic().ode(), 0.0)[1], 2.0, 1e-6);
    let far = Plain::new([1.0, 0.0], |_, [x, z], _| [-x, z - 1e9 * x]);
    assert_near(state_at(far.last_is_algebraic().ode(), 1.0)[1], 1e9 / 1.0_f64.exp(), 2e3);
}

#[test]
fn a_full_mass_matrix_is_honoured() {
    // M x′ = -M x, so each variable decays alone.
    let mut system = Plain::new([1.0, 2.0], |_, [x, y], _| [-2.0 * x - y, -3.0 * y]);
    system.mass = |row, column| [[2.0, 1.0], [0.0, 3.0]][row][column];
    let [x, y] = state_at(system.ode(), 1.0);
    assert_near(x, f64::exp(-1.0), 2e-6);
    assert_near(y, 2.0 * f64::exp(-1.0), 4e-6);
}

#[test]
fn the_answer_does_not_depend_on_the_unit_or_the_start_of_time() {
    for (unit, start) in [(1e-12, 0.0), (1e-9, 0.0), (1e6, 0.0), (1.0, -7.0), (1.0, 1e9)] {
        // From rest, x = 1 - cos t.
        let mut system = Plain::new([0.0, 0.0], |_, [x, v], unit| [v / unit, (1.0 - x) / unit]);
        system.u = unit;
        let settings = Settings::new().start_time(start);
        let mut sim = Simulation::with_settings(system.ode(), settings).unwrap();
        sim.run_until(start + 20.0 * unit).unwrap();
        assert_near(sim.model().state(sim.now())[0], 1.0 - f64::cos(20.0), 2e-5);
    }
}

/// The heat equation on a rod with cold ends, from its slowest mode.
#[derive(Clone)]
pub struct Rod(pub usize);

impl System for Rod {
    type State = Vec<f64>;
    type Input = ();
    type Event = ();

    fn initial(&self) -> Vec<f64> {
        (1..=self.0)
            .map(|i| (std::f64::consts::PI * i as f64 / (self.0 + 1) as f64).sin())
            .collect()
    }

    fn derivatives(&self, _: f64, heat: &Vec<f64>) -> Vec<f64> {
        let at = |i: usize| heat.get(i).copied().unwrap_or(0.0);
        (0..self.0).map(|i| at(i.wrapping_sub(1)) - 2.0 * at(i) + at(i + 1)).collect()
    }
}

#[test]
fn a_state_may_be_a_vector_of_any_length() {
    let rate = 2.0 - 2.0 * (std::f64::consts::PI / 20.0).cos();
    assert_near(state_at(Ode::new(Rod(19)), 50.0)[9], (-50.0 * rate).exp(), 2e-6);
}

#[test]
fn a_run_ends_once_the_system_has_settled() {
    let mut sim = Simulation::new(Plain::new([1.0], |_, [x], _| [3.0 - x]).ode()).unwrap();
    sim.run().unwrap();
    assert_near(sim.model().state(1e20)[0], 3.0, 1e-6);
}
