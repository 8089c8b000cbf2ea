//! Turns the outputs of this rank's components into letters, and letters into outputs.
//!
//! What travels is the output of a component, not the input of another. The receiving rank sets it
//! among its own outputs as a *guest* and runs the root's couplings as a single process would,
//! which is why bags come out in the same order.

use std::ops::Range;
use std::rc::Rc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::audience::Audience;
use super::freight::{Cargo, Chore, Freight};
use super::layout::{Address, Layout};
use super::link::decode;
use crate::__private::reflect::{FieldVisitor, Fields};
use crate::__private::{Line, LineVisitor};
use crate::kernel::model::ports;
use crate::kernel::parts::component::Activity;
use crate::kernel::parts::slot::{Shape, Slot};
use crate::kernel::step::Outcome;
use crate::kernel::step::coordinator::Coupled;
use crate::{Bag, Error, Model, Path, PortVisitor, Simulate, VisitPorts};

/// A model that can be the root of a distributed run: it comes from `coupled!`, and the output
/// messages of its own components are `Serialize` and `Deserialize`. So are the input messages of
/// any that a delayed coupling leads to. Nothing is asked of states, or of messages that stay
/// inside a component.
///
/// Use it as a bound in generic code. It is never implemented by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be distributed",
    note = "the root must come from `coupled!`, and the output messages of its components need `#[derive(Serialize, Deserialize)]`"
)]
pub trait Distributable: Simulate + Coupled + Fields<Post> {}

impl<M: Simulate + Coupled + Fields<Post>> Distributable for M {}

/// Comes before the messages of one port in a letter.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Label {
    from: Address,
    port: usize,
    len: usize,
}

/// The messages of one port, in `Post::received`.
struct Parcel {
    label: Label,
    bytes: Range<usize>,
}

/// How many guests stand before and after this rank's own members in an array's agenda.
#[derive(Clone, Copy, Default)]
pub(super) struct Guests {
    pub(super) before: usize,
    pub(super) after: usize,
}

#[derive(Clone, Copy)]
enum Task {
    Pack,
    Unpack,
    Lines(Chore),
}

pub struct Post {
    layout: Rc<Layout>,
    audiences: Vec<Vec<Audience>>,
    /// For each rank. A letter starts with the time of its step.
    pub(super) letters: Vec<Vec<u8>>,
    /// For each component.
    pub(super) guests: Vec<Guests>,
    pub(super) freight: Freight,
    task: Task,
    /// The member whose ports are being visited.
    at: Address,
    scratch: Vec<u8>,
    received: Vec<u8>,
    /// In the order of their senders' addresses.
    parcels: Vec<Parcel>,
    /// The parcels of the member `at`. Those before them have been unpacked.
    current: Range<usize>,
    failure: Option<(Path, String)>,
}

const STAMP_LEN: usize = size_of::<f64>();

/// The time of the step in which a letter was written.
pub(super) fn stamp(letter: &[u8]) -> f64 {
    letter.first_chunk().map_or(f64::NAN, |bytes| f64::from_le_bytes(*bytes))
}

pub(super) fn has_messages(letter: &[u8]) -> bool {
    letter.len() > STAMP_LEN
}

impl Post {
    pub(super) fn new<M: Coupled>(root: &M, layout: Rc<Layout>, rank: usize, ranks: usize) -> Self {
        Self {
            audiences: Audience::of_model(root, &layout, rank),
            guests: vec![Guests::default(); layout.parts.len()],
            freight: Freight::new::<M>(Rc::clone(&layout), rank, ranks),
            layout,
            letters: vec![Vec::new(); ranks],
            task: Task::Pack,
            at: Address { part: 0, index: 0 },
            scratch: Vec::new(),
            received: Vec::new(),
            parcels: Vec::new(),
            current: 0..0,
            failure: None,
        }
    }

    /// Writes the outputs of this step into `letters`.
    pub(super) fn pack(&mut self, root: &mut impl Fields<Self>, now: f64) -> Outcome {
        for letter in &mut self.letters {
            letter.clear();
            letter.extend(now.to_le_bytes());
        }
        self.visit(root, Task::Pack, now)
    }

    /// Makes guests of the outputs in `letters`, which come from different ranks. Once they have
    /// been routed, [`load`](Self::load) must follow.
    pub(super) fn unpack(
        &mut self,
        root: &mut impl Fields<Self>,
        letters: &[Vec<u8>],
        now: f64,
    ) -> Outcome {
        self.received.clear();
        self.received.extend(letters.iter().flat_map(|it| it.get(STAMP_LEN..)).flatten());
        self.parcels.clear();
        let mut rest = &self.received[..];
        while !rest.is_empty() {
            let (label, tail): (Label, _) =
                postcard::take_from_bytes(rest).expect("a letter is as `pack` wrote it");
            let start = self.received.len() - tail.len();
            self.parcels.push(Parcel { label, bytes: start..start + label.len });
            rest = &tail[label.len..];
        }
        self.parcels.sort_by_key(|parcel| parcel.label.from);
        self.current = 0..0;
        self.visit(root, Task::Unpack, now)
    }

    /// Tells the root's lines which targets are here.
    pub(super) fn settle(&mut self, root: &mut impl Distributable, now: f64) -> Outcome {
        self.visit_lines(root, Chore::Settle, now)
    }

    /// Writes the delayed messages for other ranks into the letters of the `freight`.
    pub(super) fn load(&mut self, root: &mut impl Distributable, now: f64) -> Outcome {
        self.visit_lines(root, Chore::Load, now)
    }

    /// Puts the delayed messages of another rank in their lines. One that is late arrives `now`.
    pub(super) fn unload(
        &mut self,
        root: &mut impl Distributable,
        letter: Vec<u8>,
        now: f64,
    ) -> Outcome {
        self.freight.open(letter);
        self.visit_lines(root, Chore::Unload(now), now)
    }

    fn visit_lines<M: Distributable>(&mut self, root: &mut M, chore: Chore, now: f64) -> Outcome {
        if M::HAS_DELAYS { self.visit(root, Task::Lines(chore), now) } else { Ok(()) }
    }

    fn visit(&mut self, root: &mut impl Fields<Self>, task: Task, time: f64) -> Outcome {
        (self.task, self.at.part) = (task, 0);
        root.visit_fields(self);
        let of_lines = self.freight.failure.take().map(|cause| (Path::default(), cause));
        let Some((path, cause)) = self.failure.take().or(of_lines) else { return Ok(()) };
        Err(Box::new(Error::Environment { path, time, cause: cause.into() }))
    }

    /// Moves on to the next member of the current component that has sent something.
    fn next_guest(&mut self) -> Option<usize> {
        let rest = &self.parcels[self.current.end..];
        self.at = rest.first().map(|it| it.label.from).filter(|from| from.part == self.at.part)?;
        let count = rest.iter().take_while(|parcel| parcel.label.from == self.at).count();
        self.current = self.current.end..self.current.end + count;
        Some(self.at.index)
    }

    fn pack_slot<S: Slot<Model: Model<Output: VisitPorts<Self>>>>(&mut self, slot: &mut S) {
        let first = slot.first_index();
        let active = slot.active();
        for (&offset, output) in active.fired.iter().zip(&*active.outputs) {
            self.at.index = first + offset as usize;
            output.visit(self);
        }
    }

    fn unpack_slot<S: Slot<Model: Model<Output: VisitPorts<Self>>>>(&mut self, slot: &mut S) {
        let first = slot.first_index();
        let Some(agenda) = slot.as_array_mut().map(|array| &mut *array.agenda) else {
            if self.next_guest().is_some() {
                slot.members_mut()[0].activity = Activity::FIRED;
                slot.active().outputs[0].visit_mut(self);
            }
            return;
        };
        let (own, mut guests) = (agenda.fired.len(), Guests::default());
        while let Some(index) = self.next_guest() {
            let position = agenda.fired.len();
            agenda.fired.push((index as u32).wrapping_sub(first as u32));
            if agenda.outputs.len() == position {
                agenda.outputs.push(Default::default());
            }
            ports::clear(&mut agenda.outputs[position]);
            agenda.outputs[position].visit_mut(self);
            *if index < first { &mut guests.before } else { &mut guests.after } += 1;
        }
        agenda.fired[..own + guests.before].rotate_left(own);
        agenda.outputs[..own + guests.before].rotate_left(own);
        self.guests[self.at.part] = guests;
    }

    #[cold]
    fn fail(&mut self, verb: &str, port: &str, error: &postcard::Error) {
        let part = &self.layout.parts[self.at.part];
        let path =
            Path::of_member(&part.name, (part.shape == Shape::Array).then_some(self.at.index));
        self.failure.get_or_insert((path, misfit(verb, port, error)));
    }
}

/// `place` is a port or a coupling.
pub(super) fn misfit(verb: &str, place: &str, error: &postcard::Error) -> String {
    format!(
        "cannot {verb} a message on `{place}`: {error}; ranks use the postcard format, which has no \
         `flatten`, `untagged`, `tag` or `skip_serializing_if`"
    )
}

impl<P: Default + VisitPorts<Cargo>> LineVisitor<P> for Post {
    fn line_mut(&mut self, coupling: usize, line: &mut Line<P>) {
        match self.task {
            Task::Pack => {}
            Task::Unpack => self.freight.work(Chore::Divert, coupling, line),
            Task::Lines(chore) => self.freight.work(chore, coupling, line),
        }
    }
}

impl<M: Model<Output: VisitPorts<Self>>> FieldVisitor<M> for Post {
    fn field<S: Slot<Model = M>>(&mut self, slot: &mut S) {
        match self.task {
            Task::Pack => self.pack_slot(slot),
            Task::Unpack => self.unpack_slot(slot),
            Task::Lines(_) => {}
        }
        self.at.part += 1;
    }
}

impl<T: Serialize + DeserializeOwned> PortVisitor<T> for Post {
    fn port(&mut self, name: &str, bag: &Bag<T>) {
        if bag.is_empty() {
            return;
        }
        let audiences = &self.audiences[self.at.part];
        let Some(port) = audiences.iter().position(|it| it.port == name) else { return };
        let mut ranks = audiences[port].of_member(self.at.index).peekable();
        if ranks.peek().is_none() {
            return;
        }
        self.scratch.clear();
        let packed = postcard::to_io(&**bag, &mut self.scratch).map(drop).and_then(|()| {
            let label = Label { from: self.at, port, len: self.scratch.len() };
            for rank in ranks {
                postcard::to_io(&label, &mut self.letters[rank])?.extend(&self.scratch);
            }
            Ok(())
        });
        if let Err(error) = packed {
            self.fail("encode", name, &error);
        }
    }

    fn port_mut(&mut self, name: &str, bag: &mut Bag<T>) {
        let audiences = &self.audiences[self.at.part];
        let mut parcels = self.parcels[self.current.clone()].iter();
        let Some(parcel) = parcels.find(|it| audiences[it.label.port].port == name) else { return };
        match decode::<Vec<T>>(&self.received[parcel.bytes.clone()]) {
            Ok(messages) => bag.extend(messages),
            Err(error) => self.fail("decode", name, &error),
        }
    }
}
