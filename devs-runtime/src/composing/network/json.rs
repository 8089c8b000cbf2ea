//! What a network must be told for a trace to hold JSON values, since it forgets all types.

use std::any::{Any, TypeId};
use std::collections::BTreeMap;
use std::fmt::Debug;

use serde::Serialize;

use super::bags::{Access, AnyBag, NetworkPorts, typed};
use super::change::Change;
use super::engine::Executive;
use super::graph::Graph;
use super::model::Network;
use super::named::NamedPorts;
use super::port::Port;
use super::walks::{IntoComponent, Walks, learn};
use super::watch::watch_network;
use crate::__private::reflect::Visit;
use crate::kernel::parts::slot::Slot;
use crate::observe::facet::Readers;
use crate::observe::pass::{Pass, Reader};
use crate::observe::serialized::{JsonPorts, JsonReader};
use crate::observe::{Serializable, Serialized};
use crate::{PortVisitor, VisitPorts};

/// A component of a network whose states and messages a trace in
/// [`Format::JsonValues`](crate::trace::Format::JsonValues) can write. Each must be `Serialize`.
///
/// ```
/// use devs_runtime::network::{AsJson, Network};
/// use devs_runtime::prelude::*;
/// use devs_runtime::trace::{Format, Trace};
///
/// #[atomic]
/// #[derive(Debug, serde::Serialize)]
/// struct Shelf(Vec<u8>);
/// impl Atomic for Shelf {}
///
/// let (mut network, mut lines) = (Network::new(), Vec::new());
/// network.add("shelf", AsJson(Shelf(vec![1, 2])))?;
/// Simulation::new(network)?.observe_serialized(Trace::new(&mut lines, Format::JsonValues)?).close()?;
/// assert!(String::from_utf8(lines)?.contains(r#""state":[1,2]"#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct AsJson<C>(pub C);

impl<C: IntoComponent<__Model: Serializable>> IntoComponent for AsJson<C> {
    type __Model = C::__Model;
    const __WALKS: Walks =
        |facet: TypeId| learn::<C::__Model, Serialized>(facet).or_else(|| C::__WALKS(facet));

    fn __into_model(self) -> C::__Model {
        self.0.__into_model()
    }
}

/// The request in words, as `Debug` gives it.
impl Serialize for Change {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&format_args!("{self:?}"))
    }
}

/// How to read a bag on a named port, by the type of its messages.
pub(super) type JsonTypes = BTreeMap<TypeId, fn(&str, &dyn AnyBag, Reader<'_>)>;

impl<I, O> Network<I, O> {
    /// Lets a trace in [`Format::JsonValues`](crate::trace::Format::JsonValues) write the messages
    /// of type `T` on named ports: those of this network, and of the networks that are in it now.
    pub fn json_ports<T: Debug + Serialize + 'static>(&mut self) {
        let mut graphs = vec![&mut *self.graph];
        while let Some(graph) = graphs.pop() {
            graph.json_ports.insert(TypeId::of::<T>(), |name, bag, reader| {
                JsonReader(reader).port(name, typed::<T>(bag));
            });
            graphs.extend(graph.members.all_mut().into_iter().filter_map(|it| it.node.graph_mut()));
        }
    }
}

impl Graph {
    /// Shows `ports` with the JSON that is known of them, if they are named ones.
    pub(super) fn show_named<'p>(
        &self,
        ports: &dyn Any,
        reader: Reader<'p>,
    ) -> Result<(), Reader<'p>> {
        let Some(ports) = ports.downcast_ref::<NamedPorts>() else { return Err(reader) };
        ports.visit(&mut Access::List(&mut |name, message| {
            let port = Port { name: name.into(), message };
            ports.visit(&mut Access::Read(
                &port,
                &mut |bag| match self.json_ports.get(&message.id) {
                    Some(show) => show(name, bag, Reader(reader.0)),
                    None => message.new_bag.into_iter().for_each(|new_bag| {
                        // Only a bag that the port has made can show itself as text.
                        let mut copy = new_bag();
                        bag.append_to(&mut *copy);
                        copy.show(name, &mut Reader(reader.0));
                    }),
                },
            ));
        }));
        Ok(())
    }
}

/// Only the network knows which of their types are `Serialize`.
impl<'p> VisitPorts<JsonReader<'p>> for NamedPorts {
    fn visit(&self, reader: &mut JsonReader<'p>) {
        self.visit(&mut reader.0);
    }

    fn visit_mut(&mut self, _: &mut JsonReader<'p>) {}
}

fn show<P: NetworkPorts + JsonPorts>(graph: &Graph, ports: &P, reader: Reader<'_>) {
    if let Err(reader) = graph.show_named(ports, reader) {
        ports.visit(&mut JsonReader(reader));
    }
}

impl<I: NetworkPorts + JsonPorts, O: NetworkPorts + JsonPorts> Visit<Network<I, O>, Executive>
    for Serialized
{
    fn visit_mut<'m, S: Slot<Model = Network<I, O>>>(
        pass: &mut Pass<'m>,
        name: &'m str,
        slot: &'m mut S,
    ) {
        let readers = Readers::<Network<I, O>> {
            input: |network, ports, reader| show(&network.graph, ports, reader),
            output: |network, ports, reader| show(&network.graph, ports, reader),
        };
        watch_network(pass, name, slot, &readers);
    }
}
