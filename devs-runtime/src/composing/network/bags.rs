//! Reaches the bags of any struct of ports by name.

use std::any::Any;
use std::rc::Rc;

use super::port::{MessageType, Port};
use crate::{Bag, PortVisitor, Ports, VisitPorts};

/// Ports that a network can couple: [`NamedPorts`](super::NamedPorts), or any struct of ports whose
/// messages are `Clone + 'static`.
///
/// Use it as a bound. It is never implemented by hand.
pub trait NetworkPorts: Ports + for<'a> VisitPorts<Access<'a>> + 'static {}

impl<P: Ports + for<'a> VisitPorts<Access<'a>> + 'static> NetworkPorts for P {}

pub type AnyPorts = dyn for<'a> VisitPorts<Access<'a>>;

pub trait AnyBag: Any {
    fn has_messages(&self) -> bool;

    fn append_to(&self, target: &mut dyn AnyBag);

    fn empty_like(&self) -> Box<dyn AnyBag>;
}

impl<T: Clone + 'static> AnyBag for Bag<T> {
    fn has_messages(&self) -> bool {
        !self.is_empty()
    }

    fn append_to(&self, target: &mut dyn AnyBag) {
        typed_mut(target).send_all(self);
    }

    fn empty_like(&self) -> Box<dyn AnyBag> {
        Box::new(Self::default())
    }
}

const CHECKED: &str = "types are checked when a coupling is made";

pub(super) fn typed<T: 'static>(bag: &dyn AnyBag) -> &Bag<T> {
    (bag as &dyn Any).downcast_ref().expect(CHECKED)
}

pub(super) fn typed_mut<T: 'static>(bag: &mut dyn AnyBag) -> &mut Bag<T> {
    (bag as &mut dyn Any).downcast_mut().expect(CHECKED)
}

/// A visitor cannot hand a bag out, so it hands it to a function.
pub enum Access<'a> {
    List(&'a mut dyn FnMut(&str, MessageType)),
    /// Names the ports that have messages.
    Loaded(&'a mut dyn FnMut(&str)),
    Read(&'a Port, &'a mut dyn FnMut(&dyn AnyBag)),
    Write(&'a Port, &'a mut dyn FnMut(&mut dyn AnyBag)),
}

impl<T: Clone + 'static> PortVisitor<T> for Access<'_> {
    #[inline]
    fn port(&mut self, name: &str, bag: &Bag<T>) {
        match self {
            Self::List(each) => each(name, MessageType::of::<T>()),
            Self::Loaded(each) if !bag.is_empty() => each(name),
            Self::Read(port, read) if *port.name == *name => read(bag),
            _ => {}
        }
    }

    #[inline]
    fn port_mut(&mut self, name: &str, bag: &mut Bag<T>) {
        if let Self::Write(port, write) = self
            && *port.name == *name
        {
            write(bag);
        }
    }
}

pub(super) fn list(ports: &AnyPorts) -> Vec<Rc<Port>> {
    let mut list = Vec::new();
    ports.visit(&mut Access::List(&mut |name, message| list.push(Port::new(name, message))));
    list
}

pub(super) fn find(ports: &AnyPorts, wanted: &str) -> Option<Rc<Port>> {
    let mut found = None;
    ports.visit(&mut Access::List(&mut |name, message| {
        if name == wanted {
            found = Some(Port::new(name, message));
        }
    }));
    found
}
