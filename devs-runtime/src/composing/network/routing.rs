//! Carries messages along the couplings that have any, in the order in which those were made.

use std::mem;
use std::rc::Rc;

use super::bags::{Access, AnyBag, AnyPorts, typed};
use super::change::Change;
use super::error::NetworkError;
use super::executive::Request;
use super::flights::Flight;
use super::graph::Graph;
use super::links::{Link, Owner};
use super::port::Side;
use super::sockets::Sockets;
use crate::Bag;
use crate::kernel::step::Step;

/// A coupling with messages: those that its source has just sent, or a flight that has landed.
pub(super) struct Load {
    pub(super) link: Rc<Link>,
    pub(super) flight: Option<Box<Flight>>,
}

impl Graph {
    /// Routes what the members that fired have sent.
    pub(super) fn route_outputs(&mut self, output: &mut AnyPorts, step: &Step) {
        self.land(step.now);
        for &slot in &self.fired {
            let member = &self.members[slot];
            load(&mut self.loaded, &member.sockets, member.node.bags(Side::Output));
        }
        self.carry_loaded(&(), output, step);
    }

    pub(super) fn route_inputs(
        &mut self,
        input: &AnyPorts,
        step: &Step,
    ) -> Result<(), NetworkError> {
        if !self.inputs.is_fixed {
            let mut checked = Ok(());
            input.visit(&mut Access::List(&mut |name, message| {
                if let Err(error) = self.inputs.expect(name, message) {
                    checked = Err(error.cannot("deliver input"));
                }
            }));
            checked?;
        }
        load(&mut self.loaded, &self.own, input);
        self.loaded.append(&mut self.flights.from_inputs);
        self.carry_loaded(input, &mut (), step);
        Ok(())
    }

    fn carry_loaded(&mut self, input: &AnyPorts, output: &mut AnyPorts, step: &Step) {
        let mut loaded = mem::take(&mut self.loaded);
        loaded.sort_unstable_by_key(|it| (it.link.serial, it.flight.as_ref().map(|it| it.number)));
        for Load { link, flight } in loaded.drain(..) {
            match (link.delay(), flight) {
                (Some(delay), None) => self.launch(&link, delay, (input, output), step),
                (_, Some(flight)) => self.hand_over(&link, *flight, output),
                (None, None) => self.carry(&link, input, output),
            }
        }
        self.loaded = loaded;
    }

    fn carry(&mut self, link: &Link, input: &AnyPorts, output: &mut AnyPorts) {
        let sender = link.source.owner.slot();
        if let Owner::Member(slot) = link.target.owner {
            let (source, target) = match sender {
                Some(sender) => {
                    let [source, target] = self.members.pair_mut([sender, slot]);
                    (source.node.bags(Side::Output), &mut target.node)
                }
                None => (input, &mut self.members[slot].node),
            };
            if link.pass_between(source, target.input_mut()) && target.address() {
                self.touched.push(slot);
            }
            return;
        }
        let sender = sender.map(|slot| &self.members[slot]);
        let source = sender.map_or(input, |member| member.node.bags(Side::Output));
        if link.target.owner == Owner::Own {
            link.pass_between(source, output);
            return;
        }
        let (mut changes, sender) = (Bag::default(), sender.map(|member| Rc::clone(&member.name)));
        link.pass_into(source, &mut changes);
        self.request(&changes, sender.as_ref());
    }

    fn hand_over(&mut self, link: &Link, flight: Flight, output: &mut AnyPorts) {
        let mut fill = |target: &mut dyn AnyBag| flight.bag.append_to(target);
        let mut access = Access::Write(&link.target.port, &mut fill);
        match link.target.owner {
            Owner::Own => output.visit_mut(&mut access),
            Owner::Executive => self.request(typed(&*flight.bag), flight.sender.as_ref()),
            Owner::Member(slot) => {
                let target = &mut self.members[slot].node;
                target.input_mut().visit_mut(&mut access);
                self.touched.extend(target.address().then_some(slot));
            }
        }
    }

    fn request(&mut self, changes: &Bag<Change>, sender: Option<&Rc<str>>) {
        let request = |change: &Change| Request { change: change.clone(), sender: sender.cloned() };
        self.requests.extend(changes.iter().map(request));
    }
}

fn load(loaded: &mut Vec<Load>, sockets: &Sockets, ports: &AnyPorts) {
    let load = |link: &Rc<Link>| Load { link: Rc::clone(link), flight: None };
    ports.visit(&mut Access::Loaded(&mut |port| {
        loaded.extend(sockets.outgoing.at(port).iter().map(load))
    }));
}

// Both tell whether any message arrived.
impl Link {
    fn pass_between(&self, source: &AnyPorts, target: &mut AnyPorts) -> bool {
        let mut arrived = false;
        let mut fill = |bag: &mut dyn AnyBag| arrived = self.pass_into(source, bag);
        target.visit_mut(&mut Access::Write(&self.target.port, &mut fill));
        arrived
    }

    pub(super) fn pass_into(&self, source: &AnyPorts, target: &mut dyn AnyBag) -> bool {
        let mut arrived = true;
        source.visit(&mut Access::Read(&self.source.port, &mut |bag| match &self.translation {
            Some(translation) => arrived = (translation.run)(bag, target),
            None => bag.append_to(target),
        }));
        arrived
    }
}
