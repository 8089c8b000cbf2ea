//! Carries messages along the couplings that have any, in the order in which those were made.

use std::mem;
use std::rc::Rc;

use super::bags::{Access, AnyBag, AnyPorts};
use super::change::Change;
use super::error::NetworkError;
use super::executive::Request;
use super::graph::Graph;
use super::links::{Link, Owner};
use super::port::Side;
use super::sockets::Sockets;
use crate::Bag;

impl Graph {
    /// Routes what the members that fired have sent.
    pub(super) fn route_outputs(&mut self, output: &mut AnyPorts) {
        for &slot in &self.fired {
            let member = &self.members[slot];
            load(&mut self.loaded, &member.sockets, member.node.bags(Side::Output));
        }
        self.carry_loaded(&(), output);
    }

    pub(super) fn route_inputs(&mut self, input: &AnyPorts) -> Result<(), NetworkError> {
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
        self.carry_loaded(input, &mut ());
        Ok(())
    }

    fn carry_loaded(&mut self, input: &AnyPorts, output: &mut AnyPorts) {
        let mut loaded = mem::take(&mut self.loaded);
        loaded.sort_unstable_by_key(|link| link.serial);
        for link in loaded.drain(..) {
            self.carry(&link, input, output);
        }
        self.loaded = loaded;
    }

    fn carry(&mut self, link: &Link, input: &AnyPorts, output: &mut AnyPorts) {
        let sender = match link.source.owner {
            Owner::Member(slot) => Some(slot),
            _ => None,
        };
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
        let mut changes = Bag::<Change>::default();
        link.pass_into(source, &mut changes);
        self.requests.extend(changes.iter().map(|change| Request {
            change: change.clone(),
            sender: sender.map(|member| Rc::clone(&member.name)),
        }));
    }
}

fn load(loaded: &mut Vec<Rc<Link>>, sockets: &Sockets, ports: &AnyPorts) {
    ports.visit(&mut Access::Loaded(&mut |port| {
        loaded.extend_from_slice(sockets.outgoing.at(port))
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

    fn pass_into(&self, source: &AnyPorts, target: &mut dyn AnyBag) -> bool {
        let mut arrived = true;
        source.visit(&mut Access::Read(&self.source.port, &mut |bag| match &self.translation {
            Some(translation) => arrived = (translation.run)(bag, target),
            None => bag.append_to(target),
        }));
        arrived
    }
}
