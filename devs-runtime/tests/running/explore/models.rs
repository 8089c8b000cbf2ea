use std::hash::{Hash, Hasher};

use devs_runtime::explore::Explorer;
use devs_runtime::prelude::*;

type Rule = fn(&mut u32, &mut Context<Toy>);

/// A number, and transitions that each test gives. They never change, so `Eq` leaves them out.
#[atomic(inputs(poke: ()), phases(Off, On))]
#[derive(Clone)]
pub struct Toy {
    pub number: u32,
    pub start: Rule,
    pub poked: Rule,
    pub fired: Rule,
}

pub const INERT: Toy =
    Toy { number: 0, start: |_, _| {}, poked: |_, _| {}, fired: |_, cx| cx.passivate() };

impl PartialEq for Toy {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for Toy {}

impl Hash for Toy {
    /// All values collide, so every test shows that no verdict rests on a hash.
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl Atomic for Toy {
    fn init(&mut self, cx: &mut Context<Self>) {
        (self.start)(&mut self.number, cx);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, _: &Self::Input) {
        (self.poked)(&mut self.number, cx);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        (self.fired)(&mut self.number, cx);
    }
}

coupled! {
    #[derive(Clone)]
    pub struct Shelf(toy: Toy) {
        inputs { poke: () }
        components { toys: [Toy] = [INERT, toy] }
        couplings { self.poke -> toys[1].poke; }
    }
}

impl Shelf {
    pub fn number(&self) -> u32 {
        self.toys[1].number
    }

    pub fn is_on(&self) -> bool {
        self.toys[1].phase() == ToyPhase::On
    }
}

/// A search of `toy`, which may be poked at any time.
pub fn poking<'a>(toy: Toy, grid: f64) -> Explorer<'a, Shelf> {
    Explorer::new(Shelf::new(toy), grid).input("poke", |input| input.poke.send(()))
}

/// Turns on for 3 when it is off.
pub const TIMER: Toy = Toy {
    poked: |_, cx| {
        if cx.phase_is(ToyPhase::Off) {
            cx.hold_in(ToyPhase::On, 3.0);
        }
    },
    ..INERT
};

/// Has a new state after each input.
#[atomic(inputs(add: u8))]
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Log(pub Vec<u8>);

impl Atomic for Log {
    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        self.0.extend(&input.add);
    }
}
