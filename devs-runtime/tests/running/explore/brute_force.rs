//! Seeded random machines, searched and also run through every sequence of inputs.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use devs_runtime::Phase;
use devs_runtime::explore::{Explorer, Ignored, Verdict};
use devs_runtime::prelude::*;

fn random(of: impl Hash, below: usize) -> usize {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(of) as usize % below
}

/// Its transitions are a table that `seed` stands for. Zero-time phases lead only to timed ones,
/// and input never starts one again, so no instant is endless.
#[atomic(inputs(heard: u8), outputs(said: u8), phases(Rest, Flash, Short, Long))]
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Table {
    seed: u64,
    bit: bool,
    /// The deadline less the time of the latest transition, for the brute force alone.
    span: Ignored<u8>,
}

impl Table {
    fn enter(&mut self, cx: &mut Context<Self>, choice: usize) {
        self.bit = choice >= 4;
        cx.hold_in(TablePhase::ALL[choice % 4], [f64::INFINITY, 0.0, 1.0, 2.0][choice % 4]);
        self.span = Ignored::new(cx.sigma() as u8);
    }

    fn roll(&self, cx: &Context<Self>, event: impl Hash, below: usize) -> usize {
        random((self.seed, self.bit, cx.phase().name(), event), below)
    }
}

impl Atomic for Table {
    fn init(&mut self, cx: &mut Context<Self>) {
        self.enter(cx, self.roll(cx, "start", 8));
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        output.said.extend(Some(self.roll(cx, "say", 3) as u8).filter(|&word| word < 2));
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        let choices =
            if cx.phase_is(TablePhase::Flash) { &[2, 3, 6][..] } else { &[0, 1, 3, 4, 6] };
        self.enter(cx, choices[self.roll(cx, "fire", choices.len())]);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let is_timing = self.seed.is_multiple_of(3) && cx.phase_is(TablePhase::Long);
        let elapsed = is_timing.then(|| cx.elapsed() as u8);
        match self.roll(cx, (&input.heard[..], elapsed), 12) {
            choice @ 0..8 if cx.phase_is(TablePhase::Rest) => self.enter(cx, choice),
            choice @ (2 | 3 | 6 | 7) => self.enter(cx, choice),
            8 => self.bit = !self.bit,
            _ => {}
        }
        self.span = Ignored::new(cx.sigma() as u8);
    }
}

macro_rules! rings {
    ($($name:ident { $($coupling:tt)* } { $($select:tt)* })*) => {$(
        coupled! {
            #[derive(Clone)]
            struct $name(seed: u64) {
                inputs { word: u8 }
                components {
                    head: Table = Table { seed, ..Table::default() },
                    rest: [Table] = [1, 2].map(|k| Table { seed: seed + 1000 * k, ..Table::default() }),
                }
                couplings {
                    self.word -> head.heard;
                    self.word.filter(|word| *word == 1) -> rest[1].heard;
                    head.said -> rest[|word| usize::from(*word)].heard;
                    rest[..].said -> head.heard;
                    $($coupling)*
                }
                $($select)*
            }
        }

        impl Ring for $name {
            fn build(seed: u64) -> Self {
                Self::new(seed)
            }

            fn send(input: &mut Self::Input, words: &[u8]) {
                input.word.extend(words.iter().copied());
            }

            fn sight(&self, now: f64) -> Sight {
                [&*self.head, &self.rest[0], &self.rest[1]]
                    .map(|it| (it.phase().name(), it.bit, (it.deadline() - now).to_bits()))
            }

            fn spans(&self) -> [u8; 3] {
                [&*self.head, &self.rest[0], &self.rest[1]].map(|it| *it.span.get())
            }
        }
    )*};
}

rings! {
    Parallel {} {}
    Classic {} { select { rest, head } }
    Delayed { for k in 0..2 { rest[k].said.delay(1.0 + k as f64) -> head.heard; } } {}
}

/// The phase, the bit and the time left of each model.
type Sight = [(&'static str, bool, u64); 3];

trait Ring: devs_runtime::explore::Explorable {
    fn build(seed: u64) -> Self;
    fn send(input: &mut Self::Input, words: &[u8]);
    fn sight(&self, now: f64) -> Sight;
    fn spans(&self) -> [u8; 3];
}

const ONE: &[&[u8]] = &[&[], &[0], &[1]];
const TWO: &[&[u8]] = &[&[], &[0], &[1], &[0, 0], &[0, 1], &[1, 0], &[1, 1]];

/// What plain simulations pass through, up to time `end`, each with its fewest steps and ticks.
fn run_all<R: Ring>(seed: u64, bags: &[&[u8]], end: u32) -> BTreeMap<Sight, u64> {
    let mut seen = BTreeMap::new();
    for sequence in 0..bags.len().pow(end + 1) {
        let mut sim = Simulation::new(R::build(seed)).unwrap();
        for time in 0..=end {
            let bag = bags[sequence / bags.len().pow(time) % bags.len()];
            if !bag.is_empty() {
                sim.inject(time.into(), |input| R::send(input, bag)).unwrap();
            }
        }
        for time in 0..=end {
            loop {
                let moves = sim.counts().steps + u64::from(time);
                let fewest = seen.entry(sim.model().sight(time.into())).or_insert(moves);
                *fewest = moves.min(*fewest);
                if sim.next_time() > time.into() {
                    break;
                }
                sim.step().unwrap();
            }
        }
    }
    seen
}

/// What plain simulations pass through in all time. A run branches at each point of the grid,
/// unless an earlier one looked the same there.
fn run_to_the_end<R: Ring>(seed: u64, bags: &[&[u8]]) -> BTreeSet<Sight> {
    let (mut seen, mut met) = (BTreeSet::new(), BTreeSet::new());
    let mut pending = vec![(Simulation::new(R::build(seed)).unwrap(), 0.0)];
    while let Some((trunk, now)) = pending.pop() {
        seen.insert(trunk.model().sight(now));
        if !met.insert((trunk.model().sight(now), trunk.model().spans())) {
            continue;
        }
        for bag in bags {
            let mut sim = trunk.snapshot().unwrap().branch();
            if !bag.is_empty() {
                sim.inject(now, |input| R::send(input, bag)).unwrap();
            }
            while sim.next_time() == now {
                sim.step().unwrap();
                seen.insert(sim.model().sight(now));
            }
            pending.push((sim, now + 1.0));
        }
    }
    seen
}

fn explorer<'a, R: Ring>(seed: u64, at_once: usize) -> Explorer<'a, R> {
    Explorer::new(R::build(seed), 1.0)
        .input("0", |input| R::send(input, &[0]))
        .input("1", |input| R::send(input, &[1]))
        .at_once(at_once)
}

fn search<R: Ring>(seed: u64, at_once: usize, end: Option<u32>) -> BTreeSet<Sight> {
    let seen = RefCell::new(BTreeSet::new());
    let explorer = explorer::<R>(seed, at_once).always("", |ring| {
        seen.borrow_mut().insert(ring.sight(0.0));
        true
    });
    let findings = end.into_iter().fold(explorer, |it, end| it.until(end.into())).run().unwrap();
    assert_eq!((findings.verdict(), findings.stop()), (Verdict::Holds, None));
    seen.take()
}

fn compare<R: Ring>(seed: u64) {
    let (at_once, bags, end) = if seed.is_multiple_of(2) { (1, ONE, 5) } else { (2, TWO, 2) };
    let by_force = run_all::<R>(seed, bags, end);
    let bounded = search::<R>(seed, at_once, Some(end));
    assert!(bounded.iter().eq(by_force.keys()), "seed {seed}");

    // No history of so few moves goes past the end, so brute force knows the shortest.
    let near: Vec<_> = by_force.iter().filter(|(_, moves)| **moves <= end.into()).collect();
    let (sight, fewest) = near[random(seed, near.len())];
    let findings = explorer::<R>(seed, at_once).always("", |it| it.sight(0.0) != *sight).run();
    let findings = findings.unwrap();
    let history = crate::history(&findings, "");
    assert_eq!(history.steps() + history.end() as u64, *fewest, "seed {seed}");
    let mut sim = history.replay().unwrap();
    sim.run_steps(history.steps()).unwrap();
    assert_eq!(sim.model().sight(history.end()), *sight, "seed {seed}");
}

#[test]
fn the_states_of_parallel_machines_are_those_of_every_run() {
    (0..12).for_each(compare::<Parallel>);
}

#[test]
fn the_states_of_classic_machines_are_those_of_every_run() {
    (100..112).for_each(compare::<Classic>);
}

#[test]
fn the_states_of_machines_with_delays_are_those_of_every_run() {
    (200..212).for_each(compare::<Delayed>);
}

#[test]
fn with_no_end_time_the_states_are_those_of_branching_runs() {
    for seed in 300..312 {
        assert_eq!(
            search::<Parallel>(seed, 1, None),
            run_to_the_end::<Parallel>(seed, ONE),
            "{seed}"
        );
        assert_eq!(
            search::<Classic>(seed, 2, None),
            run_to_the_end::<Classic>(seed, TWO),
            "{seed}"
        );
    }
}
