//! What `#[complete]` accepts. What it refuses is in `ui/complete`.

use devs_runtime::prelude::*;

use crate::parts::{Relay, RelayInput, RelayOutput, relay, relays, run};

// ANCHOR: complete
#[atomic(inputs(job: u32, #[optional] pause: ()), outputs(done: u32, load: f64))]
struct Server;

impl Atomic for Server {}

coupled! {
    #[complete]
    struct Office(n: usize) {
        inputs { job: u32 }
        outputs { done: u32 }
        components { servers: [Server] = (0..n).map(|_| Server) }
        couplings {
            self.job -> servers[|job| *job as usize % n].job;
            servers[..].done -> self.done;
        }
        unused { servers.load }
    }
}
// ANCHOR_END: complete

#[test]
fn optional_and_unused_ports_need_no_coupling() {
    assert_eq!(run(Office::new(2), |input| input.job.send(3)).counts().messages, 1);
}

#[test]
fn a_coupling_in_a_loop_or_a_branch_counts() {
    coupled! {
        #[complete]
        struct Chain(n: usize) {
            inputs { job: u32, #[optional] pause: (), #[cfg(any())] gone: () }
            outputs { job: u32, done: u32 }
            components {
                stages: [Relay] = relays(n),
                rest: Option<Self> = None,
                #[cfg(any())]
                gone: Server = Server,
            }
            couplings {
                if n > 0 { self.job -> stages[0].input, rest.job; }
                for i in 0..n { stages[i].output -> self.done; }
            }
            unused { self.job, self.gone, rest.job, rest.done, gone.load, #[cfg(any())] stages.input }
        }
    }
    assert_eq!(run(Chain::new(2), |input| input.job.send(3)).output().done, [3]);
}

#[test]
fn generic_components_and_borrowed_ports_are_known() {
    coupled! {
        #[complete]
        struct Frame<T: Clone, S>(system: S) where S: Model<Input = RelayInput<T>, Output = RelayOutput<T>> {
            ports_of Relay<T>;
            components { system: S = system, spare: Relay<T> = relay() }
            couplings {
                self.input -> system.input, spare.input;
                system.output -> self.output;
            }
            unused { spare.output }
        }
    }
    assert_eq!(run(Frame::new(relay()), |input| input.input.send('a')).output().output, ['a']);
}

#[test]
fn the_new_words_are_free_as_names() {
    #[atomic(inputs(all: u32, delay: u32), outputs(unused: u32, optional: u32))]
    struct Odd;
    impl Atomic for Odd {}

    coupled! {
        #[complete]
        struct Names {
            inputs { unused: u32 }
            outputs { delay: u32 }
            components { unused: Odd = Odd }
            couplings { self.unused -> unused.all, unused.delay; unused.unused -> self.delay; }
            unused { unused.optional }
        }
    }
    assert_eq!(run(Names::new(), |input| input.unused.send(1)).counts().messages, 2);
}

#[test]
fn cfg_attr_may_hold_the_flags() {
    #[atomic(inputs(job: u32, #[cfg_attr(test, optional)] pause: ()))]
    struct Clerk;
    impl Atomic for Clerk {}

    coupled! {
        #[cfg_attr(all(test, not(doc)), complete, derive(Debug))]
        struct Checked { inputs { #[cfg_attr(test, optional)] job: u32 } }

        #[complete]
        struct Desk {
            inputs { job: u32 }
            components { clerk: Clerk = Clerk }
            couplings { self.job -> clerk.job; }
        }

        #[cfg_attr(not(test), complete)]
        struct Unchecked { components { desk: Desk = Desk::new() } }
    }
    assert!(format!("{:?}", Checked::new()).starts_with("Checked"));
    assert_eq!(run(Unchecked::new(), |_| ()).counts().messages, 0);
    assert_eq!(run(Desk::new(), |input| input.job.send(1)).counts().messages, 1);
}
