//! Input and output in the middle of the solver's steps.

use devs_runtime::prelude::*;

use crate::systems::Plain;
use crate::{assert_near, sent};

fn lag() -> Plain<1> {
    Plain::new([1.0], |_, [x], u| [u - x])
}

#[test]
fn input_at_any_time_is_exact_to_the_tolerance() {
    for tolerance in [1e-5, 1e-7, 1e-10] {
        let ode = lag().ode().relative_tolerance(tolerance).absolute_tolerance(tolerance);
        let mut sim = Simulation::new(ode).unwrap();
        let (mut time, mut exact, mut u) = (0.0, 1.0, 0.0);
        for k in (1..100).map(f64::from) {
            // Gaps from a millionth to ten time constants.
            let gap = f64::powf(10.0, 7.0 * (k * 0.618_034).fract() - 6.0);
            (time, exact) = (time + gap, u + (exact - u) * (-gap).exp());
            u = k.sin();
            sim.inject(time, |ports| ports.input.send(u)).unwrap();
            sim.run_until(time).unwrap();
            assert_near(sim.model().state(time)[0], exact, 30.0 * tolerance);
        }
    }
}

#[test]
fn samples_come_at_the_period_and_on_request_and_change_nothing() {
    let mut sim = Simulation::new(lag().ode().sample_every(0.25)).unwrap();
    for time in [0.3, 0.5] {
        sim.inject(time, |ports| ports.request.send(())).unwrap();
    }
    let samples = sent(&mut sim, 1.0, |ports| &ports.output);
    let times: Vec<_> = samples.iter().map(|(time, _)| *time).collect();
    assert_eq!(times, [0.0, 0.25, 0.3, 0.5, 0.75, 1.0]);
    samples.iter().for_each(|(time, [x])| assert_near(*x, (-time).exp(), 1e-6));

    let mut unsampled = Simulation::new(lag().ode()).unwrap();
    unsampled.run_until(1.0).unwrap();
    assert_eq!(unsampled.model().state(1.0), samples[5].1);
}

#[test]
fn a_sample_shows_the_algebraic_variables_as_the_input_of_its_instant_leaves_them() {
    let system = Plain::new([0.0, 0.0], |_, [x, z], u| [z, z - (u - x)]).last_is_algebraic();
    let mut sim = Simulation::new(system.ode().sample_every(1.0)).unwrap();
    sim.inject(1.0, |ports| ports.input.send(5.0)).unwrap();
    let samples = sent(&mut sim, 2.0, |ports| &ports.output);
    assert_eq!(samples.iter().map(|(time, _)| *time).collect::<Vec<_>>(), [0.0, 1.0, 2.0]);
    assert_near(samples[1].1[1], 5.0, 1e-6);
    assert_near(samples[2].1[1], 5.0 / 1.0_f64.exp(), 1e-5);
}

#[atomic(outputs(u: f64), phases(Done, Wrong, Right))]
struct Glitch;

machine! {
    impl Glitch {
        to start hold in Wrong for 1.0;
        after Wrong output u(-1.0);
        from Wrong go to Right;
        hold in Right for 0.0;
        after Right output u(4.0);
        from Right go to Done;
        passivate in Done;
    }
}

coupled! {
    struct Glitched(system: Plain<1>) {
        outputs { crossed: char }
        components { source: Glitch = Glitch, ode: devs_runtime::ode::Ode<Plain<1>> = system.ode() }
        couplings { source.u -> ode.input; ode.crossed -> self.crossed; }
    }
}

#[test]
fn an_input_that_stands_for_no_time_raises_no_crossing_and_no_error() {
    let mut system = Plain::new([0.0], |_, _, u| [u.sqrt()]);
    system.crossings = |_, _, u, watch| {
        watch.falling(u + 0.5, 'f');
        watch.rising(u - 0.5, 'r');
    };
    let mut sim = Simulation::new(Glitched::new(system)).unwrap();
    assert_eq!(sent(&mut sim, 3.0, |ports| &ports.crossed), [(1.0, 'r')]);
    assert_near(sim.model().ode.state(3.0)[0], 4.0, 1e-6);
}
