//! A hosted model with the other features.

use devs_runtime::network::Network;
use devs_runtime::prelude::*;
use devs_runtime::trace::{Format, Trace};

use crate::models::*;

fn trace(name: &str) -> String {
    let mut csv = Vec::new();
    let sim = Simulation::new(Line::new(&[1.0], delay(name, 2.0))).unwrap();
    let mut sim = sim.observe(Trace::new(&mut csv, Format::CSV).unwrap());
    sim.run().unwrap();
    sim.close().unwrap();
    String::from_utf8(csv).unwrap()
}

#[test]
fn a_trace_shows_messages_and_states_but_no_addresses() {
    let states =
        ["delay(busy, 2.0)", "outer(inner(delay(busy", "SimpyDelay", "SimpyStore", "1 waiting"];
    for (name, state) in DELAYS.into_iter().zip(states) {
        let trace = trace(name);
        assert!(trace.contains("3,1,stage,done,\"Job { id: 1, size: 0.5 }\""), "{trace}");
        assert!(trace.contains(state) && !trace.contains("0x"), "{trace}");
    }
}

coupled! {
    struct Bank {
        components {
            source: Source = Source::at(&[1.0, 2.0, 3.0]),
            stages: [Hosted] = (0..20).map(|k| delay(DELAYS[k % 5], (k / 5) as f64)),
            log: Log = Log::default(),
        }
        couplings { source.job -> stages[..].job; stages[..].done -> log.job; }
    }
}

#[test]
fn threads_give_the_result_of_one() {
    let mut alone = Simulation::new(Bank::new()).unwrap();
    alone.run().unwrap();
    let mut threaded = Simulation::new(Bank::new()).unwrap().always_parallel();
    threaded.run().unwrap();
    assert_eq!(alone.model().log.arrivals.len(), 60);
    assert_eq!(threaded.model().log.arrivals, alone.model().log.arrivals);
}

#[test]
fn an_exception_on_another_thread_keeps_its_path() {
    coupled! {
        struct Pair {
            components {
                source: Source = Source::at(&[1.0]),
                stages: [Hosted] = ["PlainDelay", "XdevsBroken"].map(|name| delay(name, 2.0)),
            }
            couplings { source.job -> stages[..].job; }
        }
    }
    let error = Simulation::new(Pair::new()).unwrap().always_parallel().run().unwrap_err();
    assert_eq!((error.path().as_str(), error.time()), ("stages[1]", 3.0));
}

fn network(name: &str) -> Network {
    let mut network = Network::new();
    network.add("source", Source::at(&[1.0, 3.0])).unwrap();
    network.add("stage", delay(name, 2.0)).unwrap();
    network.add("log", Log::default()).unwrap();
    network.couple("source.job", "stage.job").unwrap();
    network.couple("stage.done", "log.job").unwrap();
    network
}

#[test]
fn no_order_of_a_select_loses_output() {
    // At 3, job 1 is due as job 2 comes.
    for name in DELAYS {
        for order in [None, Some(["source", "stage"]), Some(["stage", "source"])] {
            let mut network = network(name);
            if let Some(order) = order {
                network.select(&order).unwrap();
            }
            let mut sim = Simulation::new(network).unwrap();
            sim.run().unwrap();
            let log = sim.model().component::<Log>("log").unwrap();
            assert_eq!(log.arrivals, [(3.0, 1), (5.0, 2)], "{name}, {order:?}");
        }
    }
}

#[test]
fn a_resolution_puts_events_on_its_grid() {
    assert_ne!(0.1 + 0.2, 0.3);
    for name in DELAYS {
        // The second job comes at 0.3, just before the model's own time for the first.
        let line = Line::new(&[0.1, 0.3, 0.7], delay(name, 0.2));
        let mut sim = Simulation::with_settings(line, Settings::new().resolution(1e-3)).unwrap();
        sim.run().unwrap();
        assert_eq!(sim.model().log.arrivals, [(0.3, 1), (0.5, 2), (0.9, 3)], "{name}");
    }
}
