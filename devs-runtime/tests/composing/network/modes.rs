//! A changing network under the other features.
#![cfg(any(
    feature = "federation",
    feature = "parallel",
    feature = "realtime",
    feature = "structure"
))]

use devs_runtime::network::{Change, Network};
use devs_runtime::prelude::*;

use crate::models::{managed, timer};

/// At 1 it gains a timer, which sends 7 on `out` at 3, or 2 after the latest input on `set`.
fn growing() -> Network {
    let mut network = managed(vec![
        (1.0, Change::add("timer", || timer(2.0, 7))),
        (1.0, Change::couple("self.set", "timer.set")),
        (1.0, Change::couple("timer.out", "self.out")),
    ]);
    network.add_input::<u32>("set").unwrap();
    network.add_output::<u32>("out").unwrap();
    network
}

#[cfg(feature = "parallel")]
#[test]
fn a_model_with_a_network_in_it_runs_on_threads() {
    use crate::models::{Log, Timer, TimerInput, TimerOutput};

    coupled! {
        struct Frame {
            components {
                source: Timer = timer(2.0, 9),
                networks: [Network<TimerInput, TimerOutput>] =
                    (0..2).map(|_| growing().with_ports().unwrap()),
                log: Log = Log::default(),
            }
            couplings { source.out -> networks[0].set; networks[..].out -> log.value; }
        }
    }

    let mut sim = Simulation::new(Frame::new()).unwrap().always_parallel();
    sim.run().unwrap();
    assert_eq!(sim.model().log.0, [(3.0, vec![7]), (4.0, vec![9])]);
}

#[cfg(feature = "federation")]
#[test]
fn named_ports_pass_through_the_protocol() {
    use devs_runtime::federation::Federate;

    let network = growing();
    let (set, out) = (network.input::<u32>("set").unwrap(), network.output::<u32>("out").unwrap());
    let mut sim = Simulation::new(Federate::new(Simulation::new(network).unwrap())).unwrap();
    sim.inject(2.0, |input| set.send(input, 9)).unwrap();
    sim.run().unwrap();
    assert_eq!((sim.now(), out.read(sim.output())), (4.0, &[9][..]));
}

#[cfg(feature = "realtime")]
#[test]
fn a_named_input_takes_messages_in_real_time() {
    use std::time::Duration;

    use devs_runtime::realtime::{FakeClock, RealTime};

    let network = growing();
    let set = network.input::<u32>("set").unwrap();
    let clock = FakeClock::new();
    let mut run = RealTime::with_clock(Simulation::new(network).unwrap(), clock.clone());
    let sender = run.sender();
    clock.at(Duration::from_secs(2), move || {
        assert!(sender.send(move |input| set.send(input, 9)).is_ok());
    });
    run.run_until(3.5).unwrap();
    let timer = run.simulation().model().component::<crate::models::Timer>("timer").unwrap();
    assert_eq!((timer.value, timer.deadline()), (9, 4.0));
}

#[cfg(feature = "structure")]
#[test]
fn the_structure_is_that_of_the_moment() {
    let mut sim = Simulation::new(growing()).unwrap();
    let gaps = |sim: &Simulation<Network>| -> Vec<_> {
        sim.structure().check().iter().map(ToString::to_string).collect()
    };
    let before = [
        "`Network`: input `set` leads to no component inside",
        "`Network`: output `out` is fed by no component inside",
        "`log`: the component has no coupling",
    ];
    assert_eq!(gaps(&sim), before);
    sim.run_until(1.0).unwrap();
    assert_eq!(gaps(&sim), before[2..]);
    let structure = sim.structure();
    assert_eq!(structure.find("timer").unwrap().deadline(), Some(3.0));
    assert_eq!(structure.couplings().count(), 3);
    assert!(structure.diagram().dot().contains("timer"));
    assert!(structure.diagram().mermaid().contains("timer"));
}
