//! Reads and fills a struct of ports, each port by its position.

use super::value::{Data, FromFmi, ToFmi, Type};
use crate::federation::ClonePorts;
use crate::{Bag, Model, PortVisitor, VisitPorts};

/// A declaration of ports whose inputs are all [`ToFmi`], and whose outputs are all [`FromFmi`].
///
/// Use it as a bound. Every such `#[atomic]` struct implements it, and needs no `impl Atomic`.
pub trait FmuPorts:
    Model<
        Input: VisitPorts<Listing> + VisitPorts<Latest>,
        Output: VisitPorts<Listing> + for<'a> VisitPorts<Fill<'a>> + ClonePorts,
    >
{
}

impl<M: Model> FmuPorts for M
where
    M::Input: VisitPorts<Listing> + VisitPorts<Latest>,
    M::Output: VisitPorts<Listing> + for<'a> VisitPorts<Fill<'a>> + ClonePorts,
{
}

pub(super) struct Port {
    pub(super) name: String,
    pub(super) message: Type,
}

pub struct Listing(Vec<Port>);

impl<T: ToFmi> PortVisitor<T> for Listing {
    fn port(&mut self, name: &str, _: &Bag<T>) {
        self.0.push(Port { name: name.into(), message: T::TYPE });
    }
}

pub(super) fn list<P: Default + VisitPorts<Listing>>() -> Vec<Port> {
    let mut listing = Listing(Vec::new());
    P::default().visit(&mut listing);
    listing.0
}

pub struct Latest(Vec<Option<Data>>);

impl<T: ToFmi> PortVisitor<T> for Latest {
    fn port(&mut self, _: &str, bag: &Bag<T>) {
        self.0.push(bag.last().map(T::to_data));
    }
}

/// The position and the last message of each port that has any.
pub(super) fn latest(ports: &impl VisitPorts<Latest>) -> impl Iterator<Item = (usize, Data)> {
    let mut latest = Latest(Vec::new());
    ports.visit(&mut latest);
    latest.0.into_iter().enumerate().filter_map(|(position, data)| Some((position, data?)))
}

pub struct Fill<'a>(std::slice::Iter<'a, Data>);

impl<T: FromFmi> PortVisitor<T> for Fill<'_> {
    fn port_mut(&mut self, _: &str, bag: &mut Bag<T>) {
        let message = self.0.next().and_then(T::from_data);
        bag.send(message.expect("each port is bound to a variable of its type"));
    }
}

/// Sends one of `values` on each port.
pub(super) fn fill<'a>(ports: &mut impl VisitPorts<Fill<'a>>, values: &'a [Data]) {
    ports.visit_mut(&mut Fill(values.iter()));
}
