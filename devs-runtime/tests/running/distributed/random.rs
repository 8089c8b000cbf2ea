//! Random nested networks with every form of coupling, whose cells depend on the order of bags.

use devs_runtime::distributed::{Coordination, Plan};
use devs_runtime::prelude::*;
use serde::{Deserialize, Serialize};

use crate::mpirun::succeeds;
use crate::trace::assert_same_run;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Dice(pub u64);

impl Dice {
    fn absorb(&mut self, value: u64) {
        let product = (self.0 ^ value).wrapping_add(1).wrapping_mul(0x2545_f491_4f6c_dd1d);
        self.0 = product ^ (product >> 31);
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.absorb(1);
        (self.0 >> 8) as usize % bound
    }

    fn split(&mut self) -> Self {
        Self(self.below(1 << 30) as u64)
    }
}

#[atomic(inputs(a: u64, b: u64), outputs(x: u64, y: u64))]
#[derive(Debug, Serialize, Deserialize)]
pub struct Cell {
    pub dice: Dice,
    firings_left: u32,
}

impl Cell {
    pub fn new(dice: &mut Dice) -> Self {
        Self { dice: dice.split(), firings_left: 5 }
    }
}

impl Atomic for Cell {
    fn init(&mut self, cx: &mut Context<Self>) {
        match self.firings_left {
            0 => cx.passivate(),
            _ => cx.hold_in(CellPhase::Active, [0.0, 0.0, 0.5, 1.0, 1.0, 2.5][self.dice.below(6)]),
        }
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        let mut dice = self.dice;
        output.x.extend((0..dice.below(3)).map(|_| dice.below(1000) as u64));
        output.y.extend((0..dice.below(2)).map(|_| dice.below(1000) as u64));
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.firings_left -= 1;
        self.init(cx);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.dice.absorb((cx.now() + 0.0).to_bits());
        input.a.iter().chain(&input.b).for_each(|&value| self.dice.absorb(value));
        if self.dice.below(2) == 0 {
            self.init(cx);
        }
    }

    fn show_quantities(&self, cx: &Context<Self>, show: &mut devs_runtime::Quantities) {
        show.value("firings_left", self.firings_left);
        show.at(cx.now()).sloped("sigma", cx.sigma(), -1);
    }
}

coupled! {
    /// All draws come from one generator, so a rank that skipped a member would go astray.
    struct Net(dice: &mut Dice, n: usize, depth: usize) {
        inputs { a: u64, b: u64 }
        outputs { x: u64, y: u64 }
        components {
            solo: Cell = Cell::new(dice),
            cells: [Cell] = (0..n).map(|_| Cell::new(dice)),
            nets: [Net] = (0..dice.below(1 + 2 * depth)).map(|_| Net::new(dice, 2, depth - 1)),
            extra: Option<Net> = (dice.below(depth + 1) > 0).then(|| Net::new(dice, 3, depth - 1)),
            last: Cell = Cell::new(dice),
        }
        couplings {
            for _ in 0..24 {
                let (form, from, to, m) = (dice.below(18), dice.below(60), dice.below(60), nets.len());
                if form == 0 { self.a -> cells[to % n].a; }
                if form == 1 { self.b -> cells[..].a; }
                if form == 2 { cells[from % n].x -> cells[to % n].a; }
                if form == 3 { cells[from % n].y -> cells[to % n].a; }
                if form == 4 { cells[..].y.filter(|v| v % 3 == 0) -> cells[..].b; }
                if form == 5 { cells[from % n].x.map(|v| v / 2) -> solo.a, last.b; }
                if form == 6 { solo.x -> cells[to % n].b; }
                if form == 7 && n >= 3 { cells[..].x -> cells[|v| (v % 3) as usize].a; }
                if form == 8 { cells[from % n].x -> self.x; }
                if form == 9 { cells[..].y -> extra.a; }
                if form == 10 { cells[from % n].y -> nets[..].b; }
                if form == 11 && m > 0 { nets[from % m].x -> nets[to % m].a; }
                if form == 12 { nets[..].y -> cells[to % n].a; }
                if form == 13 && m > 0 { self.a -> nets[to % m].a; }
                if form == 14 { nets[..].x -> self.x; }
                if form == 15 { extra.x -> solo.a; }
                if form == 16 { last.x -> solo.a; }
                if form == 17 { last.y -> cells[..].a; }
            }
            self.a -> solo.a, last.a;
            self.b -> extra.b;
            solo.y -> self.y;
            extra.y -> self.y;
        }
    }
}

/// Slices of any size, on ranks in any order.
pub fn random_plan(dice: &mut Dice, cells: usize, ranks: usize) -> Plan {
    let mut plan = Plan::new();
    for name in ["solo", "nets", "extra", "last"] {
        if dice.below(2) == 0 {
            plan = plan.place(name, dice.below(ranks));
        }
    }
    let (shift, mut start) = (dice.below(ranks), 0);
    for rank in (0..ranks).rev() {
        let end = if rank == 0 { cells } else { start + dice.below(cells - start + 1) };
        plan = plan.place_slice("cells", start..end, (rank + shift) % ranks);
        start = end;
    }
    plan
}

#[test]
fn every_event_is_as_in_one_process() {
    succeeds(&[1, 2, 3], |world| {
        let mut events = 0;
        for seed in 0..40 {
            let mut dice = Dice(seed);
            let cells = 1 + dice.below(9);
            let plan = match seed % 3 {
                0 => Plan::new(),
                _ => random_plan(&mut dice, cells, world.ranks()),
            };
            let plan =
                plan.coordination([Coordination::Peer, Coordination::Standard][seed as usize % 2]);
            let build = || Net::new(&mut dice.clone(), cells, 2);
            events +=
                assert_same_run(world, &plan, build, &[0.0, 0.75, 2.0, 90.0], |time, input| {
                    input.a.send(time as u64);
                    input.b.extend([1, 2]);
                })?;
        }
        assert!(events > 20_000 || !world.is_coordinator(), "only {events} events");
        Ok(())
    });
}

/// With 32 or more firing in an array, routing searches among them, other ranks' members included.
#[test]
fn crowds_that_fire_at_once_keep_their_order() {
    succeeds(&[2, 3], |world| {
        for seed in 0..4 {
            let mut dice = Dice(seed);
            let plan = match seed {
                0 => Plan::new(),
                _ => random_plan(&mut dice, CROWD, world.ranks()),
            };
            let build = || Crowd::new(&mut dice.clone());
            let events = assert_same_run(world, &plan, build, &[], |_, _| {})?;
            assert!(events > 10 * CROWD || !world.is_coordinator(), "only {events} events");
        }
        Ok(())
    });
}

/// A third of the cells are due at the start.
const CROWD: usize = 240;

coupled! {
    /// Every rank hears every cell, and most couplings take only a stretch of them.
    struct Crowd(dice: &mut Dice) {
        components {
            solo: Cell = Cell::new(dice),
            cells: [Cell] = (0..CROWD).map(|_| Cell::new(dice)),
            nets: [Net] = [],
            extra: Option<Net> = None,
            last: Cell = Cell::new(dice),
        }
        couplings {
            cells[..].y -> cells[|v| *v as usize % CROWD].b;
            for i in 0..30 { cells[i].x -> cells[CROWD - 1 - i].a; }
            for i in 60..180 { cells[i].x -> cells[(i * 7) % CROWD].a; }
            for i in 200..CROWD { cells[i].x -> cells[i - 200].a, solo.a; }
            cells[119].y -> last.a;
            cells[..].x -> nets[..].a;
        }
    }
}
