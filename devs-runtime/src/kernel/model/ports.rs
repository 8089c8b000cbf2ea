use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;
use core::ptr::from_ref;

use crate::kernel::model::bag::Bag;

/// A struct of [`Bag`]s, one for each port, that can show them to a visitor `V`.
///
/// The macros implement this. To do so by hand, implement it for every `V` that is a
/// [`PortVisitor`] of each message type, as in the example of [`Model`](crate::Model). That is how
/// a message type needs `Debug` or serde only in a run that uses them.
pub trait VisitPorts<V> {
    /// Calls [`PortVisitor::port`] for each port, in a fixed order.
    fn visit(&self, visitor: &mut V);

    /// Calls [`PortVisitor::port_mut`] for each port, in the same order.
    fn visit_mut(&mut self, visitor: &mut V);
}

/// Something that works on ports whose messages are of type `T`. See [`VisitPorts`].
pub trait PortVisitor<T> {
    /// Reads one port.
    fn port(&mut self, _name: &str, _bag: &Bag<T>) {}

    /// Reads a port that is marked `#[optional]`.
    #[doc(hidden)]
    #[inline(always)]
    fn __optional_port(&mut self, name: &str, bag: &Bag<T>) {
        self.port(name, bag);
    }

    /// Changes one port.
    fn port_mut(&mut self, _name: &str, _bag: &mut Bag<T>) {}
}

impl<V> VisitPorts<V> for () {
    fn visit(&self, _: &mut V) {}

    fn visit_mut(&mut self, _: &mut V) {}
}

/// The inputs or the outputs of a model: any `Default` struct that implements [`VisitPorts`], or
/// `()` for none.
pub trait Ports:
    Default
    + VisitPorts<Tally>
    + VisitPorts<Fresh>
    + VisitPorts<Footprint>
    + VisitPorts<Release>
    + VisitPorts<Catalogue>
    + VisitPorts<Overtake>
{
}

impl<
    P: Default
        + VisitPorts<Tally>
        + VisitPorts<Fresh>
        + VisitPorts<Footprint>
        + VisitPorts<Release>
        + VisitPorts<Catalogue>
        + VisitPorts<Overtake>,
> Ports for P
{
}

/// Counts the messages that it reads, and empties the bags that it may change.
#[derive(Debug)]
pub struct Tally(pub(crate) usize);

impl<T> PortVisitor<T> for Tally {
    #[inline(always)]
    fn port(&mut self, _: &str, bag: &Bag<T>) {
        self.0 += bag.len();
    }

    #[inline(always)]
    fn port_mut(&mut self, _: &str, bag: &mut Bag<T>) {
        self.0 += bag.clear();
    }
}

#[inline(always)]
pub(crate) fn count(ports: &impl Ports) -> usize {
    let mut tally = Tally(0);
    ports.visit(&mut tally);
    tally.0
}

/// Empties every bag, and tells how many messages there were.
#[inline(always)]
pub(crate) fn clear(ports: &mut impl Ports) -> usize {
    let mut tally = Tally(0);
    ports.visit_mut(&mut tally);
    tally.0
}

/// Finds out whether the bags that it reads are *fresh*: they have never held several messages.
#[derive(Debug)]
pub struct Fresh(pub(crate) bool);

impl<T> PortVisitor<T> for Fresh {
    #[inline(always)]
    fn port(&mut self, _: &str, bag: &Bag<T>) {
        self.0 = self.0 && bag.few().is_ok();
    }
}

#[inline(always)]
pub(crate) fn are_fresh(ports: &impl Ports) -> bool {
    let mut fresh = Fresh(true);
    ports.visit(&mut fresh);
    fresh.0
}

/// Adds up the bytes of those bags that lie within the struct of ports.
#[derive(Debug)]
pub struct Footprint {
    start: usize,
    size: usize,
    of_bags: usize,
}

impl<T> PortVisitor<T> for Footprint {
    #[inline(always)]
    fn port(&mut self, _: &str, bag: &Bag<T>) {
        if from_ref(bag).addr().wrapping_sub(self.start) < self.size {
            self.of_bags += size_of::<Bag<T>>();
        }
    }
}

/// Whether `ports` has no field but its bags. One that is written by hand may have others, or keep
/// its bags in a `Vec`. The optimiser knows the answer.
#[inline(always)]
pub(crate) fn are_bags_alone<P: Ports>(ports: &P) -> bool {
    let (start, size) = (from_ref(ports).addr(), size_of::<P>());
    let mut footprint = Footprint { start, size, of_bags: 0 };
    ports.visit(&mut footprint);
    footprint.of_bags.next_multiple_of(align_of::<P>()) == size
}

#[inline(always)]
pub(crate) fn release(ports: &mut impl Ports) {
    ports.visit_mut(&mut Release);
}

/// Empties only the bags whose messages own something.
#[derive(Debug)]
pub struct Release;

impl<T> PortVisitor<T> for Release {
    #[inline(always)]
    fn port_mut(&mut self, _: &str, bag: &mut Bag<T>) {
        if core::mem::needs_drop::<T>() {
            bag.clear();
        }
    }
}

/// Notes the length of each bag that it reads, and later puts what was added since in front.
#[derive(Debug, Default)]
pub struct Overtake(VecDeque<usize>);

impl<T> PortVisitor<T> for Overtake {
    fn port(&mut self, _: &str, bag: &Bag<T>) {
        self.0.push_back(bag.len());
    }

    fn port_mut(&mut self, _: &str, bag: &mut Bag<T>) {
        if let Some(before) = self.0.pop_front().filter(|before| (1..bag.len()).contains(before)) {
            bag.many().rotate_left(before);
        }
    }
}

impl Overtake {
    /// Has `send` add messages, which then come before those that were there.
    pub fn with<P: Ports>(ports: &mut P, send: impl FnOnce(&mut P)) {
        let mut overtake = Self::default();
        ports.visit(&mut overtake);
        send(ports);
        ports.visit_mut(&mut overtake);
    }
}

/// The name and message type of one port.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PortEntry {
    pub name: String,
    pub message_type: &'static str,
    /// Whether it may be left uncoupled.
    pub optional: bool,
}

impl PortEntry {
    fn of<T>(name: &str, optional: bool) -> Self {
        Self { name: name.into(), message_type: core::any::type_name::<T>(), optional }
    }
}

/// Lists the ports that it reads.
#[derive(Debug, Default)]
pub struct Catalogue(pub(crate) Vec<PortEntry>);

impl<T> PortVisitor<T> for Catalogue {
    fn port(&mut self, name: &str, _: &Bag<T>) {
        self.0.push(PortEntry::of::<T>(name, false));
    }

    fn __optional_port(&mut self, name: &str, _: &Bag<T>) {
        self.0.push(PortEntry::of::<T>(name, true));
    }
}

pub(crate) fn list(ports: &impl Ports) -> Vec<PortEntry> {
    let mut catalogue = Catalogue::default();
    ports.visit(&mut catalogue);
    catalogue.0
}
