//! The property test of modes compares the results of windows. These are their edges.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, ThreadId};
use std::time::Duration;

use devs_runtime::prelude::*;

use crate::models::{Star, Station, listener, sender};

pub fn on_threads(threads: usize, run: impl FnOnce() + Send) {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(run);
}

/// Ticks `left` times, and notes where and when.
#[atomic(inputs(tick: ()), outputs(tick: ()))]
struct Ticker {
    period: f64,
    left: u32,
    threads: HashSet<ThreadId>,
}

fn ticker(period: f64, left: u32) -> Ticker {
    Ticker { period, left, threads: HashSet::new() }
}

impl Atomic for Ticker {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(TickerPhase::Active, if self.left > 0 { self.period } else { f64::INFINITY });
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.tick.send(());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.threads.insert(thread::current().id());
        self.left -= 1;
        self.init(cx);
    }
}

coupled! {
    struct Pairs(n: usize, joined: bool) {
        components {
            fronts: [Ticker] = (0..n).map(|i| ticker(1.0 + i as f64 / 64.0, 5)),
            backs: [Ticker] = (0..n).map(|_| ticker(1.0, 0)),
        }
        couplings {
            for i in 0..n {
                fronts[i].tick -> backs[i].tick;
                fronts[i].tick.delay(2.0 + i as f64) -> fronts[(i + 1) % n].tick;
            }
            if joined { backs[0].tick -> fronts[..].tick; }
        }
    }
}

#[test]
fn each_part_has_a_thread_and_keeps_its_undelayed_couplings() {
    for parts in [2, 3] {
        on_threads(parts, || {
            let mut sim = Simulation::new(Pairs::new(6, false)).unwrap().always_parallel();
            // The first cut follows member 2 or member 1.
            assert_eq!(sim.lookahead().unwrap(), if parts == 2 { 4.0 } else { 3.0 });
            sim.run().unwrap();
            let fronts = &sim.model().fronts;
            assert!(fronts.iter().all(|front| front.threads.len() == 1));
            let threads: HashSet<_> = fronts.iter().flat_map(|front| &front.threads).collect();
            assert_eq!((threads.len(), sim.counts().messages), (parts, 60));
        });
    }
}

#[test]
fn the_coupling_that_prevents_windows_is_named_and_the_run_goes_on() {
    let mut sim = Simulation::new(Pairs::new(6, true)).unwrap().always_parallel();
    let obstacle = sim.lookahead().unwrap_err();
    assert!(
        obstacle.coupling().is_some_and(|coupling| coupling == "backs[0].tick -> fronts[..].tick"),
        "{obstacle}"
    );
    sim.run().unwrap();
    assert_eq!(sim.counts().messages, 60);
}

/// Passes on what it has heard at every whole time. It dawdles until it has changed its thread.
#[atomic(inputs(word: u64), outputs(word: u64))]
struct Dawdler {
    heard: u64,
    has_moved: Option<Arc<AtomicBool>>,
    first_thread: Option<ThreadId>,
}

impl Atomic for Dawdler {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(DawdlerPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.word.send(self.heard);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        if let Some(has_moved) = self.has_moved.as_ref().filter(|it| !it.load(Relaxed)) {
            let here = thread::current().id();
            has_moved.fetch_or(*self.first_thread.get_or_insert(here) != here, Relaxed);
            thread::sleep(Duration::from_micros(500));
        }
        self.init(cx);
    }

    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        self.heard = input.word[0] + 1;
    }
}

coupled! {
    /// Only the first half dawdles.
    struct Lopsided(has_moved: Arc<AtomicBool>) {
        components {
            all: [Dawdler] = (0..8).map(|i| Dawdler {
                heard: 0,
                has_moved: (i < 4).then(|| Arc::clone(&has_moved)),
                first_thread: None,
            }),
        }
        couplings {
            for i in 0..8 { all[i].word.delay(1.5) -> all[(i + 1) % 8].word; }
        }
    }
}

#[test]
fn a_part_that_keeps_the_others_waiting_gives_models_away() {
    on_threads(2, || {
        let has_moved = Arc::default();
        let model = Lopsided::new(Arc::clone(&has_moved));
        let mut sim = Simulation::new(model).unwrap().always_parallel();
        sim.run_until(1000.75).unwrap();
        assert!(has_moved.load(Relaxed));
        // Words are sent at 1, 2, .. and arrive at 2.5, 3.5, .., so a hop takes two units of time.
        assert!(sim.model().all.iter().all(|dawdler| dawdler.heard == 500));
        assert_eq!((sim.counts().steps, sim.counts().external), (1000 + 999, 8 * 999));
    });
}

coupled! {
    struct Strangers {
        components { fast: Ticker = ticker(1.0, 50_000), slow: Ticker = ticker(4.0, 20_000) }
        couplings { fast.tick.filter(|()| false).delay(1e9) -> slow.tick; }
    }
}

#[test]
fn a_window_of_very_many_steps_counts_shared_ones_once() {
    on_threads(2, || {
        let mut sim = Simulation::new(Strangers::new()).unwrap().always_parallel();
        sim.run().unwrap();
        assert_eq!((sim.now(), sim.counts().steps), (80_000.0, 50_000 + 7_500));
    });
}

coupled! {
    struct Speakers(first: Station, second: Station) {
        outputs { output: u32 }
        components { first: Station = first, second: Station = second }
        couplings {
            first.output.delay(5.0) -> first.input;
            second.output.delay(5.0) -> second.input;
            second.output -> self.output;
            first.output -> self.output;
        }
    }
}

#[test]
fn the_earliest_failure_is_told_whichever_part_has_it() {
    for (first, second, expected) in
        [(2.0, 1.0, "`second` at time 6"), (1.0, 1.0, "`first` at time 6")]
    {
        on_threads(2, || {
            let model = Speakers::new(sender(first, &[13]), sender(second, &[13]));
            let mut sim = Simulation::new(model).unwrap().always_parallel();
            assert_eq!(
                sim.run_until(99.0).unwrap_err().to_string(),
                format!("{expected}: unlucky")
            );
            assert_eq!(sim.now(), 6.0);
        });
    }
}

#[test]
fn a_panic_reaches_the_caller_and_leaves_the_model_whole() {
    on_threads(2, || {
        let model = Speakers::new(listener(), sender(1.0, &[666]));
        let mut sim = Simulation::new(model).unwrap().always_parallel();
        assert!(catch_unwind(AssertUnwindSafe(|| sim.run_until(99.0))).is_err());
        assert_eq!(sim.model().second.heard, [(6.0, vec![666])]);
        assert!(sim.run().is_err());
    });
}

coupled! {
    struct Finale {
        outputs { tick: () }
        components { clocks: [Ticker] = [ticker(1.0, 30), ticker(3.0, 10)] }
        couplings {
            clocks[0].tick.filter(|_, at| at.now() < 20.0).delay(2.5) -> clocks[1].tick;
            clocks[..].tick -> self.tick;
        }
    }
}

#[test]
fn the_output_of_the_last_step_can_be_read() {
    on_threads(2, || {
        let mut sim = Simulation::new(Finale::new()).unwrap().always_parallel();
        sim.run_until(6.0).unwrap();
        assert_eq!(sim.output().tick.len(), 2);
        sim.run().unwrap();
        assert_eq!((sim.now(), sim.output().tick.len()), (30.0, 2));
    });
}

#[test]
fn a_lookahead_too_small_for_the_clock_falls_back() {
    on_threads(2, || {
        let mut sim = Simulation::new(Star::new(&[1e-20; 4])).unwrap().always_parallel();
        sim.run().unwrap();
        assert!(sim.model().leaves.iter().all(|leaf| leaf.heard == [(1.0, vec![7, 8])]));
    });
}

/// Fires at time 1 for ever, or fails there.
#[atomic(inputs(poke: usize), outputs(poke: usize))]
struct Stuck {
    address: usize,
    fails: bool,
}

impl Atomic for Stuck {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(StuckPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.poke.send(self.address);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        if self.fails { cx.fail("stuck") } else { cx.resume() }
    }
}

coupled! {
    struct Rows(fronts: [Stuck; 2], backs: [Stuck; 2]) {
        components { fronts: [Stuck] = fronts, backs: [Stuck] = backs }
        couplings { fronts[..].poke.delay(1.0) -> backs[|address| *address].poke; }
    }
}

#[test]
fn of_failures_in_one_step_the_one_that_a_single_thread_meets_is_told() {
    let stuck = |address, fails| Stuck { address, fails };
    let cases = [
        ([stuck(0, false), stuck(0, true)], [stuck(0, true), stuck(0, false)], "`fronts[1]` at"),
        ([stuck(0, true), stuck(9, false)], [stuck(0, false), stuck(0, false)], "uses index 9"),
        (
            [stuck(0, false), stuck(0, false)],
            [stuck(0, false), stuck(0, false)],
            "through `backs[0]`, `backs[1]`, `fronts[0]`, `fronts[1]`;",
        ),
    ];
    for (fronts, backs, expected) in cases {
        on_threads(2, || {
            let settings = Settings::new().max_steps_per_instant(10);
            let sim = Simulation::with_settings(Rows::new(fronts, backs), settings).unwrap();
            let error = sim.always_parallel().run().unwrap_err().to_string();
            assert!(error.contains(expected), "{error}");
        });
    }
}
