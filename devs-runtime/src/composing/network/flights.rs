//! The messages that are under way on a network's delayed couplings.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::bags::{Access, AnyBag, AnyPorts};
use super::change::Change;
use super::graph::Graph;
use super::links::{Link, Owner};
use super::port::Side;
use super::routing::Load;
use crate::Bag;
use crate::kernel::step::Step;
use crate::kernel::time::TimeKey;

/// What one coupling took in one step, already translated.
pub(super) struct Flight {
    /// Rises in the order of sending.
    pub(super) number: u64,
    pub(super) bag: Box<dyn AnyBag>,
    pub(super) sender: Option<Rc<str>>,
    /// The serial of the member that it is for, since another may take that one's slot.
    receiver: Option<u64>,
}

#[derive(Default)]
pub(super) struct Flights {
    by_arrival: BTreeMap<(TimeKey, u64), Load>,
    /// Those from the network's own inputs that arrive in this step, and wait for their turn.
    pub(super) from_inputs: Vec<Load>,
}

impl Flights {
    pub(super) fn next_time(&self) -> f64 {
        self.by_arrival.keys().next().map_or(f64::INFINITY, |(arrival, _)| arrival.time())
    }
}

impl Graph {
    pub(super) fn launch(
        &mut self,
        link: &Rc<Link>,
        delay: f64,
        (input, output): (&AnyPorts, &mut AnyPorts),
        step: &Step,
    ) {
        let mut bag: Box<dyn AnyBag> = Box::new(Bag::<Change>::default());
        let mut like = |target: &mut dyn AnyBag| bag = target.empty_like();
        let mut access = Access::Write(&link.target.port, &mut like);
        match link.target.owner {
            Owner::Member(slot) => self.members[slot].node.input_mut().visit_mut(&mut access),
            Owner::Own => output.visit_mut(&mut access),
            Owner::Executive => {}
        }
        let number = self.serial();
        let [sender, receiver] = [&link.source, &link.target]
            .map(|end| end.owner.slot().map(|slot| &self.members[slot]));
        let source = sender.map_or(input, |member| member.node.bags(Side::Output));
        let arrival = step.grid.snap(step.now + delay, step.now);
        if link.pass_into(source, &mut *bag) && arrival.is_finite() {
            let (sender, receiver) =
                (sender.map(|it| Rc::clone(&it.name)), receiver.map(|it| it.serial));
            let flight = Some(Box::new(Flight { number, bag, sender, receiver }));
            let load = Load { link: Rc::clone(link), flight };
            self.flights.by_arrival.insert((TimeKey::new(arrival), number), load);
        }
    }

    /// Loads what arrives now. What was for a model or a port that has gone is dropped.
    pub(super) fn land(&mut self, now: f64) {
        while self.flights.next_time() <= now
            && let Some((_, load)) = self.flights.by_arrival.pop_first()
        {
            match load.link.source.owner {
                _ if !self.is_awaited(&load) => {}
                Owner::Own => self.flights.from_inputs.push(load),
                _ => self.loaded.push(load),
            }
        }
    }

    fn is_awaited(&mut self, Load { link, flight }: &Load) -> bool {
        let (port, receiver) = (&link.target.port, flight.as_ref().and_then(|it| it.receiver));
        let boundary = match link.target.owner {
            Owner::Executive => None,
            Owner::Own => Some(&self.outputs),
            Owner::Member(slot) => {
                let member = self.members.get_mut(slot).filter(|it| Some(it.serial) == receiver);
                let Some(member) = member else { return false };
                member.node.graph().map(|inner| &inner.inputs)
            }
        };
        let is_there = |there: &Rc<super::port::Port>| there.message.id == port.message.id;
        boundary.is_none_or(|boundary| boundary.get(&port.name).is_some_and(is_there))
    }
}
