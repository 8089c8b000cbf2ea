//! A model, its input and the way to run it, as data.

use std::collections::BTreeSet;

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::select;

#[derive(Clone, Debug)]
pub struct Case {
    pub plan: Plan,
    pub modes: Modes,
    /// Tenths after the start, and a message.
    pub injections: Vec<(u8, u64)>,
    /// How many steps run plainly, before the pause and the drivers.
    pub first_steps: usize,
    pub start: f64,
    pub end: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Modes {
    pub root: Root,
    pub select: Select,
    pub pause: Pause,
    pub observers: usize,
    pub hosted: bool,
    /// With none, the run is sequential.
    pub threads: usize,
    /// A resolution of 0.1, and a start at -2.
    pub grid: bool,
    pub activities: bool,
    pub real_time: bool,
    pub twice: bool,
    /// Whether the rest of the run is one call, which allows windows, or a call for each step.
    pub at_once: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Root {
    Atomic,
    Coupled,
    Network,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Select {
    None,
    /// Groups, then cells, then the solo.
    Order,
    /// The one in the middle.
    Function,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pause {
    None,
    Checkpoint,
    Snapshot,
}

#[derive(Clone, Debug)]
pub struct Plan {
    pub solo: u64,
    pub cells: Vec<u64>,
    pub groups: Vec<Plan>,
    /// In the order of a bag.
    pub wires: BTreeSet<Wire>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Wire {
    pub is_delayed: bool,
    pub kinds: (Kind, Kind),
    pub from: usize,
    pub to: usize,
    /// In tenths, if it is delayed.
    pub delay: u8,
}

/// In the order of declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Own,
    Solo,
    Cell,
    Group,
}

impl Wire {
    pub fn delay(self) -> f64 {
        f64::from(self.delay) * 0.1
    }
}

impl Case {
    pub fn injections(&self) -> impl Iterator<Item = (f64, u64)> {
        self.injections.iter().map(|&(tenths, value)| (self.start + f64::from(tenths) * 0.1, value))
    }
}

fn around(groups: BoxedStrategy<Vec<Plan>>) -> impl Strategy<Value = Plan> {
    let kind = || select(&[Kind::Own, Kind::Solo, Kind::Cell, Kind::Cell, Kind::Group]);
    let wires = btree_set((kind(), kind(), 0..64_usize, 0..64_usize, 0..100_u8), 0..20);
    // The share of delayed couplings, in percent. The more there are, the longer are the windows.
    let delayed = select(&[0, 30, 80, 100]);
    let cells = prop_oneof![4 => vec(any::<u64>(), 0..4), 1 => vec(any::<u64>(), 20..30)];
    (any::<u64>(), cells, groups, wires, delayed).prop_map(
        |(solo, cells, groups, wires, delayed)| {
            let index = |kind, index: usize| match kind {
                Kind::Own | Kind::Solo => Some(0),
                Kind::Cell => index.checked_rem(cells.len()),
                Kind::Group => index.checked_rem(groups.len()),
            };
            // A network couples two ports only once.
            let mut pairs = BTreeSet::new();
            let wires = wires.into_iter().filter_map(|(source, target, from, to, dice)| {
                let (kinds, from, to) =
                    ((source, target), index(source, from)?, index(target, to)?);
                let (is_delayed, delay) = (dice < delayed, [1, 3, 5, 10][usize::from(dice % 4)]);
                let is_allowed =
                    (source, from) != (target, to) || is_delayed && source != Kind::Own;
                (is_allowed && pairs.insert((kinds, from, to))).then_some(Wire {
                    is_delayed,
                    kinds,
                    from,
                    to,
                    delay,
                })
            });
            Plan { wires: wires.collect(), solo, cells, groups }
        },
    )
}

fn modes() -> impl Strategy<Value = Modes> {
    let root = select(&[Root::Atomic, Root::Coupled, Root::Coupled, Root::Network]);
    let ties = select(&[Select::None, Select::None, Select::Order, Select::Function]);
    let pause = select(&[Pause::None, Pause::Checkpoint, Pause::Snapshot]);
    let (observers, threads) = (select(&[0, 0, 1, 2]), select(&[0, 2, 3]));
    (root, ties, pause, observers, threads, proptest::bool::weighted(0.25), any::<[bool; 5]>())
        .prop_map(
            |(
                root,
                select,
                pause,
                observers,
                threads,
                hosted,
                [grid, activities, real_time, twice, at_once],
            )| {
                // In real time a result comes when its thread ends, which no reference can foretell.
                let real_time = real_time && !at_once && (hosted || !activities);
                Modes {
                    root,
                    select,
                    pause,
                    observers,
                    hosted,
                    threads,
                    grid,
                    activities,
                    real_time,
                    twice,
                    at_once,
                }
            },
        )
}

pub fn cases() -> impl Strategy<Value = Case> {
    let leaf = around(Just(Vec::new()).boxed());
    let plans = leaf.prop_recursive(2, 6, 2, |inner| around(vec(inner, 0..3).boxed()));
    (plans, modes(), vec((0..45_u8, 0..1000_u64), 0..16), 0..12_usize).prop_map(
        |(plan, modes, injections, first_steps)| {
            let start = if modes.grid { -2.0 } else { 0.0 };
            Case { plan, modes, injections, first_steps, start, end: start + 4.0 }
        },
    )
}
