//! The format of a description, and the network that it makes.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::error::Fault;
use super::registry::Registry;
use super::value::Value;
use crate::network::Network;
use crate::network::node::{Node, node};
use crate::network::port::Side;

/// The newest format that this release reads.
const VERSION: u64 = 1;

#[derive(Default, Deserialize)]
#[serde(default, expecting = "a table that describes a network")]
struct NetworkEntry {
    inputs: BTreeMap<String, String>,
    outputs: BTreeMap<String, String>,
    /// A list, because its order counts.
    components: Vec<ComponentEntry>,
    couplings: Vec<String>,
    select: Option<Vec<String>>,
}

#[derive(Deserialize)]
#[serde(expecting = "a table that describes a component")]
struct ComponentEntry {
    name: String,
    #[serde(rename = "type")]
    type_name: Option<String>,
    parameters: Option<Value>,
    network: Option<NetworkEntry>,
}

pub(super) fn build(description: Value, registry: &Registry) -> Result<Network, Fault> {
    let Value::Table(mut table) = description else {
        return Err(Fault::new("a description must be a table of keys and values"));
    };
    // First, because a later format may have keys that this one does not know.
    let Some(version) = table.remove("version") else {
        return Err(Fault::new(format_args!("the key `version` is missing; set it to {VERSION}")));
    };
    match u64::deserialize(&version).map_err(|fault| fault.under("version"))? {
        VERSION => NetworkEntry::deserialize(&Value::Table(table))?.build(registry),
        other => {
            let message = format!("this release reads format version {VERSION}, not {other}");
            Err(Fault::new(message).under("version"))
        }
    }
}

impl NetworkEntry {
    fn build(self, registry: &Registry) -> Result<Network, Fault> {
        let mut network = Network::new();
        let sides = [("inputs", Side::Input, self.inputs), ("outputs", Side::Output, self.outputs)];
        for (key, side, ports) in sides {
            for (name, type_name) in ports {
                let added = registry
                    .message_type(&type_name)
                    .and_then(|message| network.add_port(side, &name, message).map_err(Fault::new));
                added.map_err(|fault| fault.under(name.as_str()).under(key))?;
            }
        }
        for (index, component) in self.components.into_iter().enumerate() {
            component
                .add_to(&mut network, registry)
                .map_err(|fault| fault.under(index).under("components"))?;
        }
        for (index, coupling) in self.couplings.iter().enumerate() {
            couple(&mut network, coupling)
                .map_err(|fault| fault.under(index).under("couplings"))?;
        }
        if let Some(order) = self.select {
            network.select(&order).map_err(|error| Fault::new(error).under("select"))?;
        }
        Ok(network)
    }
}

impl ComponentEntry {
    fn add_to(self, network: &mut Network, registry: &Registry) -> Result<(), Fault> {
        let node: Box<dyn Node> = match (self.type_name, self.parameters, self.network) {
            (Some(type_name), parameters, None) => {
                let construct =
                    registry.constructor_of(&type_name).map_err(|fault| fault.under("type"))?;
                let parameters = parameters.unwrap_or_else(|| Value::Table(BTreeMap::new()));
                construct(&parameters).map_err(|fault| fault.under("parameters"))?
            }
            (None, None, Some(inner)) => {
                node(inner.build(registry).map_err(|fault| fault.under("network"))?)
            }
            _ => {
                let rule = "either a `type`, with any `parameters`, or a `network`";
                return Err(
                    Fault::new(format_args!("`{}` must have {rule}", self.name)).under("name")
                );
            }
        };
        network.add_node(&self.name, node).map_err(|error| Fault::new(error).under("name"))
    }
}

fn couple(network: &mut Network, coupling: &str) -> Result<(), Fault> {
    let Some((source, targets)) = coupling.split_once("->") else {
        return Err(Fault::new(format_args!(
            "`{coupling}` is not of the form `a.out -> b.x, c.y`"
        )));
    };
    targets
        .split(',')
        .try_for_each(|target| network.couple(source.trim(), target.trim()))
        .map_err(Fault::new)
}
