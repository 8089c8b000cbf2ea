//! What all models of one type share.

use std::fmt;

use crate::kernel::inspect::ModelKind;
use crate::kernel::model::graph::MachineGraph;
use crate::kernel::model::ports::PortEntry;
use crate::kernel::routing::coupling::End;

/// An input or output of a model. It displays as `job: Job`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Port {
    name: String,
    message_type: String,
    pub(super) optional: bool,
}

impl Port {
    /// The name in couplings.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The type of its messages, without module paths. It is for people to read: the compiler
    /// chooses the spelling.
    #[must_use]
    pub fn message_type(&self) -> &str {
        &self.message_type
    }
}

impl fmt::Display for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.message_type)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    Input,
    Output,
}

pub(super) struct Kind {
    pub(super) type_name: String,
    pub(super) is_atomic: bool,
    pub(super) inputs: Vec<Port>,
    pub(super) outputs: Vec<Port>,
    pub(super) phases: Vec<&'static str>,
    pub(super) graph: Option<&'static MachineGraph>,
    pub(super) unused: &'static [End<'static>],
}

impl Kind {
    pub(super) fn ports(&self, side: Side) -> &[Port] {
        match side {
            Side::Input => &self.inputs,
            Side::Output => &self.outputs,
        }
    }

    pub(super) fn position(&self, side: Side, name: &str) -> Option<usize> {
        self.ports(side).iter().position(|port| port.name == name)
    }
}

impl From<ModelKind> for Kind {
    fn from(kind: ModelKind) -> Self {
        let port = |entry: PortEntry| Port {
            name: entry.name,
            message_type: without_modules(entry.message_type),
            optional: entry.optional,
        };
        Self {
            type_name: without_modules(kind.type_name),
            is_atomic: kind.is_atomic,
            inputs: kind.inputs.into_iter().map(port).collect(),
            outputs: kind.outputs.into_iter().map(port).collect(),
            // The one phase of `()` has no name.
            phases: kind.phases.into_iter().filter(|name| !name.is_empty()).collect(),
            graph: kind.graph,
            unused: kind.unused,
        }
    }
}

/// Turns `alloc::vec::Vec<shop::Job>` into `Vec<Job>`.
fn without_modules(full: &str) -> String {
    let in_segment = |c: char| c.is_alphanumeric() || "_{}".contains(c);
    let Some((head, last)) = full.rsplit_once("::") else { return full.into() };
    head.split("::").map(|piece| piece.trim_end_matches(in_segment)).chain([last]).collect()
}
