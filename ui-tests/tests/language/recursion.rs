//! Models that contain themselves.

use std::thread;

use devs_runtime::NESTING_LIMIT;
use devs_runtime::prelude::*;

use crate::parts::{Relay, relay, relays, run};

coupled! {
    struct Even<T: Clone>(depth: u32) {
        ports_of Relay<T>;
        components { odd: Option<Odd<T>> = (depth > 0).then(|| Odd::new(depth - 1)) }
        couplings {
            self.input -> odd.input;
            odd.output -> self.output;
        }
    }

    struct Odd<T: Clone>(depth: u32) {
        ports_of Relay<T>;
        components {
            relay: Relay<T> = relay(),
            even: Option<Even<T>> = (depth > 0).then(|| Even::new(depth - 1)),
        }
        couplings {
            self.input -> relay.input;
            relay.output -> even.input, self.output;
            even.output -> self.output;
        }
    }

    struct Tree(depth: u32) {
        ports_of Relay;
        components { branches: [Branch] = (0..2).map(|_| Branch::new(depth)) }
        couplings {
            self.input -> branches[..].input;
            branches[..].output -> self.output;
        }
    }

    struct Branch(depth: u32) {
        ports_of Relay;
        components {
            leaf: Option<Relay> = (depth == 1).then(relay),
            tree: Option<Tree> = (depth > 1).then(|| Tree::new(depth - 1)),
        }
        couplings {
            self.input -> leaf.input, tree.input;
            leaf.output -> self.output;
            tree.output -> self.output;
        }
    }

    struct Shell(depth: usize) {
        inputs { input: u32 }
        outputs { output: u32 }
        components {
            watcher: Relay = relay(),
            inner: Option<Shell> = (depth > 1).then(|| Shell::new(depth - 1)),
            core: [Relay] = relays(usize::from(depth == 1)),
        }
        couplings {
            self.input -> watcher.input, inner.input;
            inner.output -> self.output;
            for i in 0..core.len() {
                self.input -> core[i].input;
                core[i].output -> self.output;
            }
        }
    }

    /// Two members of an array are active on each level: the rest of the comb, and one tooth.
    struct Comb(depth: usize) {
        inputs { input: u32 }
        outputs { output: u32 }
        components {
            parts: [Comb] = [depth - 1, 1].into_iter().filter(|_| depth > 1).map(Comb::new),
            tip: Option<Relay> = (depth == 1).then(relay),
        }
        couplings {
            self.input -> parts[..].input, tip.input;
            parts[..].output -> self.output;
            tip.output -> self.output;
        }
    }
}

#[test]
fn two_models_may_contain_each_other() {
    assert_eq!(run(Tree::new(4), |input| input.input.send(1)).output().output, [1; 16]);
    assert_eq!(run(Even::new(6), |input| input.input.send('x')).now(), 3.0);
}

#[test]
fn the_deepest_model_builds_runs_and_drops_on_a_default_thread() {
    let deepest = || run(Shell::new(NESTING_LIMIT), |input| input.input.send(9)).output().output[0];
    let thread = thread::Builder::new().stack_size(2 << 20).spawn(deepest).unwrap();
    assert_eq!(thread.join().unwrap(), 9);
}

#[test]
fn the_deepest_model_of_arrays_runs_on_a_default_thread() {
    let on_thread = |megabytes: usize| thread::Builder::new().stack_size(megabytes << 20);
    // The frames of a constructor are the user's, so it gets the stack of a main thread.
    let comb = on_thread(8).spawn(|| Comb::new(NESTING_LIMIT)).unwrap().join().unwrap();
    let tips = || run(comb, |input| input.input.send(9)).output().output.len();
    assert_eq!(on_thread(2).spawn(tips).unwrap().join().unwrap(), NESTING_LIMIT);
}
