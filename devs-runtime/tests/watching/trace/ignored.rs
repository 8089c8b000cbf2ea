//! A moving quantity goes on through input that its model ignores, and through no other.

use devs_runtime::observe::Observable;
use devs_runtime::trace::Series;
use devs_runtime::{Quantities, prelude::*};

use crate::series::rows;

/// Fills by 2 in each unit of time, and keeps only the level at which it began to.
#[atomic(inputs(knock: (), hum: (), add: f64, set: f64), phases(Filling))]
#[derive(Debug)]
struct Basin(f64);

machine! {
    impl Basin {
        to start passivate in Filling;
        when in Filling and receive hum stay;
        when in Filling and receive add(more) if *more != 0.0 stay { self.0 += 2.0 * cx.elapsed() + more; }
        when in Filling and receive set(level) stay { self.0 = *level; }
        show level = self.0, slope 2;
    }
}

/// The rows of `quantity` up to the time 4, with the input of `fill` at 1 and at 3.
fn course<M: Observable>(
    model: M,
    quantity: &str,
    fill: impl Fn(&mut M::Input),
) -> Vec<(f64, f64)> {
    let mut bytes = Vec::new();
    let mut sim = Simulation::new(model).unwrap().observe(Series::new(&mut bytes).unwrap());
    [1.0, 3.0].into_iter().for_each(|time| sim.inject(time, &fill).unwrap());
    sim.run_until(4.0).unwrap();
    sim.close().unwrap();
    rows(str::from_utf8(&bytes).unwrap(), quantity)
}

const STRAIGHT: [(f64, f64); 2] = [(0.0, 0.0), (4.0, 8.0)];
const SAWTOOTH: [(f64, f64); 6] =
    [(0.0, 0.0), (1.0, 2.0), (1.0, 0.0), (3.0, 4.0), (3.0, 0.0), (4.0, 2.0)];

#[test]
fn a_machine_goes_on_without_a_rule_past_a_guard_and_through_a_bare_stay() {
    assert_eq!(course(Basin(0.0), "level", |input| input.knock.send(())), STRAIGHT);
    assert_eq!(course(Basin(0.0), "level", |input| input.add.send(0.0)), STRAIGHT);
    assert_eq!(course(Basin(0.0), "level", |input| input.hum.send(())), STRAIGHT);
}

#[test]
fn a_rule_that_sets_the_same_level_again_starts_from_there() {
    assert_eq!(course(Basin(0.0), "level", |input| input.set.send(0.0)), SAWTOOTH);
}

/// Falls from rest, and is put back by `true`.
#[atomic(inputs(catch: bool))]
#[derive(Debug)]
struct Stone(u32);

impl Atomic for Stone {
    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        self.0 += u32::from(input.catch[0]);
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        show.sloped("speed", 0, 2);
        show.accelerating("depth", 0, 0, 2);
    }
}

#[test]
fn a_model_that_is_written_by_hand_is_judged_by_its_state() {
    assert_eq!(course(Stone(0), "speed", |input| input.catch.send(false)), STRAIGHT);
    assert_eq!(course(Stone(0), "speed", |input| input.catch.send(true)), SAWTOOTH);
    let depth = course(Stone(0), "depth", |input| input.catch.send(false));
    assert!(
        depth.ends_with(&[(4.0, 16.0)]) && depth.iter().all(|(time, depth)| time * time == *depth)
    );
}

#[cfg(feature = "federation")]
#[test]
fn a_hosted_model_goes_on_too() {
    let host = devs_runtime::federation::Federate::new(Simulation::new(Basin(0.0)).unwrap());
    assert_eq!(course(host, "level", |input| input.knock.send(())), STRAIGHT);
}

#[cfg(feature = "network")]
#[test]
fn a_model_goes_on_up_to_its_removal_and_the_next_of_its_name_starts_afresh() {
    use devs_runtime::network::{Change, Network};

    let mut network = Network::new();
    let knock = network.add_input::<()>("knock").unwrap();
    let change = network.add_input::<Change>("change").unwrap();
    network.add("basin", Basin(0.0)).unwrap();
    network.couple("self.knock", "basin.knock").unwrap();
    network.couple("self.change", "executive").unwrap();
    let level = course(network, "level", |input| {
        knock.send(input, ());
        change.send(input, Change::remove("basin"));
        change.send(input, Change::add("basin", || Basin(0.0)));
        change.send(input, Change::couple("self.knock", "basin.knock"));
    });
    assert_eq!(level, SAWTOOTH);
}
