//! The couplings of one owner. Adding or removing one costs the same however many there are.

use std::rc::Rc;

use super::by_name::{ByName, Named};
use super::links::{End, Link};
use super::port::Port;

#[derive(Default)]
pub(super) struct Sockets {
    pub(super) outgoing: Plugs,
    pub(super) incoming: Plugs,
}

/// Which end of a coupling is plugged in.
pub(super) type Which = fn(&Link) -> &End;

/// Couplings by the port that they are plugged into, in no particular order.
#[derive(Default)]
pub(super) struct Plugs(ByName<Socket>);

/// Never empty.
struct Socket {
    port: Rc<Port>,
    links: Vec<Rc<Link>>,
}

impl Named for Socket {
    fn name(&self) -> &str {
        &self.port.name
    }
}

impl Plugs {
    pub(super) fn at(&self, port: &str) -> &[Rc<Link>] {
        self.0.get(port).map_or(&[], |socket| &socket.links)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Rc<Link>> {
        self.0.all().iter().flat_map(|socket| &socket.links)
    }

    pub(super) fn plug(&mut self, link: &Rc<Link>, which: Which) {
        let End { port, position, .. } = which(link);
        match self.0.get_mut(&port.name) {
            Some(socket) => {
                position.set(socket.links.len());
                socket.links.push(Rc::clone(link));
            }
            None => self.0.insert(Socket { port: Rc::clone(port), links: vec![Rc::clone(link)] }),
        }
    }

    pub(super) fn unplug(&mut self, link: &Link, which: Which) {
        let End { port, position, .. } = which(link);
        let links = &mut self.0.get_mut(&port.name).expect("the coupling is plugged in").links;
        links.swap_remove(position.get());
        if let Some(moved) = links.get(position.get()) {
            which(moved).position.set(position.get());
        } else if links.is_empty() {
            self.0.remove(&port.name);
        }
    }
}
