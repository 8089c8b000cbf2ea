use devs_runtime::observe::{Observer, Transition};
use devs_runtime::{Cause, Quantity, prelude::*};

use crate::assert_near;
use crate::systems::Plain;

/// Compares each variable with the exact solution, between one transition and the next.
#[derive(Default)]
struct Judge {
    since: f64,
    shown: Vec<Quantity>,
    longest: f64,
}

impl Observer for Judge {
    fn transition(&mut self, transition: &Transition<'_>) -> Result<(), Cause> {
        for share in 0..if self.shown.is_empty() { 0 } else { 50 } {
            let time = self.since + (transition.time - self.since) * f64::from(share) / 49.0;
            assert_near(self.shown[0].at(time), time.sin(), 1e-4);
            assert_near(self.shown[1].at(time), time.cos(), 1e-4);
        }
        self.longest = self.longest.max(transition.time - self.since);
        (self.since, self.shown) = (transition.time, transition.quantities());
        Ok(())
    }
}

#[test]
fn the_variables_are_curves_that_follow_the_solution_between_events() {
    let oscillator = Plain::new([0.0, 1.0], |_, [x, v], _| [v, -x]).ode();
    let mut sim = Simulation::new(oscillator).unwrap().observe(Judge::default());
    sim.run_until(60.0).unwrap();
    assert_eq!(sim.observer().shown[1].name(), "state[1]");
    assert!(sim.observer().longest > 3.0, "no straight line could do that");
}
