//! A model that no macro has touched is a component like any other.

use devs_runtime::prelude::*;
use devs_runtime::{Bag, PortVisitor, VisitPorts};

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
