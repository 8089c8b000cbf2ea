//! The inside of a network, free of the types of its ports.

use std::collections::{HashMap, VecDeque};
use std::mem;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

use super::error::{NetworkError, NetworkErrorKind as Kind, check_name};
use super::executive::Request;
use super::flights::Flights;
use super::links::Owner;
use super::losses::Losses;
use super::node::Node;
use super::port::{Boundary, MessageType, Side};
use super::routing::Load;
use super::select::Select;
use super::sockets::Sockets;
use super::watch::Journal;
use crate::composing::suggest::hint;
use crate::kernel::parts::schedule::{Place, Schedule};
use crate::kernel::step::Start;
use crate::observe::farewell::Notice;

pub struct Graph {
    pub(super) members: Members,
    pub(super) inputs: Boundary,
    pub(super) outputs: Boundary,
    /// The couplings from the network's inputs, and those to its outputs.
    pub(super) own: Sockets,
    pub(super) executive: Sockets,
    pub(super) select: Option<Select>,
    /// Numbers members, couplings and flights in the order of their making.
    pub(super) next_serial: u64,
    /// The removed ports to which the network around this one may still have couplings.
    pub(super) lost_ports: Vec<(Side, Box<str>)>,
    pub(super) losses: Losses,

    pub(super) schedule: Schedule,
    /// How members of this network are started.
    pub(super) inside: Start,
    /// The members that fire in this step, in the order of their making.
    pub(super) fired: Vec<u32>,
    /// The members that have input but did not fire.
    pub(super) touched: Vec<u32>,
    /// The couplings that have messages to carry. Empty between uses, and kept for its capacity.
    pub(super) loaded: Vec<Load>,
    pub(super) flights: Flights,
    pub(super) requests: Vec<Request>,
    pub(super) journal: Journal,
    #[cfg(feature = "trace")]
    pub(super) json_ports: super::json::JsonTypes,
}

pub(super) struct Member {
    pub(super) name: Rc<str>,
    pub(super) serial: u64,
    pub(super) node: Box<dyn Node>,
    pub(super) sockets: Sockets,
    pub(super) place: Place,
    /// Its deadline in the schedule.
    pub(super) scheduled: f64,
    /// It is about to be removed in sight of an observer.
    pub(super) notice: Option<Box<Notice>>,
}

/// The members by slot. A vacant slot is filled first, so that turnover takes no memory.
#[derive(Default)]
pub(super) struct Members {
    slots: Vec<Option<Member>>,
    vacant: Vec<u32>,
    by_name: HashMap<Rc<str>, u32>,
}

const OCCUPIED: &str = "nothing refers to a vacant slot";

impl Members {
    pub(super) fn len(&self) -> usize {
        self.by_name.len()
    }

    pub(super) fn slot_of(&self, name: &str) -> Option<u32> {
        self.by_name.get(name).copied()
    }

    pub(super) fn find(&self, name: &str) -> Result<u32, NetworkError> {
        self.slot_of(name).ok_or_else(|| {
            let hint = hint(name, self.names());
            Kind::UnknownName.because(format!("there is no component `{name}`; {hint}"))
        })
    }

    pub(super) fn get_mut(&mut self, slot: u32) -> Option<&mut Member> {
        self.slots[slot as usize].as_mut()
    }

    /// The members at `slots`, which are distinct, all at once and in that order.
    #[cfg(feature = "parallel")]
    pub(super) fn pick(&mut self, slots: &[u32]) -> impl Iterator<Item = &mut Member> + use<'_> {
        crate::parallel::walk::pick(&mut self.slots, slots).flatten()
    }

    pub(super) fn pair_mut(&mut self, slots: [u32; 2]) -> [&mut Member; 2] {
        let pair = self.slots.get_disjoint_mut(slots.map(|slot| slot as usize));
        pair.expect("no member is coupled to itself").map(|slot| slot.as_mut().expect(OCCUPIED))
    }

    /// Puts `slots` in the order in which their members were added.
    pub(super) fn sort(&self, slots: &mut [u32]) {
        slots.sort_unstable_by_key(|&slot| self[slot].serial);
    }

    pub(super) fn in_order(&self) -> Vec<u32> {
        let occupied = (0..).zip(&self.slots).filter(|(_, member)| member.is_some());
        let mut slots: Vec<u32> = occupied.map(|(slot, _)| slot).collect();
        self.sort(&mut slots);
        slots
    }

    /// In the order in which they were added.
    pub(super) fn all_mut(&mut self) -> Vec<&mut Member> {
        let mut members: Vec<_> = self.slots.iter_mut().flatten().collect();
        members.sort_unstable_by_key(|member| member.serial);
        members
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.in_order().into_iter().map(|slot| &*self[slot].name)
    }

    pub(super) fn ensure_free(&self, name: &str) -> Result<(), NetworkError> {
        check_name(name)?;
        match self.slot_of(name) {
            Some(_) => Err(Kind::Duplicate.because("there is already a component of that name")),
            None => Ok(()),
        }
    }
}

/// Flattens nested networks, which calls can pile up deeper than the stack would bear.
impl Drop for Members {
    fn drop(&mut self) {
        let mut pending = VecDeque::from(mem::take(&mut self.slots));
        while let Some(mut slot) = pending.pop_front() {
            if let Some(inner) = slot.as_mut().and_then(|member| member.node.graph_mut()) {
                pending.extend(inner.members.slots.drain(..));
            }
        }
    }
}

impl Index<u32> for Members {
    type Output = Member;

    fn index(&self, slot: u32) -> &Member {
        self.slots[slot as usize].as_ref().expect(OCCUPIED)
    }
}

impl IndexMut<u32> for Members {
    fn index_mut(&mut self, slot: u32) -> &mut Member {
        self.get_mut(slot).expect(OCCUPIED)
    }
}

impl Graph {
    pub(super) fn new(inputs: Boundary, outputs: Boundary) -> Self {
        Self {
            members: Members::default(),
            inputs,
            outputs,
            own: Sockets::default(),
            executive: Sockets::default(),
            select: None,
            next_serial: 0,
            lost_ports: Vec::new(),
            losses: Losses::default(),
            schedule: Schedule::default(),
            inside: Start::FRESH,
            fired: Vec::new(),
            touched: Vec::new(),
            loaded: Vec::new(),
            flights: Flights::default(),
            requests: Vec::new(),
            journal: Journal::default(),
            #[cfg(feature = "trace")]
            json_ports: Default::default(),
        }
    }

    pub(super) fn serial(&mut self) -> u64 {
        self.next_serial += 1;
        self.next_serial
    }

    pub(super) fn boundary(&self, side: Side) -> &Boundary {
        match side {
            Side::Input => &self.inputs,
            Side::Output => &self.outputs,
        }
    }

    fn boundary_mut(&mut self, side: Side) -> &mut Boundary {
        match side {
            Side::Input => &mut self.inputs,
            Side::Output => &mut self.outputs,
        }
    }

    pub(super) fn add_port(
        &mut self,
        side: Side,
        name: &str,
        message: MessageType,
    ) -> Result<(), NetworkError> {
        self.boundary_mut(side).add(name, message)
    }

    pub(super) fn remove_port(&mut self, side: Side, name: &str) -> Result<(), NetworkError> {
        self.boundary_mut(side).remove(name)?;
        self.unlink_port(Owner::Own, side, name);
        self.lost_ports.push((side, name.into()));
        Ok(())
    }

    /// Adds a member that is not yet scheduled, under a name that has been found free.
    pub(super) fn insert(&mut self, name: &str, node: Box<dyn Node>) -> u32 {
        let (name, serial) = (Rc::from(name), self.serial());
        let Members { slots, vacant, by_name } = &mut self.members;
        let slot = vacant.pop().unwrap_or_else(|| {
            slots.push(None);
            u32::try_from(slots.len() - 1)
                .expect("a network holds at most 4,294,967,296 components")
        });
        by_name.insert(Rc::clone(&name), slot);
        let (sockets, place) = (Sockets::default(), Place::Nowhere);
        slots[slot as usize] = Some(Member {
            name,
            serial,
            node,
            sockets,
            place,
            scheduled: f64::INFINITY,
            notice: None,
        });
        slot
    }

    /// Takes a member out, along with its couplings and its place in the schedule.
    pub(super) fn detach(&mut self, slot: u32) -> Member {
        self.unlink_member(slot);
        let mut member = self.members.slots[slot as usize].take().expect(OCCUPIED);
        self.schedule.set(slot, &mut member.place, f64::INFINITY, 0.0);
        self.members.by_name.remove(&member.name);
        self.members.vacant.push(slot);
        member
    }

    /// The component at a dotted `path` through nested networks.
    pub(super) fn node_at(&self, path: &str) -> Result<&dyn Node, NetworkError> {
        let (mut graph, mut rest) = (self, path);
        while let Some((name, inner)) = rest.split_once('.') {
            let node = &graph.members[graph.members.find(name)?].node;
            (graph, rest) = (node.graph().ok_or_else(|| not_a_network(name))?, inner);
        }
        Ok(&*graph.members[graph.members.find(rest)?].node)
    }
}

pub(super) fn not_a_network(name: &str) -> NetworkError {
    Kind::WrongType.because(format!("`{name}` is not a network, so its structure is fixed"))
}
