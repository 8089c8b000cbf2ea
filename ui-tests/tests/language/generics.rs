//! Parameters, bounds and derives work as on any struct.

use std::fmt::Display;
use std::rc::Rc;

use devs_runtime::prelude::*;

use crate::parts::{Relay, RelayInput, RelayOutput, relay, relays, run, seen};

/// Neither `Debug`, `Default` nor `Send`.
#[derive(Clone)]
struct Opaque(Rc<u8>);

#[atomic(inputs(row: [T; N], name: &'a str), outputs(size: usize))]
struct Table<'a, T, F, const N: usize = 2>
where
    T: Clone + 'a,
    F: Fn(&T) -> u8,
{
    name: &'a str,
    weigh: F,
    weight: u8,
    rows: Vec<[T; N]>,
}

impl<'a, T: Clone + 'a, F: Fn(&T) -> u8, const N: usize> Atomic for Table<'a, T, F, N> {
    fn delta_ext(&mut self, _: &mut Context<Self>, input: &TableInput<'a, T, N>) {
        self.name = input.name[0];
        self.rows.extend_from_slice(&input.row);
        self.weight = self.rows.iter().flatten().map(&self.weigh).sum();
    }

    fn lambda(&self, _: &Context<Self>, _: &mut TableOutput) {}
}

#[test]
fn lifetimes_constants_and_where_clauses() {
    coupled! {
        struct Shelf<'a, T: Clone + 'a, F, const N: usize = 3>(weigh: F) where F: Fn(&T) -> u8 {
            inputs { item: T, name: &'a str }
            components {
                table: Table<'a, T, F, N> = Table { name: "", weigh, weight: 0, rows: Vec::new() },
            }
            couplings {
                self.item.map(|item| std::array::from_fn(|_| item.clone())) -> table.row;
                self.name.filter(|name| name.len() <= N) -> table.name;
            }
        }
    }
    let name = String::from("abc");
    let shelf: Shelf<Opaque, _> = Shelf::new(|item: &Opaque| *item.0);
    let sim = run(shelf, |input| {
        input.item.send(Opaque(Rc::new(5)));
        input.name.send(&name);
    });
    assert_eq!((sim.model().table.name, sim.model().table.weight), ("abc", 15));
}

#[test]
fn a_port_may_carry_an_associated_type_or_the_model_itself() {
    #[atomic(inputs(item: I::Item, twin: Box<Self>), outputs(item: <I as Iterator>::Item))]
    #[derive(Clone)]
    struct Feeder<I: Iterator<Item = U>, U>(I)
    where
        Self: Sized;

    impl<I: Iterator<Item = U>, U> Atomic for Feeder<I, U> {
        fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
            cx.hold_in(FeederPhase::Active, (input.item.len() + input.twin.len()) as f64);
        }
    }
    let sim = run(Feeder(0..1), |input| {
        input.item.send(4);
        input.twin.send(Box::new(Feeder(0..2)));
    });
    assert_eq!(sim.now(), 2.0);
}

#[test]
fn a_parameter_may_serve_only_the_ports() {
    coupled! {
        struct Printer<T: Display> {
            inputs { value: T }
            components { lines: Relay<String> = relay() }
            couplings { self.value.map(T::to_string) -> lines.input; }
        }
    }
    assert_eq!(run(Printer::new(), |input| input.value.send(1.5)).model().lines.seen, ["1.5"]);
}

#[test]
fn a_component_may_run_under_stricter_bounds_than_its_parent_states() {
    #[atomic(inputs(value: T))]
    struct Shown<T>(String, Option<T>);

    impl<T: Display> Atomic for Shown<T> {
        fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
            self.0 = input.value[0].to_string();
        }
    }
    coupled! {
        struct Parent<T: Clone> {
            inputs { value: T }
            components { shown: [Shown<T>] = [Shown(String::new(), None)] }
            couplings { self.value -> shown[..].value; }
        }
    }
    assert_eq!(run(Parent::new(), |input| input.value.send('x')).model().shown[0].0, "x");
}

// ANCHOR: frame
coupled! {
    struct Frame<S: Model<Input = RelayInput, Output = RelayOutput>>(system: S) {
        inputs { job: u32 }
        components { system: S = system, results: Relay = relay() }
        couplings {
            self.job -> system.input;
            system.output -> results.input;
        }
    }

    #[derive(Clone, Debug, PartialEq)]
    struct Fan<T: Clone>(n: usize) {
        ports_of Relay<T>;
        components { members: [Relay<T>] = relays(n) }
        couplings {
            self.input -> members[..].input;
            members[..].output -> self.output;
        }
    }
}

#[atomic(ports_of = Relay)]
struct Drain;

impl Atomic for Drain {}
// ANCHOR_END: frame

#[test]
fn one_frame_tests_any_system_with_the_same_ports() {
    fn results<S: Simulate<Input = RelayInput, Output = RelayOutput>>(system: S) -> Vec<u32> {
        run(Frame::new(system), |input| input.job.send(8)).model().results.seen.clone()
    }
    assert_eq!(results(relay()), [8]);
    assert_eq!(results(Fan::new(2)), [8, 8]);
    assert!(results(Drain).is_empty());
    let _: (FanInput<u32>, DrainOutput) = (RelayInput::default(), RelayOutput::default());
}

#[test]
fn derives_work_on_a_coupled_model() {
    let fan = run(Fan::new(1), |input| input.input.send(true)).finish();
    assert_eq!(seen(&fan.clone().members), [[true]]);
    assert_ne!(fan, Fan::new(1));
    assert!(format!("{fan:?}").starts_with("Fan { members: [Relay { seen: [true]"), "{fan:?}");
}

#[test]
fn ports_print_if_their_messages_do() {
    let mut input = RelayInput::default();
    input.input.send(3);
    assert_eq!(format!("{input:?}"), "RelayInput { input: [3] }");
}
