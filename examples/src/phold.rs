//! PHOLD, the usual test of parallel simulators. A fixed number of events hop among the nodes at
//! random times, so only one node is active in a step. A hop to another node takes time, and that
//! lets the nodes run apart.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use devs_runtime::prelude::*;
use serde::{Deserialize, Serialize};

use crate::ring::Delays;

/// The least time for which an event stays anywhere.
pub const LOOKAHEAD: f64 = 0.1;
/// The mean of the exponential time that it stays beyond that.
const MEAN_REST: f64 = 0.9;
const SHARE_OF_REMOTE_HOPS: f64 = 0.25;

/// An event on its way to another node.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Hop {
    to: u32,
}

/// Holds events until their times.
#[atomic(inputs(arriving: Hop), outputs(leaving: Hop))]
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Node {
    nodes: u32,
    first_events: u32,
    stream: Delays,
    /// The bits of times that are not negative have the order of the times.
    events: BinaryHeap<Reverse<u64>>,
    /// Where the next event goes, if it leaves.
    next_hop: Option<Hop>,
    /// How many events it has handled.
    pub handled: u64,
    /// Covers the time of each.
    pub checksum: u64,
}

impl Node {
    fn new(index: u32, nodes: u32, first_events: u32) -> Self {
        let (stream, events) = (Delays::of_node(index as usize), BinaryHeap::new());
        Self { nodes, first_events, stream, events, next_hop: None, handled: 0, checksum: 0 }
    }

    /// In [0, 1).
    fn uniform(&mut self) -> f64 {
        self.stream.draw() - 0.5
    }

    fn keep(&mut self, from: f64) {
        let time = from - MEAN_REST * (1.0 - self.uniform()).ln();
        self.events.push(Reverse(time.to_bits()));
    }

    fn choose_hop(&mut self) {
        let place = self.uniform() / SHARE_OF_REMOTE_HOPS;
        self.next_hop = (place < 1.0).then(|| Hop { to: (place * f64::from(self.nodes)) as u32 });
    }

    fn wait(&self, cx: &mut Context<Self>) {
        let next = self.events.peek().map_or(f64::INFINITY, |time| f64::from_bits(time.0));
        cx.hold_until(NodePhase::Active, next);
    }
}

impl Atomic for Node {
    fn init(&mut self, cx: &mut Context<Self>) {
        (0..self.first_events).for_each(|_| self.keep(LOOKAHEAD));
        self.choose_hop();
        self.wait(cx);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.leaving.extend(self.next_hop);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.events.pop();
        self.handled += 1;
        self.checksum = self.checksum.rotate_left(5) ^ cx.now().to_bits();
        if self.next_hop.is_none() {
            self.keep(cx.now() + LOOKAHEAD);
        }
        self.choose_hop();
        self.wait(cx);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        input.arriving.iter().for_each(|_| self.keep(cx.now()));
        self.wait(cx);
    }
}

// ANCHOR: phold
coupled! {
    /// So many nodes, each with so many events at first.
    #[derive(Clone, Debug)]
    pub struct Phold(n: u32, events: u32) {
        components { nodes: [Node] = (0..n).map(|index| Node::new(index, n, events)) }
        couplings { nodes[..].leaving.delay(LOOKAHEAD) -> nodes[|hop| hop.to as usize].arriving; }
    }
}
// ANCHOR_END: phold
