use std::rc::Rc;

use devs_runtime::prelude::*;

use crate::models::{Log, Relay, Script};
use crate::poked;

coupled! {
    struct Ordered {
        inputs { value: u32 }
        components {
            early: Script = Script::new(&[(1.0, 1)]),
            row: [Script] = [10, 11, 12].map(|value| Script::new(&[(1.0, value)])),
            log: Log = Log::default(),
        }
        couplings {
            self.value -> log.value;
            for i in [2, 0, 1] {
                row[i].out -> log.value;
            }
            early.out -> log.value;
        }
    }
}

#[test]
fn a_bag_is_ordered_by_coupling_then_index_with_outside_input_last() {
    let mut sim = poked!(Ordered::new());
    sim.run().unwrap();
    assert_eq!(sim.model().log.bags, [(1.0, vec![10, 11, 12, 1, 7])]);
}

coupled! {
    struct Sorter(n: usize) {
        inputs { value: u32 }
        components {
            picked: [Log] = (0..n).map(|_| Log::default()),
            odd: [Log] = (0..n).map(|_| Log::default()),
        }
        couplings {
            self.value.map(|value| value * 10) -> picked[|value| *value as usize / 10 % 3].value;
            self.value.filter(|value| value % 2 == 1).map(|value| value + 1) -> odd[..].value;
        }
    }
}

#[test]
fn an_address_is_taken_from_the_translated_message() {
    let mut sim = Simulation::new(Sorter::new(3)).unwrap();
    sim.inject(0.0, |input| input.value.extend([2, 3, 5])).unwrap();
    sim.run().unwrap();
    let picked: Vec<_> = sim.model().picked.iter().map(|log| log.bags.clone()).collect();
    assert_eq!(picked, [vec![(0.0, vec![30])], vec![], vec![(0.0, vec![20, 50])]]);
    assert!(sim.model().odd.iter().all(|log| log.bags == [(0.0, vec![4, 6])]));
}

#[test]
fn a_filter_that_passes_nothing_causes_no_transition() {
    let mut sim = Simulation::new(Sorter::new(3)).unwrap();
    sim.inject(0.0, |input| input.value.send(2)).unwrap();
    sim.run().unwrap();
    assert_eq!(sim.counts().transitions(), 1);
}

coupled! {
    struct Twice {
        inputs { value: u32 }
        components { logs: [Log] = [Log::default()] }
        couplings {
            for _ in 0..2 {
                self.value -> logs[0].value;
            }
        }
    }
}

#[test]
fn a_coupling_that_is_computed_twice_delivers_twice() {
    let mut sim = poked!(Twice::new());
    sim.run().unwrap();
    assert_eq!(sim.model().logs[0].bags, [(1.0, vec![7, 7])]);
}

coupled! {
    struct Ping(depth: u32) {
        inputs { value: u32 }
        outputs { out: u32 }
        components { pongs: [Pong] = (0..depth.min(1)).map(|_| Pong::new(depth - 1)) }
        couplings {
            self.value -> pongs[..].value;
            pongs[..].out -> self.out;
        }
    }
}

coupled! {
    struct Pong(depth: u32) {
        inputs { value: u32 }
        outputs { out: u32 }
        components { relay: Relay = Relay::new(1.0), ping: Ping = Ping::new(depth) }
        couplings {
            self.value -> relay.value, ping.value;
            relay.out -> self.out;
            ping.out -> self.out;
        }
    }
}

#[test]
fn two_coupled_types_may_hold_each_other() {
    let mut sim = poked!(Ping::new(3));
    sim.run().unwrap();
    assert_eq!(sim.output().out, [7, 7, 7]);
}

#[atomic(inputs(token: Rc<()>), outputs(token: Rc<()>))]
struct Holder(Rc<()>);

impl Atomic for Holder {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(HolderPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.token.send(Rc::clone(&self.0));
    }
}

coupled! {
    struct Holders(token: &Rc<()>) {
        components {
            one: Holder = Holder(Rc::clone(token)),
            five: [Holder] = (0..5).map(|_| Holder(Rc::clone(token))),
        }
        couplings {
            one.token -> five[..].token;
            five[..].token -> one.token, five[..].token;
        }
    }
}

#[test]
fn messages_are_dropped_by_the_end_of_their_step() {
    let token = Rc::new(());
    let mut sim = Simulation::new(Holders::new(&token)).unwrap();
    sim.step().unwrap();
    assert_eq!(sim.counts().messages, 5 + 5 + 25);
    assert_eq!(Rc::strong_count(&token), 1 + 6);
}

coupled! {
    /// Enough senders at once that a coupling searches for its own among them.
    struct Crowd {
        components {
            scripts: [Script] = (0..100).map(|value| Script::new(&[(f64::from(value % 2), value)])),
            logs: [Log] = (0..3).map(|_| Log::default()),
        }
        couplings {
            for i in 40..43 {
                scripts[i].out -> logs[i - 40].value;
            }
            for i in [99, 0, 1] {
                scripts[i].out -> logs[1].value;
            }
        }
    }
}

#[test]
fn a_coupling_finds_its_senders_in_a_crowd() {
    let mut sim = Simulation::new(Crowd::new()).unwrap();
    sim.run().unwrap();
    let logs = &sim.model().logs;
    assert_eq!(logs[0].bags, [(0.0, vec![40])]);
    assert_eq!(logs[1].bags, [(0.0, vec![0]), (1.0, vec![41, 1, 99])]);
    assert_eq!(logs[2].bags, [(0.0, vec![42])]);
}
