//! Measures the constants of the cost model in the guide, and sets the model beside runs of PHOLD.

use std::cell::RefCell;

use devs_examples::phold::{LOOKAHEAD, Phold};
use devs_examples::ring::Delays;
use devs_runtime::distributed::Distributable;
use devs_runtime::{Cause, prelude::*};

use crate::{Bench, Times};

/// Has one event in each unit of time, at a moment of its own.
#[atomic(inputs(word: u32), outputs(word: u32))]
struct Talker {
    moment: f64,
    word: Option<u32>,
}

impl Talker {
    fn new(index: usize, word: Option<u32>) -> Self {
        // With few bits, so that sums of times are exact.
        Self { moment: f64::from(Delays::of_node(index).draw() as f32) - 0.5, word }
    }
}

impl Atomic for Talker {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(TalkerPhase::Active, self.moment);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.word.extend(self.word);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(TalkerPhase::Active, 1.0);
    }
}

coupled! {
    /// Each of the `ranks` has a `share` of the talkers, and is coupled to the next `k`.
    struct Talk(ranks: usize, share: usize, k: usize, word: Option<u32>) {
        components { all: [Talker] = (0..ranks * share).map(|index| Talker::new(index, word)) }
        couplings {
            for i in 0..all.len() {
                for j in 1..=k { all[i].word.delay(1.0) -> all[(i + j * share) % all.len()].word; }
            }
        }
    }
}

/// The events in one window of a rank, for the terms that grow with them.
const SHARE: usize = 1000;
/// How many events are timed in one turn, about. Short turns have a chance to be undisturbed.
const EVENTS: f64 = 100_000.0;

impl Bench<'_> {
    /// The microseconds for one window, and the steps in it.
    fn window<M: Distributable>(
        &self,
        build: impl Fn() -> M,
        lookahead: f64,
        windows: f64,
    ) -> Result<(Times, f64), Cause> {
        let alone = RefCell::new(Simulation::new(build())?);
        let spread = RefCell::new(self.world.simulate(&build)?);
        let turn = windows * lookahead;
        let (times, steps) = self.compare(
            || {
                let mut sim = alone.borrow_mut();
                let end = sim.now() + turn;
                Ok(sim.run_until(end).map(|()| sim.counts().steps)?)
            },
            || {
                let mut sim = spread.borrow_mut();
                let end = sim.now() + turn;
                Ok(sim.run_until(end).map(|()| sim.counts().steps)?)
            },
        )?;
        let [alone, spread] = [times.alone, times.spread].map(|time| 1e6 * time / windows);
        Ok((Times { alone, spread }, steps as f64 / windows / self.turns as f64))
    }

    /// For a job with more ranks than cores, none of them bound. Its time is then the work of all
    /// over the number of cores.
    pub fn letters(&self) -> Result<(), Cause> {
        let ranks = self.world.ranks();
        let cores = std::thread::available_parallelism()?.get().min(ranks) as f64;
        self.say("| `k` | Work of a rank in an empty window |\n|---|---|");
        for k in [1, ranks / 2, ranks - 1] {
            let (times, _) = self.window(|| Talk::new(ranks, 1, k, None), 1.0, 50.0)?;
            self.say(&format!("| {k} | {:.2} µs |", times.spread * cores / ranks as f64));
        }
        Ok(())
    }

    /// For a job with a core for each rank.
    pub fn events(&self) -> Result<(), Cause> {
        let (ranks, r) = (self.world.ranks(), self.world.ranks() as f64);
        let beyond_even_share = |share: usize, word| -> Result<f64, Cause> {
            let windows = EVENTS / (ranks * share.max(20)) as f64;
            let (times, _) = self.window(|| Talk::new(ranks, share, 1, word), 1.0, windows)?;
            Ok(times.spread - times.alone / r)
        };
        let empty = beyond_even_share(1, None)?;
        let silent = beyond_even_share(SHARE, None)?;
        let step = (silent - empty) / SHARE as f64;
        let message = (beyond_even_share(SHARE, Some(1))? - silent) / SHARE as f64;
        self.say(&format!(
            "An empty window takes {empty:.2} µs, `c` is {:.4} µs and `m` is {message:.4} µs.",
            step / r.log2()
        ));
        self.say("| Nodes | `n` | `n·t` | A window, by the model | Measured |");
        self.say("|---|---|---|---|---|");
        for nodes in [16, 128, 1024, 8192] {
            let windows = EVENTS / f64::from(2 * nodes);
            let (times, steps) = self.window(|| Phold::new(nodes, 16), LOOKAHEAD, windows)?;
            // Four of five steps are events, and the fifth is the arrival of a hop.
            let (even, crossing) = (times.alone / r, steps / 5.0 * (r - 1.0) / r);
            // A bound on how far the busiest rank is ahead of the mean, if events are random.
            let chance = 1.0 + (2.0 * r.ln() / (steps / r)).sqrt();
            let model = even * chance + empty + (steps * step + crossing * message) / r;
            self.say(&format!(
                "| {nodes} | {:.0} | {even:.1} µs | {model:.1} µs | {:.1} µs |",
                steps / r,
                times.spread
            ));
        }
        Ok(())
    }
}
