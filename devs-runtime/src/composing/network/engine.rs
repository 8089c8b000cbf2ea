//! Joins a network to the kernel.

use super::bags::NetworkPorts;
use super::graph::Member;
use super::model::Network;
use super::port::Boundary;
use crate::kernel::inspect::{AnySlot, ModelKind};
use crate::kernel::model::Engine;
use crate::kernel::model::ports::{self, PortEntry};
use crate::kernel::routing::coupling::Coupling;
use crate::kernel::routing::wiring::Links;
use crate::kernel::run::blame::blamed;
use crate::kernel::run::calm::Round;
use crate::kernel::run::sprint::passes::Sprinter;
use crate::kernel::step::{Outcome, Start, Step};
use crate::{Component, Error, Model, Path, Simulate};

impl<I: NetworkPorts, O: NetworkPorts> Model for Network<I, O> {
    type Input = I;
    type Output = O;
    type Phase = ();
}

impl<I: NetworkPorts, O: NetworkPorts> Simulate for Network<I, O> {
    type Engine = Executive;
}

/// Runs a network.
#[derive(Debug)]
pub struct Executive;

/// Hands the network's input on to its members, once, and leaves it in place to be read.
pub(super) fn deliver<I: NetworkPorts, O: NetworkPorts>(
    component: &mut Component<Network<I, O>>,
    step: &Step,
) -> Outcome {
    if !component.activity.has_input() || component.activity.is_delivered() {
        return Ok(());
    }
    component.activity.note_delivered();
    let routed =
        blamed!(component, Closure, component.model.graph.route_inputs(&component.input, step));
    routed.map_err(|cause| {
        Box::new(Error::Model { path: Path::default(), time: step.now, cause: cause.into() })
    })
}

/// Has `each` run each member that has fired, and routes what they sent.
pub(super) fn collect<I: NetworkPorts, O: NetworkPorts>(
    component: &mut Component<Network<I, O>>,
    output: &mut O,
    step: &mut Step,
    mut each: impl FnMut(&mut Member, &mut Step) -> Outcome,
) -> Outcome {
    let graph = &mut *component.model.graph;
    graph.fired.iter().try_for_each(|&slot| each(&mut graph.members[slot], step))?;
    blamed!(component, Closure, component.model.graph.route_outputs(output, step));
    if !component.model.graph.flights.from_inputs.is_empty() {
        component.activity.note_input();
    }
    Ok(())
}

/// Has `each` run the transition of each active member.
pub(super) fn transition<I: NetworkPorts, O: NetworkPorts>(
    component: &mut Component<Network<I, O>>,
    step: &mut Step,
    each: impl FnMut(&mut Member, &mut Step) -> Outcome,
) -> Outcome {
    deliver(component, step)?;
    if component.activity.has_input() {
        ports::clear(&mut component.input);
    }
    blamed!(component, Closure, component.model.graph.transition(step, each))?;
    component.deadline = component.model.graph.next_time(step.now);
    Ok(())
}

impl<I: NetworkPorts, O: NetworkPorts> Sprinter<Network<I, O>> for Executive {
    type Trays = ();
}

impl<I: NetworkPorts, O: NetworkPorts> Engine<Network<I, O>> for Executive {
    fn start(component: &mut Component<Network<I, O>>, step: &mut Step, start: Start) -> Outcome {
        component.model.graph.start(step, start)?;
        component.deadline = component.model.graph.next_time(step.now);
        Ok(())
    }

    fn collect(
        component: &mut Component<Network<I, O>>,
        output: &mut O,
        step: &mut Step,
    ) -> Outcome {
        blamed!(component, Closure, component.model.graph.list_fired(step.now))?;
        collect(component, output, step, |member, step| member.node.collect(&member.name, step))
    }

    fn transition(component: &mut Component<Network<I, O>>, step: &mut Step) -> Outcome {
        transition(component, step, |member, step| member.node.transition(&member.name, step))
    }

    fn exit(component: &mut Component<Network<I, O>>, step: &mut Step) {
        component.model.graph.exit(step);
    }

    fn recall(component: &mut Component<Network<I, O>>, now: f64, round: Round) {
        component.model.graph.recall(now, round);
        component.deadline = component.model.graph.next_time(now);
    }

    fn parts<'m>(model: &'m Network<I, O>, each: &mut dyn FnMut(&'m str, &'m dyn AnySlot)) {
        let members = &model.graph.members;
        for slot in members.in_order() {
            each(&members[slot].name, members[slot].node.slot());
        }
    }

    fn couplings<'m>(
        model: &'m Network<I, O>,
        each: &mut dyn FnMut(Coupling<'m>, Option<&'m Links>),
    ) {
        model.graph.tell(model.graph.links(), each);
    }

    fn due_parts<'m>(
        model: &'m Network<I, O>,
        now: f64,
        each: &mut dyn FnMut(&'m str, &'m dyn AnySlot),
    ) {
        let graph = &model.graph;
        graph
            .schedule
            .each_due(now, |slot| each(&graph.members[slot].name, graph.members[slot].node.slot()));
    }

    fn part<'m>(model: &'m Network<I, O>, name: &str) -> Option<&'m dyn AnySlot> {
        let members = &model.graph.members;
        Some(members[members.slot_of(name)?].node.slot())
    }

    fn couplings_into<'m>(
        model: &'m Network<I, O>,
        part: Option<&str>,
        each: &mut dyn FnMut(Coupling<'m>, Option<&'m Links>),
    ) {
        model.graph.tell(model.graph.links_into(part), each);
    }

    fn describe(model: &Network<I, O>, kind: &mut ModelKind) {
        let entries = |boundary: &Boundary| {
            let ports = boundary.ports().into_iter();
            ports
                .map(|port| PortEntry {
                    optional: false,
                    name: port.name.to_string(),
                    message_type: port.message.name,
                })
                .collect()
        };
        (kind.inputs, kind.outputs) = (entries(&model.graph.inputs), entries(&model.graph.outputs));
        if !model.graph.inputs.is_fixed && !model.graph.outputs.is_fixed {
            kind.type_name = "Network";
        }
    }
}
