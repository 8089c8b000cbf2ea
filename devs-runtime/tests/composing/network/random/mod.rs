//! Random networks, against `coupled!` and against a simulator that is too plain to be wrong.

mod changing;
mod nested;

use devs_runtime::prelude::*;

/// Its whole past, the order within each bag included, decides what it does next.
#[atomic(inputs(x: u64), outputs(y: u64))]
#[derive(Clone, Copy, Debug, PartialEq)]
struct Mixer {
    hash: u64,
    /// It falls silent when this runs out, so that every run ends.
    energy: u32,
}

impl Mixer {
    fn new(seed: u64) -> Self {
        Self { hash: seed, energy: 12 }
    }

    /// Takes in one event, and returns the time until it fires, or `None` to keep the deadline.
    fn react(&mut self, now: f64, has_fired: bool, bag: &[u64]) -> Option<f64> {
        for word in [now.to_bits(), has_fired.into()].iter().chain(bag) {
            self.hash = (self.hash ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23);
        }
        self.energy = self.energy.saturating_sub(1);
        match self.hash % 6 {
            _ if self.energy == 0 => Some(f64::INFINITY),
            5 if !has_fired => None,
            choice => Some([0.0, 1.0, 1.0, 2.0, 3.0, f64::INFINITY][choice as usize]),
        }
    }

    fn schedule(&mut self, cx: &mut Context<Self>, has_fired: bool, bag: &[u64]) {
        if let Some(sigma) = self.react(cx.now(), has_fired, bag) {
            cx.hold_in(MixerPhase::Active, sigma);
        }
    }
}

impl Atomic for Mixer {
    fn init(&mut self, cx: &mut Context<Self>) {
        self.schedule(cx, true, &[]);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.y.send(self.hash);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.schedule(cx, true, &[]);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.schedule(cx, false, &input.x);
    }

    fn delta_con(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.schedule(cx, true, &input.x);
    }
}
