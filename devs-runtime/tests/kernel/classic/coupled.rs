use devs_runtime::{Error, prelude::*};

use crate::models::DuellistPhase::{Done, Fallen};
use crate::models::{Adder, Duellist, adder, bags};

macro_rules! duel {
    ($name:ident $($select:tt)*) => {
        coupled! {
            struct $name {
                outputs { shot: u32 }
                components { a: Duellist = Duellist(1), b: Duellist = Duellist(2) }
                couplings { a.shot -> b.hit, self.shot; b.shot -> a.hit, self.shot; }
                $($select)*
            }
        }
    };
}

duel!(ParallelDuel);
duel!(Undecided select(|imminent| imminent.len()));

// ANCHOR: duel
coupled! {
    struct ClassicDuel {
        outputs { shot: u32 }
        components { a: Duellist = Duellist(1), b: Duellist = Duellist(2) }
        couplings { a.shot -> b.hit, self.shot; b.shot -> a.hit, self.shot; }
        select { b, a }
    }
}
// ANCHOR_END: duel

// Both duellists are due at time 1.
//
// Parallel: both outputs are computed from the state before the step, so both shoot. Each then has
// a confluent transition, which is δint (Done) and then δext (Fallen). One step, and both fall.
//
// Classic with `b` first: only `b` shoots, and has δint (Done). `a` is due but not selected, so it
// has δext, which cancels its deadline. It never shoots. One step, and only `a` falls.
#[test]
fn classic_and_parallel_differ_on_a_tie() {
    let mut parallel = Simulation::new(ParallelDuel::new()).unwrap();
    assert_eq!(bags(&mut parallel, |output| &output.shot), [[1, 2]]);
    assert_eq!((parallel.model().a.phase(), parallel.model().b.phase()), (Fallen, Fallen));
    assert_eq!(parallel.counts().confluent, 2);

    let mut classic = Simulation::new(ClassicDuel::new()).unwrap();
    assert_eq!(bags(&mut classic, |output| &output.shot), [[2]]);
    assert_eq!((classic.model().a.phase(), classic.model().b.phase()), (Fallen, Done));
    let counts = classic.counts();
    assert_eq!((counts.internal, counts.external, counts.confluent), (1, 1, 0));
}

#[test]
fn a_selection_out_of_range_is_an_error() {
    coupled! {
        struct Frame { components { duel: Undecided = Undecided::new() } }
    }
    let mut sim = Simulation::new(Frame::new()).unwrap();
    let error = sim.run().unwrap_err().to_string();
    assert_eq!(error, "`duel` at time 1: `select` chose index 2, but 2 components are imminent");
    assert!(matches!(sim.run(), Err(Error::Halted { .. })));
}

macro_rules! chain {
    ($name:ident $($select:tt)*) => {
        coupled! {
            struct $name {
                inputs { add: u32 }
                outputs { sum: u32 }
                components {
                    lone: Adder = adder(1000),
                    links: [Adder] = [1, 10, 100].map(adder),
                    absent: Option<Adder> = None,
                }
                couplings {
                    for i in 1..links.len() { links[i - 1].sum -> links[i].add; }
                    self.add -> links[0].add;
                    lone.sum -> self.sum;
                    links[..].sum -> self.sum;
                }
                $($select)*
            }
        }
    };
}

chain!(AllAtOnce);
chain!(LinksFirst select { absent, links });
chain!(Backwards select(|imminent| imminent.len() - 1));
chain!(MiddleFirst select(|imminent| {
    imminent.iter().position(|due| (due.name(), due.index()) == ("links", Some(1))).unwrap_or(0)
}));

#[test]
fn a_component_that_is_passed_over_takes_its_input_and_fires_later() {
    // In order of index, each link has heard the one before it. `lone` is left out, so it is last.
    let mut sim = Simulation::new(LinksFirst::new()).unwrap();
    assert_eq!(bags(&mut sim, |output| &output.sum), [[1], [11], [111], [1000]]);
    assert_eq!(sim.model().links[1].clocks, [(1.0, 0.0)]);
    assert_eq!(sim.now(), 1.0);
}

#[test]
fn a_function_sees_names_and_indices_in_order() {
    let mut sim = Simulation::new(Backwards::new()).unwrap();
    assert_eq!(bags(&mut sim, |output| &output.sum), [[100], [10], [1], [1000]]);
    let mut sim = Simulation::new(MiddleFirst::new()).unwrap();
    assert_eq!(bags(&mut sim, |output| &output.sum), [[10], [1000], [1], [110]]);
}

#[test]
fn outside_input_for_the_selected_component_is_confluent() {
    let mut sim = Simulation::new(LinksFirst::new()).unwrap();
    sim.inject(1.0, |input| input.add.send(5)).unwrap();
    sim.step().unwrap();
    assert_eq!((sim.output().sum[0], sim.counts().confluent), (1, 1));
}

coupled! {
    struct ClassicOutside {
        outputs { sum: u32 }
        components { classic: LinksFirst = LinksFirst::new(), parallel: AllAtOnce = AllAtOnce::new() }
        couplings { classic.sum -> self.sum; parallel.sum -> self.sum; }
        select { parallel }
    }
}

coupled! {
    struct ParallelOutside {
        outputs { sum: u32 }
        components { forwards: LinksFirst = LinksFirst::new(), backwards: Backwards = Backwards::new() }
        couplings { forwards.sum -> self.sum; backwards.sum -> self.sum; }
    }
}

#[test]
fn a_select_rules_only_its_own_level() {
    let mut sim = Simulation::new(ClassicOutside::new()).unwrap();
    let expected = [vec![1000, 1, 10, 100], vec![1], vec![11], vec![111], vec![1000]];
    assert_eq!(bags(&mut sim, |output| &output.sum), expected);
    let mut sim = Simulation::new(ParallelOutside::new()).unwrap();
    assert_eq!(bags(&mut sim, |output| &output.sum), [[1, 100], [11, 10], [111, 1], [1000, 1000]]);
}

#[cfg(feature = "parallel")]
#[test]
fn threads_keep_to_the_select() {
    let mut sim = Simulation::new(ParallelOutside::new()).unwrap().always_parallel();
    sim.run().unwrap();
    let sums = (sim.model().forwards.links[2].sum, sim.model().backwards.links[2].sum);
    assert_eq!((sums, sim.counts().steps), ((111, 110), 4));
}

#[cfg(feature = "observe")]
#[test]
fn an_observer_sees_an_external_transition_for_the_one_passed_over() {
    use devs_runtime::observe::{Observer, Transition};

    struct Kinds(Vec<String>);

    impl Observer for Kinds {
        fn transition(&mut self, seen: &Transition<'_>) -> Result<(), devs_runtime::Cause> {
            self.0.push(format!("{} {}", seen.path, seen.kind));
            Ok(())
        }
    }

    let mut sim = Simulation::new(ClassicDuel::new()).unwrap().observe(Kinds(Vec::new()));
    sim.run().unwrap();
    assert_eq!(sim.observer().0, ["a initial", "b initial", "a external", "b internal"]);
}
