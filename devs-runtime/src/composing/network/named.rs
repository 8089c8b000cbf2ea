//! Ports that are added by name, and the typed handles that reach them.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::fmt::{self, Debug};
use std::marker::PhantomData;

use super::bags::{Access, AnyBag, typed, typed_mut};
use super::port::MessageType;
use crate::kernel::model::ports::{Catalogue, Footprint, Fresh, Overtake, Release, Tally};
use crate::observe::pass::Reader;
use crate::{Bag, PortVisitor, VisitPorts};

/// Up to this many bags stay when they are idle, so that a steady run allocates nothing.
const KEPT_BAGS: usize = 16;

/// The inputs or the outputs of a network whose ports are added by name.
///
/// [`InputPort::send`] fills it, and [`OutputPort::read`] reads it.
#[derive(Default)]
pub struct NamedPorts {
    /// Made on first use. A name has several only if a handle of the wrong type was used.
    bags: BTreeMap<Box<str>, Vec<Entry>>,
}

struct Entry {
    message: MessageType,
    bag: Box<dyn NamedBag>,
}

pub trait NamedBag: AnyBag + Debug {
    fn count(&self, tally: &mut Tally);

    fn empty(&mut self, tally: &mut Tally);

    fn show(&self, name: &str, reader: &mut Reader<'_>);
}

impl<T: Clone + Debug + 'static> NamedBag for Bag<T> {
    fn count(&self, tally: &mut Tally) {
        tally.port("", self);
    }

    fn empty(&mut self, tally: &mut Tally) {
        tally.port_mut("", self);
    }

    fn show(&self, name: &str, reader: &mut Reader<'_>) {
        reader.port(name, self);
    }
}

impl NamedPorts {
    fn bag(&self, name: &str, message: TypeId) -> Option<&dyn AnyBag> {
        Some(&*self.bags.get(name)?.iter().find(|entry| entry.message.id == message)?.bag)
    }

    fn bag_mut(&mut self, name: &str, message: MessageType) -> &mut dyn AnyBag {
        if self.bag(name, message.id).is_none() {
            let new_bag = message.new_bag.expect("a port that was added by name can make its bag");
            self.bags.entry(name.into()).or_default().push(Entry { message, bag: new_bag() });
        }
        let mut entries = self.bags.get_mut(name).into_iter().flatten();
        &mut *entries.find(|entry| entry.message.id == message.id).expect("it was just made").bag
    }

    fn in_use(&self) -> impl Iterator<Item = (&str, &Entry)> {
        let all = self.bags.iter().flat_map(|(name, all)| all.iter().map(move |it| (&**name, it)));
        all.filter(|(_, entry)| entry.bag.has_messages())
    }
}

impl VisitPorts<Tally> for NamedPorts {
    fn visit(&self, tally: &mut Tally) {
        self.bags.values().flatten().for_each(|entry| entry.bag.count(tally));
    }

    fn visit_mut(&mut self, tally: &mut Tally) {
        if self.bags.len() > KEPT_BAGS {
            self.bags.retain(|_, entries| entries.iter().any(|entry| entry.bag.has_messages()));
        }
        self.bags.values_mut().flatten().for_each(|entry| entry.bag.empty(tally));
    }
}

impl VisitPorts<Release> for NamedPorts {
    fn visit(&self, _: &mut Release) {}

    fn visit_mut(&mut self, _: &mut Release) {
        self.visit_mut(&mut Tally(0));
    }
}

/// Only the network knows which ports there are.
impl VisitPorts<Catalogue> for NamedPorts {
    fn visit(&self, _: &mut Catalogue) {}

    fn visit_mut(&mut self, _: &mut Catalogue) {}
}

impl VisitPorts<Fresh> for NamedPorts {
    fn visit(&self, fresh: &mut Fresh) {
        fresh.0 = false;
    }

    fn visit_mut(&mut self, _: &mut Fresh) {}
}

/// Its bags all lie elsewhere.
impl VisitPorts<Footprint> for NamedPorts {
    fn visit(&self, _: &mut Footprint) {}

    fn visit_mut(&mut self, _: &mut Footprint) {}
}

/// Only an atomic model's own events overtake its input.
impl VisitPorts<Overtake> for NamedPorts {
    fn visit(&self, _: &mut Overtake) {}

    fn visit_mut(&mut self, _: &mut Overtake) {}
}

impl<'p> VisitPorts<Reader<'p>> for NamedPorts {
    fn visit(&self, reader: &mut Reader<'p>) {
        self.in_use().for_each(|(name, entry)| entry.bag.show(name, reader));
    }

    fn visit_mut(&mut self, _: &mut Reader<'p>) {}
}

impl<'a> VisitPorts<Access<'a>> for NamedPorts {
    fn visit(&self, access: &mut Access<'a>) {
        match access {
            Access::List(each) => self.in_use().for_each(|(name, entry)| each(name, entry.message)),
            Access::Loaded(each) => self.in_use().for_each(|(name, _)| each(name)),
            Access::Read(port, read) => {
                self.bag(&port.name, port.message.id).into_iter().for_each(read)
            }
            Access::Write(..) => {}
        }
    }

    fn visit_mut(&mut self, access: &mut Access<'a>) {
        if let Access::Write(port, write) = access {
            write(self.bag_mut(&port.name, port.message));
        }
    }
}

#[cfg(any(feature = "federation", feature = "snapshot"))]
impl crate::composing::copy::ClonePorts for NamedPorts {
    fn append_to(&self, target: &mut Self) {
        for (name, entry) in self.in_use() {
            entry.bag.append_to(target.bag_mut(name, entry.message));
        }
    }
}

impl Debug for NamedPorts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.in_use().map(|(name, entry)| (name, &entry.bag))).finish()
    }
}

/// A named input of a network, whose name and type have been checked.
///
/// It comes from [`Network::add_input`](super::Network::add_input) or
/// [`Network::input`](super::Network::input). See [`Network`](super::Network) for an example.
#[derive(Clone, Debug)]
pub struct InputPort<T> {
    pub(super) name: Box<str>,
    pub(super) message: PhantomData<fn(T)>,
}

impl<T: Clone + Debug + 'static> InputPort<T> {
    /// Adds `message` to `input`. If the port is gone when that is delivered, the run ends with an
    /// error.
    pub fn send(&self, input: &mut NamedPorts, message: T) {
        typed_mut(input.bag_mut(&self.name, MessageType::of_named::<T>())).send(message);
    }
}

/// A named output of a network, whose name and type have been checked.
///
/// It comes from [`Network::add_output`](super::Network::add_output) or
/// [`Network::output`](super::Network::output). See [`Network`](super::Network) for an example.
#[derive(Clone, Debug)]
pub struct OutputPort<T> {
    pub(super) name: Box<str>,
    pub(super) message: PhantomData<fn() -> T>,
}

impl<T: 'static> OutputPort<T> {
    /// The messages on this port in `output`.
    #[must_use]
    pub fn read<'a>(&self, output: &'a NamedPorts) -> &'a [T] {
        output.bag(&self.name, TypeId::of::<T>()).map_or(&[], |bag| typed(bag))
    }
}
