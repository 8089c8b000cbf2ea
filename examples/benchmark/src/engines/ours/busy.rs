//! Models whose members are all active in every step, with as much computation as is asked for.

use std::hint::black_box;
use std::ops::Range;
use std::time::Duration;

use devs_runtime::Component;
use devs_runtime::prelude::*;

use crate::sample::{Work, timed};
use crate::workload::Load;

/// Each round needs the one before, so the compiler can neither skip nor overlap them.
#[inline(never)]
fn churn(state: u64, rounds: u32) -> u64 {
    (0..rounds).fold(state, |x, _| (x ^ (x >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) ^ 1)
}

/// The rounds of computation that take `time` on this processor.
pub fn rounds_lasting(time: Duration) -> u32 {
    const TRIAL: u32 = 100_000;
    let trials = (0..20).map(|_| timed(|| churn(black_box(1), black_box(TRIAL))).1);
    let best = trials.fold(Duration::MAX, Duration::min);
    (f64::from(TRIAL) * time.div_duration_f64(best)) as u32
}

/// Once per unit of time, sends its state, computes, and mixes in what it receives.
#[atomic(inputs(input: u64), outputs(output: u64))]
pub struct Worker {
    state: u64,
    rounds: u32,
}

impl Worker {
    fn team(ids: Range<usize>, rounds: u32) -> impl Iterator<Item = Self> {
        ids.map(move |id| Self { state: id as u64, rounds })
    }
}

impl Atomic for Worker {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(Self::Phase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.output.send(self.state);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.state = churn(self.state, self.rounds);
        cx.hold_in(Self::Phase::Active, 1.0);
    }

    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        for &message in &input.input {
            self.state = self.state.wrapping_mul(31).wrapping_add(message);
        }
    }
}

fn digest<'a>(workers: impl Iterator<Item = &'a Component<Worker>>) -> Work {
    Work::Digest(workers.map(|worker| worker.state).fold(0, u64::wrapping_add))
}

coupled! {
    /// An array in which each worker feeds the next.
    pub struct Crew(load: Load) {
        components {
            workers: [Worker] = Worker::team(0..load.workers, load.rounds),
        }
        couplings {
            for i in 1..workers.len() {
                workers[i - 1].output -> workers[i].input;
            }
        }
    }
}

impl Crew {
    pub fn work(&self) -> Work {
        digest(self.workers.iter())
    }
}

coupled! {
    /// An array in which each worker feeds them all.
    pub struct Meeting(load: Load) {
        components {
            workers: [Worker] = Worker::team(0..load.workers, load.rounds),
        }
        couplings {
            workers[..].output -> workers[..].input;
        }
    }
}

impl Meeting {
    pub fn work(&self) -> Work {
        digest(self.workers.iter())
    }
}

coupled! {
    /// The chain of [`Crew`] as a binary tree of coupled models, with no array.
    pub struct Tree(ids: Range<usize>, rounds: u32) {
        inputs { input: u64 }
        outputs { output: u64 }
        components {
            left: Option<Self> = (ids.len() > 1).then(|| Self::new(ids.start..middle(&ids), rounds)),
            right: Option<Self> = (ids.len() > 1).then(|| Self::new(middle(&ids)..ids.end, rounds)),
            leaf: Option<Worker> = (ids.len() == 1).then_some(Worker { state: ids.start as u64, rounds }),
        }
        couplings {
            self.input -> left.input, leaf.input;
            left.output -> right.input;
            right.output -> self.output;
            leaf.output -> self.output;
        }
    }
}

fn middle(ids: &Range<usize>) -> usize {
    ids.start.midpoint(ids.end)
}

impl Tree {
    fn workers(&self) -> Vec<&Component<Worker>> {
        let halves = [self.left.as_deref(), self.right.as_deref()].into_iter().flatten();
        let leaf = self.leaf.iter().map(|leaf| -> &Component<Worker> { leaf });
        halves.flat_map(|half| half.workers()).chain(leaf).collect()
    }

    pub fn work(&self) -> Work {
        digest(self.workers().into_iter())
    }
}
