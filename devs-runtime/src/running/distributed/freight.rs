//! Carries the messages of the root's delayed couplings to the ranks that hold their targets.
//!
//! Unlike an output, such a message is translated and addressed where it is sent. It travels with
//! its stamp, which gives it the place in its line that it has in a single process.

use std::ops::Range;
use std::rc::Rc;
use std::{iter, mem};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::COORDINATOR;
use super::layout::{Address, Layout};
use crate::kernel::routing::coupling::Coupling;
use crate::kernel::routing::line::{Line, Parcel, Stamp};
use crate::kernel::step::coordinator::Coupled;
use crate::kernel::time::{TimeKey, earlier};
use crate::{Bag, PortVisitor, VisitPorts};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Chore {
    /// Tells each line which targets are here, and drops the parcels for others.
    Settle,
    /// Holds back all that is sent until the next `Load`, since guests are among the senders.
    Divert,
    /// Writes the parcels for other ranks into the letters.
    Load,
    /// Reads the parcels of one letter. None arrives before this time.
    Unload(f64),
}

/// The ends of one coupling, as far as this rank holds them.
struct Route {
    text: &'static str,
    /// `None` for the root's input, which every rank has.
    senders: Option<Range<usize>>,
    targets: Range<usize>,
    /// `None` for the root's output.
    target_part: Option<usize>,
}

/// Comes before the bags of one parcel in a letter.
#[derive(Serialize, Deserialize)]
struct Label {
    arrival: f64,
    sent: f64,
    turn: u64,
    sender: u32,
    serial: u32,
    target: u32,
}

/// Each parcel starts with the number of its coupling and its length, as two `u32`.
const HEAD_LEN: usize = 8;
/// With a [`Label`] of two times and four small numbers.
const LEAST_PARCEL_LEN: usize = HEAD_LEN + 20;

pub(super) struct Freight {
    layout: Rc<Layout>,
    /// For each coupling.
    routes: Vec<Route>,
    /// For each rank.
    pub(super) letters: Vec<Vec<u8>>,
    /// Of the parcels in `letters`.
    pub(super) first_arrival: f64,
    /// Of all that this rank has ever sent.
    pub(super) last_arrival: f64,
    cargo: Cargo,
    pub(super) failure: Option<String>,
}

/// The letter that the bags of a parcel are written to or read from.
#[derive(Default)]
pub struct Cargo {
    bytes: Vec<u8>,
    unread: Range<usize>,
    error: Option<postcard::Error>,
}

impl Freight {
    pub(super) fn new<M: Coupled>(layout: Rc<Layout>, here: usize, ranks: usize) -> Self {
        let route = |coupling: &Coupling<'static>| {
            let [source_part, target_part] =
                [coupling.source, coupling.target].map(|end| layout.part_of(end));
            let held = |part: usize| layout.parts[part].window(here);
            let targets = target_part.map_or(0..usize::from(here == COORDINATOR), held);
            Route { text: coupling.text, senders: source_part.map(held), targets, target_part }
        };
        Self {
            routes: M::COUPLINGS.iter().map(route).collect(),
            layout,
            letters: vec![Vec::new(); ranks],
            first_arrival: f64::INFINITY,
            last_arrival: f64::NEG_INFINITY,
            cargo: Cargo::default(),
            failure: None,
        }
    }

    /// Notes that the letters have been sent.
    pub(super) fn clear(&mut self) {
        if mem::replace(&mut self.first_arrival, f64::INFINITY) < f64::INFINITY {
            self.letters.iter_mut().for_each(Vec::clear);
        }
    }

    /// Makes `letter` the one to unload.
    pub(super) fn open(&mut self, letter: Vec<u8>) {
        self.cargo = Cargo { unread: 0..letter.len(), bytes: letter, error: None };
    }

    pub(super) fn work<P>(&mut self, chore: Chore, coupling: usize, line: &mut Line<P>)
    where
        P: Default + VisitPorts<Cargo>,
    {
        let Route { senders, targets, .. } = &self.routes[coupling];
        match chore {
            Chore::Settle => {
                let parcels: Vec<_> = iter::from_fn(|| line.pop()).collect();
                line.share(targets.clone(), None);
                parcels.into_iter().for_each(|parcel| line.push(parcel));
                line.share(targets.clone(), senders.is_some().then(Vec::new));
            }
            Chore::Divert => {
                if let Some(strays) = line.strays().map(mem::take) {
                    line.share(0..0, Some(strays));
                }
            }
            Chore::Load => self.load(coupling, line),
            Chore::Unload(now) => self.unload(coupling, line, now),
        }
        if let Some(error) = self.cargo.error.take() {
            let verb = if chore == Chore::Load { "encode" } else { "decode" };
            let text = self.routes[coupling].text;
            self.failure.get_or_insert_with(|| super::post::misfit(verb, text, &error));
        }
    }

    fn load<P: VisitPorts<Cargo>>(&mut self, coupling: usize, line: &mut Line<P>) {
        self.last_arrival = self.last_arrival.max(line.last_time());
        let Route { senders, targets, target_part, .. } = &self.routes[coupling];
        let (Some(senders), Some(mut strays)) = (senders, line.strays().map(mem::take)) else {
            return;
        };
        line.share(targets.clone(), None);
        // A guest's own rank sends its parcels.
        for parcel in strays.drain(..).filter(|it| senders.contains(&(it.stamp.sender as usize))) {
            let index = parcel.target as usize;
            if targets.contains(&index) {
                line.push(parcel);
                continue;
            }
            let owner = |part| self.layout.owner(Address { part, index });
            let Some(to) = target_part.map_or(Some(COORDINATOR), owner) else { continue };
            self.first_arrival = earlier(self.first_arrival, parcel.stamp.arrival.time());
            mem::swap(&mut self.cargo.bytes, &mut self.letters[to]);
            self.cargo.write_parcel(coupling, &parcel);
            mem::swap(&mut self.cargo.bytes, &mut self.letters[to]);
        }
        line.share(targets.clone(), Some(strays));
    }

    fn unload<P: Default + VisitPorts<Cargo>>(
        &mut self,
        coupling: usize,
        line: &mut Line<P>,
        now: f64,
    ) {
        let most = (self.cargo.bytes.len() - self.cargo.unread.start) / LEAST_PARCEL_LEN;
        line.merge(iter::from_fn(|| self.cargo.read_parcel(coupling, now)), most);
    }
}

impl Cargo {
    fn write_parcel(&mut self, coupling: usize, parcel: &Parcel<impl VisitPorts<Self>>) {
        let Stamp { arrival, sent, turn, sender, serial } = parcel.stamp;
        let (arrival, sent, start) = (arrival.time(), sent.time(), self.bytes.len());
        self.bytes.extend([0; HEAD_LEN]);
        self.write(&Label { arrival, sent, turn, sender, serial, target: parcel.target });
        parcel.ports.visit(self);
        let head = ((self.bytes.len() - start) as u64) << 32 | coupling as u64;
        self.bytes[start..][..HEAD_LEN].copy_from_slice(&head.to_le_bytes());
    }

    /// The next parcel, if it is of this coupling. Lines are read in the order of writing.
    fn read_parcel<P>(&mut self, coupling: usize, now: f64) -> Option<Parcel<P>>
    where
        P: Default + VisitPorts<Self>,
    {
        let start = self.unread.start;
        let head = u64::from_le_bytes(*self.bytes[start..].first_chunk()?);
        if head as u32 as usize != coupling {
            return None;
        }
        self.unread = start + HEAD_LEN..start + (head >> 32) as usize;
        let Label { arrival, sent, turn, sender, serial, target } = self.read()?;
        let mut ports = P::default();
        ports.visit_mut(self);
        if !self.unread.is_empty() {
            self.error.get_or_insert(postcard::Error::DeserializeBadEncoding);
        }
        self.unread.start = self.unread.end;
        let (arrival, sent) = (TimeKey::new(arrival.max(now)), TimeKey::new(sent));
        Some(Parcel { stamp: Stamp { arrival, sent, turn, sender, serial }, target, ports })
    }

    #[inline]
    fn write(&mut self, value: &(impl Serialize + ?Sized)) {
        if let Err(error) = postcard::to_io(value, &mut self.bytes) {
            self.error.get_or_insert(error);
        }
    }

    #[inline]
    fn read<T: DeserializeOwned>(&mut self) -> Option<T> {
        let read = postcard::take_from_bytes(&self.bytes[self.unread.clone()]);
        let (value, rest) = read.map_err(|error| self.error = Some(error)).ok()?;
        self.unread.start = self.unread.end - rest.len();
        Some(value)
    }
}

/// A parcel holds one message, on one of its ports.
impl<T: Serialize + DeserializeOwned> PortVisitor<T> for Cargo {
    fn port(&mut self, _: &str, bag: &Bag<T>) {
        self.write(&bag.first());
    }

    fn port_mut(&mut self, _: &str, bag: &mut Bag<T>) {
        if let Some(Some(message)) = self.read() {
            bag.send(message);
        }
    }
}
