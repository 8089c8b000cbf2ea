//! A moving quantity follows the time that its model gives, whatever input comes and whoever looks.

use devs_runtime::observe::Observable;
use devs_runtime::trace::Series;
use devs_runtime::{Quantities, prelude::*};

use crate::series::{rows, series_of};

/// The age of information: the time since the latest update that arrived intact.
#[atomic(inputs(update: bool), phases(Listening))]
#[derive(Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Monitor {
    updates: u32,
    updated: f64,
}

// ANCHOR: machine
machine! {
    impl Monitor {
        to start passivate in Listening;
        when in Listening and receive update(&is_intact) if is_intact stay {
            self.updates += 1;
            self.updated = cx.now();
        }
        show updates = self.updates;
        show age = 0, slope 1, at self.updated;
    }
}
// ANCHOR_END: machine

/// The same by hand. After an intact update, its state is always the same.
#[atomic(inputs(update: bool))]
#[derive(Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Ager {
    age: f64,
}

// ANCHOR: atomic
impl Atomic for Ager {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.age = if input.update.contains(&true) { 0.0 } else { self.age + cx.elapsed() };
    }

    fn show_quantities(&self, cx: &Context<Self>, show: &mut Quantities) {
        show.at(cx.now()).sloped("age", self.age, 1);
    }
}
// ANCHOR_END: atomic

/// The rows of the age from the present up to the time 4.
fn ages<M: Observable>(sim: Simulation<M>) -> Vec<(f64, f64)> {
    let mut bytes = Vec::new();
    let mut sim = sim.observe(Series::new(&mut bytes).unwrap());
    sim.run_until(4.0).unwrap();
    sim.close().unwrap();
    rows(str::from_utf8(&bytes).unwrap(), "age")
}

/// With the input of `fill` at 1 and at 3.
fn fed<M: Simulate>(model: M, fill: impl Fn(&mut M::Input)) -> Simulation<M> {
    let mut sim = Simulation::new(model).unwrap();
    [1.0, 3.0].into_iter().for_each(|time| sim.inject(time, &fill).unwrap());
    sim
}

const STRAIGHT: [(f64, f64); 2] = [(0.0, 0.0), (4.0, 4.0)];
const SAWTOOTH: [(f64, f64); 6] =
    [(0.0, 0.0), (1.0, 1.0), (1.0, 0.0), (3.0, 2.0), (3.0, 0.0), (4.0, 1.0)];

#[test]
fn it_goes_on_through_ignored_input() {
    assert_eq!(ages(fed(Monitor::default(), |input| input.update.send(false))), STRAIGHT);
    let by_hand = ages(fed(Ager::default(), |input| input.update.send(false)));
    assert_eq!(by_hand, [0.0, 1.0, 3.0, 4.0].map(|time| (time, time)));
}

#[test]
fn it_starts_again_at_each_reset_even_to_the_same_state() {
    assert_eq!(ages(fed(Monitor::default(), |input| input.update.send(true))), SAWTOOTH);
    assert_eq!(ages(fed(Ager::default(), |input| input.update.send(true))), SAWTOOTH);
}

#[cfg(feature = "serde")]
#[test]
fn a_resumed_run_shows_what_an_unbroken_one_does() {
    let mut sim = fed(Monitor::default(), |input| input.update.send(false));
    sim.run_until(2.0).unwrap();
    let sim = Simulation::restore(Monitor::default(), &sim.checkpoint().unwrap()).unwrap();
    assert_eq!(ages(sim), [(2.0, 2.0), (4.0, 4.0)]);
}

#[test]
fn its_time_may_be_to_come_or_missing() {
    #[atomic(phases(Braking, Still))]
    #[derive(Debug)]
    struct Car;

    machine! {
        impl Car {
            to start hold in Braking for 4.0;
            from Braking go to Still;
            passivate in Still;
            show left = 0, acceleration 2, at cx.deadline();
            show speed = 0, at cx.deadline(), slope if cx.phase_is(CarPhase::Braking) { -2 } else { 0 };
            show age = 0, slope 1, at None::<f64>;
        }
    }

    let series = series_of(Car, 5.0);
    assert_eq!(rows(&series, "speed"), [(0.0, 8.0), (4.0, 0.0), (5.0, 0.0)]);
    let left = rows(&series, "left");
    let (gap, curve) = left.split_last().unwrap();
    assert!(curve.len() > 9 && curve.iter().all(|(time, left)| (4.0 - time).powi(2) == *left));
    assert!(gap.0 == 4.0 && gap.1.is_nan());
    assert_eq!(rows(&series, "age"), []);
}

#[cfg(feature = "federation")]
#[test]
fn a_hosted_model_shows_the_same() {
    let host =
        || devs_runtime::federation::Federate::new(Simulation::new(Monitor::default()).unwrap());
    assert_eq!(ages(fed(host(), |input| input.update.send(false))), STRAIGHT);
    assert_eq!(ages(fed(host(), |input| input.update.send(true))), SAWTOOTH);
}

#[cfg(feature = "network")]
#[test]
fn it_goes_on_through_a_move_and_up_to_a_removal() {
    use devs_runtime::network::{Change, Network};

    let mut network = Network::new();
    let update = network.add_input::<bool>("update").unwrap();
    let change = network.add_input::<Change>("change").unwrap();
    network.add("here", Monitor::default()).unwrap();
    network.couple("self.update", "here.update").unwrap();
    network.couple("self.change", "executive").unwrap();
    let mut sim = Simulation::new(network).unwrap();
    sim.inject(1.0, |input| update.send(input, false)).unwrap();
    sim.inject(2.0, |input| change.send(input, Change::relocate("here", "there"))).unwrap();
    sim.inject(3.0, |input| change.send(input, Change::remove("there"))).unwrap();
    assert_eq!(ages(sim), [0.0, 2.0, 2.0, 3.0].map(|time| (time, time)));
}
