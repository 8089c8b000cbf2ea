//! `#[cfg]` wherever it can stand. Here `test` holds and `doc` does not.

use devs_runtime::Phase;
use devs_runtime::prelude::*;

use crate::parts::{Relay, relay, relays, run, seen};

#[atomic(
    inputs(#[cfg(test)] value: u32, #[cfg(not(test))] value: Missing, #[cfg(doc)] extra: Missing),
    phases(#[cfg(doc)] Hidden, Idle, #[cfg(test)] #[cfg(doc)] Both, #[cfg(test)] Busy),
)]
struct Switched {
    #[cfg(doc)]
    hidden: Missing,
    total: u32,
}

impl Atomic for Switched {
    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        let SwitchedInput { value } = input;
        self.total += value.iter().sum::<u32>();
    }
}

#[test]
fn ports_and_phases_come_and_go() {
    assert_eq!(SwitchedPhase::ALL, [SwitchedPhase::Idle, SwitchedPhase::Busy]);
    assert_eq!(run(Switched { total: 0 }, |input| input.value.send(3)).model().total, 3);
}

coupled! {
    #[cfg(doc)]
    struct Board { components { part: Missing = Missing } }

    #[cfg(not(doc))]
    struct Board(#[cfg(doc)] probes: Missing, n: usize) {
        inputs { value: u32, #[cfg(doc)] debug: Missing }
        #[cfg(doc)]
        outputs { log: Missing }
        components {
            #[cfg(test)]
            main: [Relay] = relays(n),
            #[cfg(not(test))]
            main: Missing = Missing,
            #[cfg(doc)]
            probe: Missing = Missing::new(probes),
            last: Relay = relay(),
        }
        couplings {
            #[cfg(test)]
            self.value -> main[0].input;
            #[cfg(not(test))]
            self.value -> main[1].input;
            #[cfg(doc)]
            for i in missing() {
                self.value -> main[i].input;
            }
            self.debug -> last.input;
            main[..].output -> probe.input, last.input;
            probe.output -> last.input;
        }
        select { probe, #[cfg(doc)] missing, last }
    }
}

#[test]
fn couplings_go_with_the_components_and_ports_that_they_name() {
    let sim = run(Board::new(2), |input| input.value.send(5));
    assert_eq!(seen(&sim.model().main), [vec![5], vec![]]);
    assert_eq!(sim.model().last.seen, [5]);
}

#[test]
fn a_predicate_may_come_through_macro_rules() {
    macro_rules! gated {
        ($(#[$first:meta])* first, $second:meta) => {
            coupled! {
                struct Gated {
                    inputs { value: u32 }
                    components { xs: [Relay] = relays(2) }
                    couplings {
                        $(#[$first])* self.value -> xs[0].input;
                        #[cfg($second)] self.value -> xs[1].input;
                    }
                }
            }
        };
    }
    gated!(
        #[cfg(doc)]
        first,
        test
    );
    assert_eq!(seen(&run(Gated::new(), |input| input.value.send(1)).model().xs), [vec![], vec![1]]);
}
