//! A ring of nodes that fire at random times. One node is active per step, as in most real models,
//! so this measures the schedule.

use devs_runtime::prelude::*;
use serde::{Deserialize, Serialize};

/// A repeatable stream of delays, uniform in [0.5, 1.5).
///
/// The generator is SplitMix64, whose state is one word and whose seeds may be consecutive.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Delays(u64);

impl Delays {
    /// The stream of the node at `index`.
    pub fn of_node(index: usize) -> Self {
        Self(index as u64)
    }

    /// The next delay.
    #[inline]
    pub fn draw(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        let bits = bits ^ (bits >> 31);
        // With 52 bits the sum is exact, so it never rounds up to 1.5.
        0.5 + (bits >> 12) as f64 / (1u64 << 52) as f64
    }
}

// ANCHOR: node
/// Fires again and again, and counts what it receives.
#[atomic(inputs(input: u64), outputs(output: u64))]
#[derive(Debug, Serialize, Deserialize)]
pub struct Node {
    delays: Delays,
    /// Messages sent.
    pub fired: u64,
    /// Messages received.
    pub received: u64,
}

impl Node {
    /// The node at `index`, which seeds its delays.
    pub fn new(index: usize) -> Self {
        Self { delays: Delays::of_node(index), fired: 0, received: 0 }
    }
}

impl Atomic for Node {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(Self::Phase::Active, self.delays.draw());
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.output.send(self.fired);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.fired += 1;
        cx.hold_in(Self::Phase::Active, self.delays.draw());
    }

    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        self.received += input.input.len() as u64;
    }
}
// ANCHOR_END: node

// ANCHOR: ring
coupled! {
    /// `n` nodes, each of which sends to the next.
    #[derive(Debug)]
    pub struct Ring(n: usize) {
        components {
            nodes: [Node] = (0..n).map(Node::new),
        }
        couplings {
            for i in 0..n {
                nodes[i].output -> nodes[(i + 1) % n].input;
            }
        }
    }
}
// ANCHOR_END: ring
