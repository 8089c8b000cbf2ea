//! Delays in generic and recursive models, whose routing borrows each field.

use devs_runtime::prelude::*;

use crate::parts::{Relay, RelayInput, RelayOutput, relay, relays, run};

#[test]
fn a_parameter_may_appear_in_no_component() {
    coupled! {
        struct Labels<'a, I: Iterator<Item: Clone + From<u32>>>(_unread: &'a I) {
            inputs { input: u32 }
            outputs { output: I::Item, name: &'a str }
            components { relay: Relay = relay() }
            couplings {
                self.input -> relay.input;
                relay.output.delay(2.0).map(|&n| I::Item::from(n)) -> self.output;
            }
        }
    }
    let sim = run(Labels::new(&(0..1_u64)), |input| input.input.send(7));
    assert_eq!((sim.now(), &sim.output().output[..]), (3.0, &[7_u64][..]));
}

#[test]
fn delays_add_up_through_generic_levels() {
    coupled! {
        #[complete]
        struct Remote<T: Clone, S>(system: S, lag: f64) where S: Model<Input = RelayInput<T>, Output = RelayOutput<T>> {
            ports_of Relay<T>;
            components { system: S = system }
            couplings {
                self.input.delay(lag) -> system.input;
                system.output.delay(lag) -> self.output;
            }
        }
    }
    let word = String::from("borrowed");
    let model = Remote::new(Remote::new(relay(), 2.0), 8.0);
    let sim = run(model, |input| input.input.send(word.as_str()));
    assert_eq!((sim.now(), &sim.output().output[..]), (21.0, &["borrowed"][..]));
}

#[test]
fn a_model_with_delays_may_contain_itself() {
    coupled! {
        struct Tree(depth: usize) {
            inputs { input: u32 }
            outputs { output: u32 }
            components {
                leaves: [Relay] = relays(usize::from(depth == 0)),
                branches: [Self] = (0..2 * depth.min(1)).map(|_| Self::new(depth - 1)),
            }
            couplings {
                self.input.delay(0.5) -> leaves[..].input, branches[..].input;
                leaves[..].output -> self.output;
                branches[..].output.delay(2.0).map(|n| n + depth as u32) -> self.output;
            }
        }
    }
    let sim = run(Tree::new(2), |input| input.input.send(10));
    assert_eq!((sim.now(), &sim.output().output[..]), (6.5, &[13; 4][..]));
}
