//! What the closures of couplings see: parameters, lengths, the clock and the sender.

use std::rc::Rc;

use devs_runtime::prelude::*;

use crate::parts::{Relay, relay, relays, run, seen};

// ANCHOR: farm
coupled! {
    #[derive(Clone, Debug, PartialEq)]
    struct Farm(n: usize, offset: u32) {
        inputs { job: u32 }
        outputs { done: (usize, u32, f64) }
        components { workers: [Relay] = relays(n) }
        couplings {
            self.job -> workers[|id| *id as usize % workers.len()].input;
            workers[..].output.map(|id, at| (at.sender(), id + offset, at.now())) -> self.done;
        }
    }
}
// ANCHOR_END: farm

#[test]
fn a_model_is_right_for_any_size_and_so_is_its_clone() {
    // From a lone sender to a crowd, with one message each and with several.
    for (n, jobs) in [(1, 1), (1, 3), (2, 2), (3, 8), (5, 5), (40, 100)] {
        let model = Farm::new(n, 100).clone();
        let sim = run(model, |input| input.job.extend(0..jobs));
        let mut expected: Vec<_> = (0..jobs).map(|id| (id as usize % n, id + 100, 1.0)).collect();
        expected.sort_by_key(|&(sender, ..)| sender);
        assert_eq!(*sim.output().done, expected);
    }
    assert_ne!(Farm::new(2, 100), Farm::new(2, 101));
}

#[test]
fn every_kind_of_closure_gets_the_clock_and_the_sender() {
    coupled! {
        struct Shift(n: usize) {
            inputs { job: u32 }
            components {
                gate: Relay = relay(),
                first: [Relay] = relays(n),
                next: [Relay<(usize, f64)>] = relays(n),
                all: [Relay<usize>] = relays(2),
                picked: [Relay<usize>] = relays(n),
            }
            couplings {
                self.job.filter(|_, at| at.sender() == 0 && at.now() == 0.0) -> gate.input;
                gate.output.filter(|_, at| at.sender() == 0) -> first[..].input;
                first[..].output -> next[|_, at| (at.sender() + 1) % n].input.map(|_, at| (at.sender(), at.now()));
                first[..].output.filter(|_, at| at.sender() != 1).map(|_: &u32, at| at.sender()) -> all[..].input;
                for i in 0..n {
                    first[i].output.map(|_, at| at.sender()) -> picked[n - 1 - i].input;
                }
            }
        }
    }
    let sim = run(Shift::new(3), |input| input.job.send(7));
    assert_eq!(seen(&sim.model().next), [[(2, 2.0)], [(0, 2.0)], [(1, 2.0)]]);
    assert_eq!(seen(&sim.model().all), [[0, 2], [0, 2]]);
    assert_eq!(seen(&sim.model().picked), [[2], [1], [0]]);
}

#[derive(Clone, Debug, PartialEq)]
struct Label {
    text: String,
    size: usize,
}

#[test]
fn a_parameter_has_its_own_type_wherever_it_is_read() {
    coupled! {
        struct Labeller<T: Clone + PartialOrd>(
            names: Vec<String>,
            banned: String,
            (mut size, _): (usize, u8),
            least: T,
            accept: fn(&(usize, T)) -> bool,
        ) {
            inputs { item: (usize, T) }
            outputs { label: Label }
            components {
                // This moves one parameter and changes another, after the model has copied them.
                store: Relay<Label> = { drop(names); size += 1; assert_eq!(size, 3); relay() },
            }
            couplings {
                self.item
                    .filter(accept)
                    .filter(move |item: &(usize, T)| item.1 >= least && matches!(item.0, at if at < names.len()))
                    .filter(|item| names[item.0] != banned)
                    .map(|item| Label { text: format!("{:>size$}{banned}{}", names[item.0], vec![0; size].len()), size })
                    .map(|label| { let size = label.size * 10; Label { size, ..label.clone() } })
                    -> store.input;
                store.output -> self.label;
            }
        }
    }
    let names = ["a", "b", "c", "d"].map(String::from).to_vec();
    let model = Labeller::new(names, "b".into(), (2, 0), 1.5, |item| item.0 != 3);
    let items = [(0, 2.0), (1, 2.0), (2, 1.0), (3, 2.0), (4, 2.0)];
    let sim = run(model, |input| input.item.extend(items));
    assert_eq!(sim.output().label, [Label { text: " ab2".into(), size: 20 }]);
}

#[test]
fn where_a_parameter_has_an_arrays_name_only_the_length_means_the_array() {
    coupled! {
        struct Doubled(workers: usize) {
            inputs { job: u32 }
            components { workers: [Relay<(usize, usize)>] = relays(2 * workers) }
            couplings { self.job.map(|_| (workers, workers.len())) -> workers[0].input; }
        }
    }
    assert_eq!(run(Doubled::new(3), |input| input.job.send(0)).model().workers[0].seen, [(3, 6)]);
}

#[test]
fn a_parameter_that_is_not_read_is_not_kept() {
    struct Opaque(Rc<usize>);

    coupled! {
        #[derive(Clone, Debug, PartialEq)]
        struct Reads(size: Opaque) {
            inputs { job: u32 }
            components { workers: [Relay] = relays(*size.0) }
            couplings { self.job -> workers[|size, at| (*size as usize + at.sender()) % workers.len()].input; }
        }

        struct Blind { inputs { job: u32 } components { workers: [Relay] = relays(1) } }
    }
    let model = Reads::new(Opaque(Rc::new(2)));
    assert_eq!(size_of_val(&model), size_of_val(&Blind::new()));
    let sim = run(std::thread::spawn(|| model).join().unwrap(), |input| input.job.send(3));
    assert_eq!(seen(&sim.model().workers), [vec![], vec![3]]);
}

#[test]
fn a_macro_may_pass_in_the_parameter_and_the_closure() {
    macro_rules! scaler {
        ($factor:ident, $scale:expr) => {
            coupled! {
                struct Scaler($factor: u32) {
                    inputs { job: u32 }
                    components { relay: Relay = relay() }
                    couplings { self.job.map($scale) -> relay.input; }
                }
            }
        };
    }
    macro_rules! with_sum {
        ($name:ident, $sum:expr) => {
            scaler!($name, |job, _| job * $sum);
        };
    }
    with_sum!(factor, factor + 1);
    assert_eq!(run(Scaler::new(2), |input| input.job.send(5)).model().relay.seen, [15]);
}
