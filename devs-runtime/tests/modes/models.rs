//! A plan in the public language, and as a network.

use std::fmt;

use devs_runtime::network::{IntoComponent, Network, Threaded};
use devs_runtime::prelude::*;
use devs_runtime::realtime::{Activity, WithActivities};
use serde::{Deserialize, Serialize};

use crate::behaviour::{Event, Hold, State, Work};
use crate::plan::{Kind, Modes, Plan, Select, Wire};

#[atomic(inputs(x: u64), outputs(y: u64), phases(Even, Odd))]
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Cell(pub State);

pub type Worker = WithActivities<Cell>;

pub fn worker(seed: u64, modes: Modes) -> Worker {
    WithActivities::new(Cell(State::new(seed, modes.activities)))
}

fn bare(seed: u64, _: Modes) -> Cell {
    Cell(State::new(seed, false))
}

impl fmt::Debug for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

fn hold(cx: &mut Context<Cell>, Hold { is_odd, sigma, work }: Hold) {
    let phase = if is_odd { CellPhase::Odd } else { CellPhase::Even };
    let Some(Work { duration, result }) = work else { return cx.hold_in(phase, sigma) };
    let work = Activity::new(move |_| result, |input: &mut CellInput, it| input.x.extend(it));
    cx.hold_in_with(phase, sigma, work.virtual_duration(duration));
}

impl Cell {
    fn react(&mut self, cx: &mut Context<Self>, has_fired: bool, bag: &[u64]) {
        let (now, elapsed, deadline) = (cx.now(), cx.elapsed(), cx.deadline());
        let is_odd = cx.phase_is(CellPhase::Odd);
        if let Some(next) = self.0.react(&Event { now, elapsed, deadline, is_odd, has_fired, bag })
        {
            hold(cx, next);
        }
    }
}

impl Atomic for Cell {
    fn init(&mut self, cx: &mut Context<Self>) {
        hold(cx, self.0.start(cx.now()));
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.y.extend(self.0.output());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.react(cx, true, &[]);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.react(cx, false, &input.x);
    }

    fn delta_con(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.react(cx, true, &input.x);
    }

    fn exit(&mut self, cx: &Context<Self>) {
        assert_eq!(self.0.exit_time.replace(cx.now()), None, "`exit` runs once");
    }
}

macro_rules! group {
    ($name:ident of $cell:ident by $make:ident $($select:tt)*) => {
        coupled! {
            #[derive(Clone, Debug)]
            pub struct $name(plan: &Plan, modes: Modes) {
                ports_of Cell;
                components {
                    solo: Cell = Cell(State::new(plan.solo, false)),
                    cells: [$cell] = plan.cells.iter().map(|&seed| $make(seed, modes)),
                    groups: [$name] = plan.groups.iter().map(|plan| $name::new(plan, modes)),
                }
                couplings {
                    for &Wire { kinds, from, to, .. } in plan.wires.iter().filter(|wire| !wire.is_delayed) {
                        if kinds == (Kind::Own, Kind::Solo) { self.x -> solo.x; }
                        if kinds == (Kind::Own, Kind::Cell) { self.x -> cells[to].x; }
                        if kinds == (Kind::Own, Kind::Group) { self.x -> groups[to].x; }
                        if kinds == (Kind::Solo, Kind::Own) { solo.y -> self.y; }
                        if kinds == (Kind::Solo, Kind::Cell) { solo.y -> cells[to].x; }
                        if kinds == (Kind::Solo, Kind::Group) { solo.y -> groups[to].x; }
                        if kinds == (Kind::Cell, Kind::Own) { cells[from].y -> self.y; }
                        if kinds == (Kind::Cell, Kind::Solo) { cells[from].y -> solo.x; }
                        if kinds == (Kind::Cell, Kind::Cell) { cells[from].y -> cells[to].x; }
                        if kinds == (Kind::Cell, Kind::Group) { cells[from].y -> groups[to].x; }
                        if kinds == (Kind::Group, Kind::Own) { groups[from].y -> self.y; }
                        if kinds == (Kind::Group, Kind::Solo) { groups[from].y -> solo.x; }
                        if kinds == (Kind::Group, Kind::Cell) { groups[from].y -> cells[to].x; }
                        if kinds == (Kind::Group, Kind::Group) { groups[from].y -> groups[to].x; }
                    }
                    for &wire in plan.wires.iter().filter(|wire| wire.is_delayed) {
                        let (Wire { kinds, from, to, .. }, d) = (wire, wire.delay());
                        if kinds == (Kind::Own, Kind::Solo) { self.x.delay(d) -> solo.x; }
                        if kinds == (Kind::Own, Kind::Cell) { self.x.delay(d) -> cells[to].x; }
                        if kinds == (Kind::Own, Kind::Group) { self.x.delay(d) -> groups[to].x; }
                        if kinds == (Kind::Solo, Kind::Own) { solo.y.delay(d) -> self.y; }
                        if kinds == (Kind::Solo, Kind::Solo) { solo.y.delay(d) -> solo.x; }
                        if kinds == (Kind::Solo, Kind::Cell) { solo.y.delay(d) -> cells[to].x; }
                        if kinds == (Kind::Solo, Kind::Group) { solo.y.delay(d) -> groups[to].x; }
                        if kinds == (Kind::Cell, Kind::Own) { cells[from].y.delay(d) -> self.y; }
                        if kinds == (Kind::Cell, Kind::Solo) { cells[from].y.delay(d) -> solo.x; }
                        if kinds == (Kind::Cell, Kind::Cell) { cells[from].y.delay(d) -> cells[to].x; }
                        if kinds == (Kind::Cell, Kind::Group) { cells[from].y.delay(d) -> groups[to].x; }
                        if kinds == (Kind::Group, Kind::Own) { groups[from].y.delay(d) -> self.y; }
                        if kinds == (Kind::Group, Kind::Solo) { groups[from].y.delay(d) -> solo.x; }
                        if kinds == (Kind::Group, Kind::Cell) { groups[from].y.delay(d) -> cells[to].x; }
                        if kinds == (Kind::Group, Kind::Group) { groups[from].y.delay(d) -> groups[to].x; }
                    }
                }
                $($select)*
            }
        }

        impl $name {
            pub fn states(&self) -> Vec<State> {
                let own = [self.solo.0].into_iter().chain(self.cells.iter().map(|cell| cell.0));
                own.chain(self.groups.iter().flat_map(|group| group.states())).collect()
            }
        }
    };
}

group!(Free of Worker by worker);
group!(Ordered of Worker by worker select { groups, cells });
group!(Chosen of Worker by worker select(|imminent| imminent.len() / 2););
// A wrapper for activities cannot be explored.
group!(BareFree of Cell by bare);
group!(BareOrdered of Cell by bare select { groups, cells });

pub type Net = Network<CellInput, CellOutput>;

fn name(kind: Kind, index: usize) -> String {
    if kind == Kind::Own { "self".into() } else { format!("{kind:?}{index}") }
}

/// Every other member may run on threads.
fn add<C: IntoComponent>(net: &mut Net, kind: Kind, index: usize, model: C)
where
    Threaded<C>: IntoComponent,
{
    let name = name(kind, index);
    let added = if index.is_multiple_of(2) {
        net.add(&name, Threaded(model))
    } else {
        net.add(&name, model)
    };
    added.unwrap();
}

pub fn network(plan: &Plan, modes: Modes) -> Net {
    let mut net = Net::default();
    add(&mut net, Kind::Solo, 0, Cell(State::new(plan.solo, false)));
    for (index, &seed) in plan.cells.iter().enumerate() {
        add(&mut net, Kind::Cell, index, worker(seed, modes));
    }
    for (index, plan) in plan.groups.iter().enumerate() {
        add(&mut net, Kind::Group, index, network(plan, modes));
    }
    for &wire in &plan.wires {
        let Wire { kinds, from, to, .. } = wire;
        let port = |kind, own, other| if kind == Kind::Own { own } else { other };
        let source = format!("{}.{}", name(kinds.0, from), port(kinds.0, "x", "y"));
        let target = format!("{}.{}", name(kinds.1, to), port(kinds.1, "y", "x"));
        match wire.is_delayed {
            true => net.couple_delayed(&source, &target, wire.delay()).unwrap(),
            false => net.couple(&source, &target).unwrap(),
        }
    }
    let names = |kind, len| (0..len).map(move |index| name(kind, index));
    let order = names(Kind::Group, plan.groups.len()).chain(names(Kind::Cell, plan.cells.len()));
    match modes.select {
        Select::None => {}
        Select::Order => net.select(&order.collect::<Vec<_>>()).unwrap(),
        Select::Function => net.select_with(|imminent| imminent.len() / 2),
    }
    net
}

pub fn network_states(net: &Net) -> Vec<State> {
    let states = |name: &str| match &name[..1] {
        "S" => vec![net.component::<Cell>(name).unwrap().0],
        "C" => vec![net.component::<Worker>(name).unwrap().0],
        _ => network_states(net.component::<Net>(name).unwrap()),
    };
    net.names().flat_map(states).collect()
}
