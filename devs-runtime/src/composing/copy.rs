use std::any::Any;

use crate::{Bag, PortVisitor, Ports, VisitPorts};

/// Ports whose messages are `Clone + 'static`, so that they can cross from one run to another.
///
/// Use it as a bound. Every such struct of ports implements it.
pub trait ClonePorts: Ports {
    /// Adds a copy of each message to the same port of `target`.
    #[doc(hidden)]
    fn append_to(&self, target: &mut Self);
}

impl<P: Ports + for<'a> VisitPorts<Sender<'a, P>>> ClonePorts for P {
    fn append_to(&self, target: &mut Self) {
        self.visit(&mut Sender { target, position: 0 });
    }
}

pub(crate) fn copy<P: ClonePorts>(ports: &P) -> P {
    let mut copy = P::default();
    ports.append_to(&mut copy);
    copy
}

/// Offers each bag that it reads to the port at the same position of `target`.
pub struct Sender<'a, P> {
    target: &'a mut P,
    position: usize,
}

impl<T: 'static, P: for<'a> VisitPorts<Receiver<'a>>> PortVisitor<T> for Sender<'_, P> {
    fn port(&mut self, _: &str, bag: &Bag<T>) {
        if !bag.is_empty() {
            self.target.visit_mut(&mut Receiver { bag, wanted: self.position, position: 0 });
        }
        self.position += 1;
    }
}

pub struct Receiver<'a> {
    bag: &'a dyn Any,
    wanted: usize,
    position: usize,
}

impl<T: Clone + 'static> PortVisitor<T> for Receiver<'_> {
    fn port_mut(&mut self, _: &str, bag: &mut Bag<T>) {
        if self.position == self.wanted
            && let Some(messages) = self.bag.downcast_ref::<Bag<T>>()
        {
            bag.send_all(messages);
        }
        self.position += 1;
    }
}
