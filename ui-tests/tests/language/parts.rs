//! Models that the other modules couple.

use devs_runtime::prelude::*;

/// Passes each message on after one unit of time, and remembers it.
#[atomic(inputs(input: T), outputs(output: T))]
#[derive(Clone, Debug, PartialEq)]
pub struct Relay<T: Clone = u32> {
    pub seen: Vec<T>,
    sent: usize,
}

pub fn relay<T: Clone>() -> Relay<T> {
    Relay { seen: Vec::new(), sent: 0 }
}

pub fn relays<T: Clone>(count: usize) -> Vec<Relay<T>> {
    vec![relay(); count]
}

impl<T: Clone> Atomic for Relay<T> {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.seen.extend_from_slice(&input.input);
        cx.hold_in(RelayPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.output.extend(self.seen[self.sent..].iter().cloned());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.sent = self.seen.len();
        cx.passivate();
    }
}

/// Runs `model` to its end, after one injection.
pub fn run<M: Simulate>(model: M, inject: impl FnOnce(&mut M::Input)) -> Simulation<M> {
    let mut sim = Simulation::new(model).unwrap();
    sim.inject(0.0, inject).unwrap();
    sim.run().unwrap();
    sim
}

/// What each member of an array has received.
pub fn seen<T: Clone>(array: &devs_runtime::Array<Relay<T>>) -> Vec<Vec<T>> {
    array.iter().map(|member| member.seen.clone()).collect()
}
