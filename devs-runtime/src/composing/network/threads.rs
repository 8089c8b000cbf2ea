//! A network's part in a step on threads.

use std::any::TypeId;

use super::bags::NetworkPorts;
use super::engine::{Executive, collect, deliver, transition};
use super::graph::Member;
use super::model::Network;
use super::walks::{IntoComponent, Walks, learn};
use crate::__private::reflect::Visit;
use crate::kernel::parts::component::Activity;
use crate::kernel::parts::slot::Slot;
use crate::kernel::run::blame::blamed;
use crate::kernel::step::Outcome;
use crate::parallel::Threadable;
use crate::parallel::walk::{Stage, Threads, Walk};

/// A component of a network that may run on other threads, under
/// [`Simulation::parallel`](crate::Simulation::parallel). Any other runs on the calling thread,
/// and so need not be `Send`.
///
/// ```
/// use devs_runtime::network::{Network, Threaded};
/// use devs_runtime::prelude::*;
///
/// #[atomic]
/// #[derive(Debug)]
/// struct Worker(u32);
/// impl Atomic for Worker {}
///
/// let mut network = Network::new();
/// network.add("worker", Threaded(Worker(7)))?;
/// let mut sim = Simulation::new(network)?.parallel();
/// sim.run()?;
/// assert_eq!(sim.model().component::<Worker>("worker")?.0, 7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Threaded<C>(pub C);

impl<C: IntoComponent<__Model: Threadable>> IntoComponent for Threaded<C> {
    type __Model = C::__Model;
    const __WALKS: Walks =
        |facet: TypeId| learn::<C::__Model, Threads>(facet).or_else(|| C::__WALKS(facet));

    fn __into_model(self) -> C::__Model {
        self.0.__into_model()
    }
}

impl<I: NetworkPorts, O: NetworkPorts> Visit<Network<I, O>, Executive> for Threads {
    fn visit_mut<'m, S: Slot<Model = Network<I, O>>>(
        walk: &mut Walk<'m>,
        name: &'m str,
        slot: &'m mut S,
    ) {
        walk.members(name, slot, |walk, network, output| match (walk.stage, output) {
            (Stage::Route, Some(output)) => {
                collect(network, output, &mut walk.step.clone(), |member, step| {
                    if member.node.knows::<Threads>() {
                        return complete(member, walk);
                    }
                    member.node.collect(&member.name, step)
                })
            }
            (Stage::Settle, _) => {
                let mut step = walk.step.clone();
                transition(network, &mut step, |member, step| {
                    if !member.node.knows::<Threads>() {
                        return member.node.transition(&member.name, step);
                    }
                    walk.step.counts = step.counts;
                    complete(member, walk)?;
                    step.counts = walk.step.counts;
                    member.node.reschedule(step.now);
                    Ok(())
                })?;
                (walk.step.counts, network.activity) = (step.counts, Activity::IDLE);
                Ok(())
            }
            (stage, _) => {
                match stage {
                    Stage::ListOutputs => {
                        blamed!(network, Closure, network.model.graph.list_fired(walk.step.now))?
                    }
                    _ => deliver(network, &walk.step)?,
                }
                let graph = &mut *network.model.graph;
                let active = graph.members.pick(&[&graph.fired[..], &graph.touched].concat());
                walk.descend(|walk| active.for_each(|member| member.enter::<Threads>(walk)))
            }
        });
    }
}

/// Does what is left for a member whose jobs have run.
fn complete(member: &mut Member, walk: &mut Walk<'_>) -> Outcome {
    walk.descend_briefly(|walk| member.enter::<Threads>(walk))
}
