//! Users' names never meet those of the generated code.

use devs_runtime::Phase;
use devs_runtime::prelude::*;

use crate::parts::{Relay, relays, run, seen};

/// Every name that generated code might lean on means something else here.
#[allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]
mod hostile {
    mod core {}
    mod std {}
    mod alloc {}
    mod devs_runtime {}
    struct Option;
    struct Some;
    struct None;
    struct Result;
    struct Ok;
    struct Err;
    struct Box;
    struct Vec;
    struct Default;
    struct Clone;
    struct Sized;
    struct IntoIterator;
    struct Bag;
    struct Single;
    struct Model;
    struct usize;
    struct str;
    const input: () = ();
    const output: () = ();
    const step: () = ();
    const ports: () = ();
    const wiring: () = ();
    macro_rules! unreachable {
        () => {};
    }

    #[derive(::core::clone::Clone)]
    pub struct Sent(pub u8);
    pub type T = Sent;

    #[::devs_runtime::atomic(
        inputs(default: T, visit: T, __directory: T, __marker: T),
        outputs(default: Sent, map: T),
        phases(Some, Ok, ALL, NAMES, name)
    )]
    pub struct Part<V = (), F = ()>(pub u8, pub V, pub F);

    impl ::devs_runtime::Atomic for Part {
        fn delta_ext(&mut self, cx: &mut ::devs_runtime::Context<Self>, bags: &Self::Input) {
            self.0 = bags.default[0].0;
            cx.hold_in(PartPhase::ALL, 1.0);
        }

        fn lambda(&self, _: &::devs_runtime::Context<Self>, bags: &mut Self::Output) {
            bags.map.send(Sent(self.0));
        }
    }

    ::devs_runtime::coupled! {
        pub struct Whole<S>(site: u8, value: S) {
            inputs { step: T }
            outputs { step: Sent }
            components {
                __wiring: Part = { let _ = value; Part(site, (), ()) },
                __marker: [Part] = [Part(0, (), ())],
                new: ::core::option::Option<Part> = ::core::option::Option::Some(Part(0, (), ())),
                inputs: Part = Part(0, (), ()),
            }
            couplings {
                self.step -> __wiring.default;
                __wiring.map.map(|sent| Sent(sent.0 + 1)) -> __marker[|_| 0].default;
                __marker[0].map -> new.default;
                new.map -> inputs.default;
                inputs.map -> self.step;
            }
            select { new }
        }
    }
}

#[test]
fn any_name_may_be_the_users() {
    let sim = run(hostile::Whole::new(0, ()), |input| input.step.send(hostile::Sent(1)));
    assert_eq!((sim.now(), sim.output().step[0].0), (4.0, 2));
    assert_eq!(<hostile::PartPhase as Phase>::ALL.len(), 5);
}

#[test]
fn raw_names_print_bare() {
    #[atomic(inputs(r#in: u8), phases(r#Idle))]
    struct r#Loop;

    let _ = Loop;

    assert_eq!(format!("{:?}", LoopInput::default()), "LoopInput { in: [] }");
    assert_eq!(LoopPhase::Idle.name(), "Idle");

    coupled! {
        struct Outer {
            inputs { r#type: u32 }
            components { r#for: [Relay] = relays(0) }
            couplings { self.r#type.map(|x| x + 1) -> r#for[r#for.len()].input; }
        }
    }
    let error = Simulation::new(Outer::new()).err().unwrap().to_string();
    assert!(error.contains("self.type.map(|x| x + 1) -> for["), "{error}");
}

macro_rules! counter {
    ($vis:vis $name:ident, $port:ident: $message:ty, $($phase:ident),*) => {
        #[atomic(inputs($port: $message), phases($($phase),*))]
        $vis struct $name(usize);

        impl Atomic for $name {
            fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
                self.0 += input.$port.len();
            }
        }
    };
}

macro_rules! line {
    (
        $vis:vis $name:ident($n:ident), $array:ident: $members:ty = $value:expr,
        $last:ident: $sink:ty = $build:expr, $port:ident, $all:expr, $first:expr, $keep:expr
    ) => {
        coupled! {
            $vis struct $name($n: usize, i: usize) {
                inputs { value: u32 }
                components { $array: $members = $value, $vis $last: $sink = $build }
                couplings {
                    self.value.filter($keep) -> $array[$first].input;
                    for i in i..$array.len() {
                        $array[i - 1].output -> $array[i].input;
                    }
                    $array[$all].output -> $last.$port;
                }
            }
        }
    };
}

counter!(pub Tally, tick: u32, Off, On);
line!(Line(n), xs: [Relay] = relays(n), tally: Option<Tally> = Some(Tally(0)), tick, .., 0, |x| *x > 1);

#[test]
fn macro_rules_can_make_models() {
    let sim = run(Line::new(3, 1), |input| input.value.extend([1, 2]));
    assert_eq!(seen(&sim.model().xs), [[2], [2], [2]]);
    assert_eq!(sim.model().tally.as_ref().map(|tally| tally.0), Some(3));
}

#[test]
fn a_fragment_keeps_its_precedence() {
    use crate::parts::{Relay, relays, run, seen};

    macro_rules! row {
        ($sum:expr, $all:expr) => {
            coupled! {
                struct Row {
                    inputs { job: usize }
                    components { relays: [Relay<usize>] = relays(2 * $sum) }
                    couplings {
                        self.job.map(|job| job * $sum) -> relays[2 * $sum - 1].input;
                        self.job -> relays[$all].input;
                    }
                }
            }
        };
    }
    row!(1 + 1, ..);
    let sim = run(Row::new(), |input| input.job.send(5));
    assert_eq!(seen(&sim.model().relays), [vec![5], vec![5], vec![5], vec![10, 5]]);
}

/// No attribute of the namespace `diagnostic` is known here.
#[no_implicit_prelude]
mod bare {
    #[::devs_runtime::atomic(inputs(#[optional] start: ()), outputs(#[optional] ring: ()))]
    pub struct Bell;

    ::devs_runtime::machine! {
        impl Bell {
            to start hold in Active for 2.0;
            after Active output ring;
            from Active go to Passive;
            passivate in Passive;
        }
    }

    ::devs_runtime::coupled! {
        #[complete]
        pub struct Tower { components { bell: Bell = Bell } }
    }
}

#[test]
fn only_a_coupling_needs_the_prelude() {
    assert_eq!(Simulation::new(bare::Tower::new()).unwrap().next_time(), 2.0);
}
