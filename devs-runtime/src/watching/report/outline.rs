//! What the page knows of the model before the run. `page/types.d.ts` is its other side.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::structure::Structure;
use crate::structure::diagram::{self, Form, Side};

#[derive(Serialize)]
pub(super) struct Outline {
    title: String,
    nodes: Vec<Node>,
    arrows: Vec<Arrow>,
    /// The names of the phases that some model rests in, which are drawn in grey.
    resting: BTreeSet<&'static str>,
}

#[derive(Serialize)]
struct Node {
    parent: Option<usize>,
    form: &'static str,
    path: String,
    title: String,
    notes: Vec<String>,
    inputs: Vec<String>,
    outputs: Vec<String>,
}

#[derive(Serialize)]
struct Arrow {
    from: Anchor,
    to: Anchor,
    notes: Vec<String>,
    dashed: bool,
}

#[derive(Serialize)]
struct Anchor {
    node: usize,
    /// The position among the node's inputs or its outputs.
    port: Option<usize>,
    input: bool,
}

impl Outline {
    pub(super) fn of(structure: &Structure<'_>) -> Self {
        let diagram = structure.diagram();
        Self {
            title: structure.type_name().into(),
            nodes: diagram.nodes.into_iter().map(Node::from).collect(),
            arrows: diagram.arrows.into_iter().map(Arrow::from).collect(),
            resting: structure.walk().filter_map(|model| model.phases().first().copied()).collect(),
        }
    }
}

impl From<diagram::Node> for Node {
    fn from(node: diagram::Node) -> Self {
        let diagram::Node { parent, form, path, title, notes, inputs, outputs } = node;
        let form = match form {
            Form::Open => "open",
            Form::Closed => "closed",
            Form::Folded => "folded",
            Form::Atomic | Form::Phase | Form::Start => "atomic",
        };
        Self { parent, form, path: path.0, title, notes, inputs, outputs }
    }
}

impl From<diagram::Arrow> for Arrow {
    fn from(diagram::Arrow { from, to, notes, dashed }: diagram::Arrow) -> Self {
        Self { from: from.into(), to: to.into(), notes, dashed }
    }
}

impl From<diagram::Anchor> for Anchor {
    fn from(diagram::Anchor { node, port }: diagram::Anchor) -> Self {
        let input = port.is_some_and(|pin| pin.side == Side::Input);
        Self { node, port: port.map(|pin| pin.position), input }
    }
}
