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
}

#[derive(Clone, Copy, Debug)]
pub struct Modes {
    pub root: Root,
    pub select: Select,
    pub pause: Pause,
    pub observers: usize,
    pub hosted: bool,
    pub threads: bool,
    /// A resolution of 0.1, and a start at -2.
    pub grid: bool,
    pub activities: bool,
    pub real_time: bool,
    pub twice: bool,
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
    pub kinds: (Kind, Kind),
    pub from: usize,
    pub to: usize,
}

/// In the order of declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Own,
    Solo,
    Cell,
    Group,
}

impl Case {
    pub fn start(&self) -> f64 {
        if self.modes.grid { -2.0 } else { 0.0 }
    }

    pub fn end(&self) -> f64 {
        self.start() + 4.0
    }

    pub fn injections(&self) -> impl Iterator<Item = (f64, u64)> {
        self.injections
            .iter()
            .map(|&(tenths, value)| (self.start() + f64::from(tenths) * 0.1, value))
    }
}

fn around(groups: BoxedStrategy<Vec<Plan>>) -> impl Strategy<Value = Plan> {
    let kind = || select(&[Kind::Own, Kind::Solo, Kind::Cell, Kind::Cell, Kind::Group]);
    let wires = btree_set((kind(), kind(), 0..64_usize, 0..64_usize), 0..20);
    let cells = prop_oneof![4 => vec(any::<u64>(), 0..4), 1 => vec(any::<u64>(), 20..30)];
    (any::<u64>(), cells, groups, wires).prop_map(|(solo, cells, groups, wires)| {
        let index = |kind, index: usize| match kind {
            Kind::Own | Kind::Solo => Some(0),
            Kind::Cell => index.checked_rem(cells.len()),
            Kind::Group => index.checked_rem(groups.len()),
        };
        let wires = wires.into_iter().filter_map(|(source, target, from, to)| {
            let (from, to) = (index(source, from)?, index(target, to)?);
            ((source, from) != (target, to)).then_some(Wire { kinds: (source, target), from, to })
        });
        Plan { wires: wires.collect(), solo, cells, groups }
    })
}

fn modes() -> impl Strategy<Value = Modes> {
    let root = select(&[Root::Atomic, Root::Coupled, Root::Coupled, Root::Network]);
    let ties = select(&[Select::None, Select::None, Select::Order, Select::Function]);
    let pause = select(&[Pause::None, Pause::Checkpoint, Pause::Snapshot]);
    (root, ties, pause, 0..3_usize, proptest::bool::weighted(0.25), any::<[bool; 5]>()).prop_map(
        |(
            root,
            select,
            pause,
            observers,
            hosted,
            [threads, grid, activities, real_time, twice],
        )| {
            // In real time a result comes when its thread ends, which no reference can foretell.
            let real_time = real_time && (hosted || !activities);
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
            }
        },
    )
}

pub fn cases() -> impl Strategy<Value = Case> {
    let leaf = around(Just(Vec::new()).boxed());
    let plans = leaf.prop_recursive(2, 6, 2, |inner| around(vec(inner, 0..3).boxed()));
    (plans, modes(), vec((0..45_u8, 0..1000_u64), 0..16), 0..12_usize).prop_map(
        |(plan, modes, injections, first_steps)| Case { plan, modes, injections, first_steps },
    )
}
