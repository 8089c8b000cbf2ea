//! The forms of the `couplings` and `select` sections.

use devs_runtime::prelude::*;

use crate::parts::{Relay, relay, relays, run, seen};

// ANCHOR: post
coupled! {
    struct Post {
        inputs { letter: (usize, &'static str) }
        components { boxes: [Relay<String>] = relays(3) }
        couplings {
            self.letter.filter(|letter| !letter.1.is_empty())
                -> boxes[|letter| letter.0].input.map(|letter| letter.1.to_uppercase());
        }
    }
}
// ANCHOR_END: post

#[test]
fn an_addressed_target_maps_after_it_reads_the_address() {
    let sim =
        run(Post::new(), |input| input.letter.extend([(2, "a"), (0, "b"), (1, ""), (2, "c")]));
    assert_eq!(seen(&sim.model().boxes), [vec!["B"], vec![], vec!["A", "C"]]);
}

#[test]
fn control_flow_is_ordinary_rust() {
    coupled! {
        struct Picks(skip: Option<usize>, last: usize) {
            inputs { value: u32 }
            components { xs: [Relay] = relays(6) }
            couplings {
                assert!(last < xs.len());
                for i in 0..xs.len() {
                    let is_odd = i % 2 == 1;
                    if let Some(skip) = skip && skip == i {
                        continue;
                    } else if is_odd {
                        self.value.map(|value| value + 1) -> xs[i].input;
                    } else {
                        self.value -> xs[i].input;
                    }
                    if i == last {
                        break;
                    }
                }
            }
        }
    }
    let sim = run(Picks::new(Some(1), 3), |input| input.value.send(10));
    assert_eq!(seen(&sim.model().xs), [vec![10], vec![], vec![10], vec![11], vec![], vec![]]);
}

#[test]
fn equal_lines_that_mean_different_links_are_no_repeat() {
    coupled! {
        struct Shifted(left: bool) {
            inputs { value: u32 }
            components { xs: [Relay] = relays(3) }
            couplings {
                let i = 0;
                self.value -> xs[i].input;
                let i = i + 1;
                self.value -> xs[i].input;
                self.value.map(|value| value * 2) -> xs[i].input;
                if left { self.value -> xs[2].input; } else { self.value -> xs[2].input; }
            }
        }
    }
    let sim = run(Shifted::new(false), |input| input.value.send(4));
    assert_eq!(seen(&sim.model().xs), [vec![4], vec![4, 8], vec![4]]);
}

#[test]
fn a_parameter_may_have_the_name_of_an_array() {
    coupled! {
        struct Line(stages: usize) {
            inputs { value: u32 }
            components { stages: [Relay] = relays(stages + 1) }
            couplings {
                self.value -> stages[stages].input;
                for i in 1..stages.len() {
                    stages[i].output -> stages[i - 1].input;
                }
            }
        }
    }
    let sim = run(Line::new(2), |input| input.value.send(7));
    assert_eq!((sim.now(), seen(&sim.model().stages)), (3.0, vec![vec![7]; 3]));
}

#[test]
fn the_target_settles_the_type_of_a_map() {
    coupled! {
        struct Widen {
            inputs { value: u8 }
            components { wide: Relay<u64> = relay() }
            couplings {
                self.value.map(|value| (*value).into()) -> wide.input;
                self.value.map(|_| 1) -> wide.input;
            }
        }
    }
    assert_eq!(run(Widen::new(), |input| input.value.send(9)).model().wide.seen, [9, 1]);
}

#[test]
fn a_closure_may_reuse_the_names_of_the_constructor() {
    fn half(value: &u32) -> u32 {
        value / 2
    }
    coupled! {
        struct Shadows(n: usize) {
            inputs { value: u32 }
            components { half: [Relay<String>] = relays(n) }
            couplings {
                self.value
                    .map(|n| half(n).min(9))
                    .filter(|value| matches!(Some(value), Some(n) if *n > 0))
                    .map(|value| { let half = value + 1; format!("{half}{n}", n = '!') })
                    -> half[..].input;
            }
        }
    }
    let sim = run(Shadows::new(1), |input| input.value.extend([1, 8]));
    assert_eq!(seen(&sim.model().half), [["5!"]]);
}

macro_rules! race {
    ($name:ident, $($select:tt)*) => {
        coupled! {
            struct $name {
                inputs { value: u32 }
                components { a: Relay = relay(), b: Relay = relay(), log: Relay = relay() }
                couplings {
                    self.value -> a.input, b.input;
                    a.output.map(|_| 1) -> log.input;
                    b.output.map(|_| 2) -> log.input;
                }
                $($select)*
            }
        }
    };
}

#[test]
fn select_decides_who_fires_first() {
    fn first(_: &[devs_runtime::Imminent]) -> usize {
        0
    }
    race!(ByOrder, select { b, a });
    race!(ByClosure, select(|imminent| imminent.len() - 1));
    race!(ByFunction, select(first));
    assert_eq!(run(ByOrder::new(), |input| input.value.send(0)).model().log.seen, [2, 1]);
    assert_eq!(run(ByClosure::new(), |input| input.value.send(0)).model().log.seen, [2, 1]);
    assert_eq!(run(ByFunction::new(), |input| input.value.send(0)).model().log.seen, [1, 2]);
}

#[test]
fn many_couplings_keep_their_written_order() {
    macro_rules! many {
        ($($number:literal)*) => {
            coupled! {
                struct Many {
                    inputs { value: u32 }
                    components { first: Relay = relay(), log: [Relay] = relays(1) }
                    couplings {
                        self.value -> first.input;
                        $(self.value.map(|_| $number) -> log[0].input;)*
                        $(first.output.map(|_| 20 + $number) -> log[..].input;)*
                    }
                }
            }
        };
    }
    many!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19);
    let sim = run(Many::new(), |input| input.value.send(0));
    assert_eq!(sim.model().log[0].seen, Vec::from_iter(0..40));
}

#[test]
fn a_loop_that_repeats_a_link_repeats_its_messages() {
    coupled! {
        struct Twice {
            inputs { value: u32 }
            components { sink: Relay = relay() }
            couplings { for _ in 0..2 { self.value -> sink.input; } }
        }
    }
    assert_eq!(run(Twice::new(), |input| input.value.send(1)).model().sink.seen, [1, 1]);
}

#[test]
fn a_question_mark_on_none_leaves_an_optional_component_out() {
    coupled! {
        struct Spares(sizes: &[usize]) {
            components {
                first: Option<Relay> = relays(*sizes.first()?).pop(),
                second: Option<Relay> = relays(*sizes.get(1)?).pop(),
            }
        }
    }
    let spares = Spares::new(&[1]);
    assert_eq!((spares.first.is_some(), spares.second.is_some()), (true, false));
}
