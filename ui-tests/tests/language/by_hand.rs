//! A model that no macro has touched is a component like any other.

use std::cell::Cell;
use std::marker::PhantomData;

use devs_runtime::prelude::*;
use devs_runtime::{Bag, Error, PortVisitor, Ports, VisitPorts};

use crate::parts::{Relay, relay, run};

#[derive(Default)]
struct OnePort {
    value: Bag<u32>,
}

impl<V: PortVisitor<u32>> VisitPorts<V> for OnePort {
    fn visit(&self, visitor: &mut V) {
        visitor.port("value", &self.value);
    }

    fn visit_mut(&mut self, visitor: &mut V) {
        visitor.port_mut("value", &mut self.value);
    }
}

struct Doubler(u32);

impl Model for Doubler {
    type Input = OnePort;
    type Output = OnePort;
    type Phase = ();
}

impl Atomic for Doubler {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &OnePort) {
        self.0 = input.value[0] * 2;
        cx.hold_in((), 0.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut OnePort) {
        output.value.send(self.0);
    }
}

#[test]
fn its_ports_can_be_coupled_and_borrowed() {
    coupled! {
        struct Mixed {
            ports_of Doubler;
            components { doubler: Doubler = Doubler(0), relay: Relay = relay() }
            couplings {
                self.value -> doubler.value;
                doubler.value -> relay.input;
                relay.output -> self.value;
            }
        }
    }
    assert_eq!(run(Mixed::new(), |input| input.value.send(21)).output().value, [42]);
}

thread_local!(static ALIVE: Cell<usize> = const { Cell::new(0) });

/// Keeps its bag on the heap, behind a pointer of just the bag's size, and counts itself.
struct Lanes(Box<[Bag<u32>]>);

impl Default for Lanes {
    fn default() -> Self {
        ALIVE.set(ALIVE.get() + 1);
        Self(Box::new([Bag::default()]))
    }
}

impl Drop for Lanes {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

impl<V: PortVisitor<u32>> VisitPorts<V> for Lanes {
    fn visit(&self, visitor: &mut V) {
        visitor.port("lane", &self.0[0]);
    }

    fn visit_mut(&mut self, visitor: &mut V) {
        visitor.port_mut("lane", &mut self.0[0]);
    }
}

struct Clock<I, O>(PhantomData<(I, O)>);

impl<I: Ports, O: Ports> Model for Clock<I, O> {
    type Input = I;
    type Output = O;
    type Phase = ();
}

impl<I: Ports, O: Ports> Atomic for Clock<I, O> {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in((), 1.0);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        cx.hold_in((), 1.0);
    }
}

/// Only an optimised build makes ports anew in a step.
#[test]
fn ports_that_own_more_than_bags_do_not_leak() -> Result<(), Error> {
    coupled! {
        struct Case<I: Ports, O: Ports> {
            components { clock: Clock<I, O> = Clock(PhantomData) }
        }

        struct Deep {
            components { case: Case<Lanes, ()> = Case::new() }
        }

        struct Borrower {
            ports_of Clock<Lanes, ()>;
            components { clock: Clock<(), ()> = Clock(PhantomData) }
        }
    }
    fn left_by(model: impl Simulate) -> Result<usize, Error> {
        assert_eq!(Simulation::new(model)?.run_steps(5)?, 5);
        Ok(ALIVE.take())
    }
    assert_eq!(left_by(Case::<(), Lanes>::new())?, 0);
    assert_eq!(left_by(Deep::new())?, 0);
    assert_eq!(left_by(Borrower::new())?, 0);
    Ok(())
}
