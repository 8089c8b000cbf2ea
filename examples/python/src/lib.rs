//! A Rust model as the Python module `bakery`. `maturin develop` builds and installs it.

use devs_runtime::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
struct Tray {
    loaves: u32,
    left_waiting: u32,
}

/// Starts a tray at fixed intervals, with as much of the waiting dough as fits.
#[atomic(inputs(dough: u32), outputs(bread: Tray))]
struct Oven {
    capacity: u32,
    minutes: f64,
    waiting: u32,
    baking: u32,
}

impl Oven {
    fn new(capacity: u32, minutes: f64) -> Self {
        Self { capacity, minutes, waiting: 0, baking: 0 }
    }
}

impl Atomic for Oven {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(OvenPhase::Active, self.minutes);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut OvenOutput) {
        if self.baking > 0 {
            output.bread.send(Tray { loaves: self.baking, left_waiting: self.waiting });
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.baking = self.waiting.min(self.capacity);
        self.waiting -= self.baking;
        cx.hold_in(OvenPhase::Active, self.minutes);
    }

    fn delta_ext(&mut self, _: &mut Context<Self>, input: &OvenInput) {
        self.waiting += input.dough.iter().sum::<u32>();
    }
}

// ANCHOR: module
devs_runtime::python_module! {
    mod bakery {
        /// Bakes up to `capacity` loaves at a time.
        class Oven(capacity: u32, minutes: f64 = 30.0) = Oven::new(capacity, minutes);
    }
}
// ANCHOR_END: module
