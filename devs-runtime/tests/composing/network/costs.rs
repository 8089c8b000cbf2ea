use std::cell::Cell;

use allocation_counter::measure;
use devs_runtime::network::{Change, Network};
use devs_runtime::prelude::*;
use devs_runtime::{PortVisitor, VisitPorts};

use crate::models::{Log, room, timer};

/// In each step it adds what `arrive` lists for a new name, and removes the last step's.
#[atomic(outputs(change: Change))]
#[derive(Debug)]
struct Churn {
    round: u64,
    arrive: fn(&str) -> Vec<Change>,
    leave: fn(&str) -> Vec<Change>,
}

impl Atomic for Churn {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(ChurnPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.change.extend((self.arrive)(&format!("m{:08}", self.round + 1)));
        if self.round > 0 {
            output.change.extend((self.leave)(&format!("m{:08}", self.round)));
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.round += 1;
        self.init(cx);
    }
}

/// The bytes that `rounds` more rounds leave behind, and the most that they take at once.
fn growth(churn: Churn, rounds: u64) -> (i64, u64) {
    let mut network = room();
    network.add("churn", churn).unwrap();
    network.add("log", Log::default()).unwrap();
    network.couple("churn.change", "executive").unwrap();
    let mut sim = Simulation::new(network).unwrap();
    sim.run_until(100.0).unwrap();
    let used = measure(|| sim.run_until(100.0 + rounds as f64).unwrap());
    assert_eq!(sim.model().component::<Churn>("churn").unwrap().round, 100 + rounds);
    assert_eq!(sim.model().len(), 3);
    (used.bytes_current, used.bytes_max)
}

/// Each model is removed with an event pending.
fn coupled_timers() -> Churn {
    let arrive = |name: &str| {
        vec![
            Change::add(name, || timer(5.0, 1)),
            Change::couple(format!("{name}.out"), "log.value"),
        ]
    };
    Churn { round: 0, arrive, leave: |name| vec![Change::remove(name)] }
}

#[test]
fn additions_and_removals_leave_memory_flat() {
    let (left, most) = growth(coupled_timers(), 10_000);
    assert!(left == 0 && most < 4096, "{left} bytes left, {most} at most");
}

#[test]
fn ports_that_come_and_go_leave_memory_flat() {
    let arrive = |name: &str| {
        vec![
            Change::add(name, || timer(0.5, 1)),
            Change::add_output::<u32>(name),
            Change::couple(format!("{name}.out"), format!("self.{name}")),
        ]
    };
    let leave = |name: &str| vec![Change::remove(name), Change::remove_output(name)];
    let (_, most) = growth(Churn { round: 0, arrive, leave }, 3000);
    assert!(most < 8192, "{most} bytes at most");
}

thread_local! {
    static LOOKS: Cell<u32> = const { Cell::new(0) };
}

/// A model, and its ports too, which count how often anything looks at them.
#[derive(Debug, Default)]
struct Idle;

impl<V: PortVisitor<u32>> VisitPorts<V> for Idle {
    fn visit(&self, _: &mut V) {
        LOOKS.set(LOOKS.get() + 1);
    }

    fn visit_mut(&mut self, visitor: &mut V) {
        self.visit(visitor);
    }
}

impl Model for Idle {
    type Input = Self;
    type Output = Self;
    type Phase = ();
}

impl Atomic for Idle {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in((), 1e9);
    }
}

#[test]
fn a_steady_run_allocates_nothing_and_leaves_idle_components_alone() {
    let mut inner = room();
    inner.add_input::<u32>("set").unwrap();
    inner.add("pong", timer(1.0, 1)).unwrap();
    inner.couple("self.set", "pong.set").unwrap();
    inner.couple("pong.out", "self.out").unwrap();
    let mut network = Network::new();
    network.add("inner", inner).unwrap();
    network.add("ping", timer(2.5, 1)).unwrap();
    network.couple("ping.out", "inner.set").unwrap();
    network.couple("inner.out", "ping.set").unwrap();
    for n in 0..1000 {
        network.add(&format!("idle{n}"), Idle).unwrap();
    }
    let mut sim = Simulation::new(network).unwrap();
    assert!(LOOKS.replace(0) >= 1000, "starting looks at each");
    sim.run_steps(10).unwrap();
    assert_eq!(measure(|| assert_eq!(sim.run_steps(100).unwrap(), 100)).count_total, 0);
    assert_eq!(sim.counts().transitions(), 2 * 110);
    assert_eq!(LOOKS.get(), 0);
}
