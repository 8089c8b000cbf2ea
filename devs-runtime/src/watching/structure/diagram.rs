//! Boxes and arrows, in no particular notation.

use std::iter;

pub(crate) use super::kind::Side;
use crate::Path;

/// A picture of couplings or of a state machine, which writes itself as DOT or as Mermaid.
///
/// Names and expressions come out as plain text, whatever characters they hold.
///
/// ```
/// # use devs_runtime::{prelude::*, structure::Structure};
/// # #[atomic(inputs(job: u32))]
/// # struct Worker;
/// # impl Atomic for Worker {}
/// coupled! {
///     struct Team {
///         inputs { job: u32 }
///         components { workers: [Worker] = (0..500).map(|_| Worker) }
///         couplings { self.job -> workers[..].job; }
///     }
/// }
///
/// let diagram = Structure::of(&Team::new()).diagram();
/// assert!(diagram.dot().contains("500 × Worker"));
/// assert!(diagram.mermaid().starts_with("flowchart LR"));
/// ```
#[derive(Clone, Debug)]
pub struct Diagram {
    /// Each comes after its parent.
    pub(crate) nodes: Vec<Node>,
    pub(crate) arrows: Vec<Arrow>,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    /// The position of the open model that it lies in.
    pub(crate) parent: Option<usize>,
    pub(crate) form: Form,
    /// The path of a model, or of an array without an index.
    #[allow(dead_code, reason = "it serves only an optional feature")]
    pub(crate) path: Path,
    pub(crate) title: String,
    /// The lines under the title.
    pub(crate) notes: Vec<String>,
    pub(crate) inputs: Vec<String>,
    pub(crate) outputs: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Atomic,
    /// A coupled model drawn around its components.
    Open,
    /// A coupled model whose inside is left out.
    Closed,
    /// Many components in one box.
    Folded,
    Phase,
    /// The dot that points at the first phase.
    Start,
}

#[derive(Clone, Debug)]
pub(crate) struct Arrow {
    pub(crate) from: Anchor,
    pub(crate) to: Anchor,
    /// The lines of its label.
    pub(crate) notes: Vec<String>,
    pub(crate) dashed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Anchor {
    pub(crate) node: usize,
    pub(crate) port: Option<Pin>,
}

/// One port of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pin {
    pub(crate) side: Side,
    pub(crate) position: usize,
}

/// A step in writing nested nodes.
#[derive(Clone, Copy)]
pub(super) enum Nesting {
    Enter(usize),
    Leaf(usize),
    Leave,
}

impl Node {
    pub(super) fn new(form: Form, title: impl Into<String>, notes: Vec<String>) -> Self {
        let (inputs, outputs) = Default::default();
        let (path, title) = (Path::default(), title.into());
        Self { parent: None, form, path, title, notes, inputs, outputs }
    }

    pub(crate) fn port(&self, pin: Pin) -> &str {
        match pin.side {
            Side::Input => &self.inputs[pin.position],
            Side::Output => &self.outputs[pin.position],
        }
    }

    pub(super) fn pins(&self) -> impl Iterator<Item = Pin> {
        let pins = |side, len| (0..len).map(move |position| Pin { side, position });
        pins(Side::Input, self.inputs.len()).chain(pins(Side::Output, self.outputs.len()))
    }
}

impl Pin {
    /// A name that needs no quoting.
    pub(super) fn id(self) -> String {
        format!("{}{}", if self.side == Side::Input { 'i' } else { 'o' }, self.position)
    }
}

impl Diagram {
    /// The nodes, each between the `Enter` and the `Leave` of its parent.
    pub(super) fn nesting(&self) -> impl Iterator<Item = Nesting> {
        let mut children = vec![Vec::new(); self.nodes.len()];
        let mut pending = Vec::new();
        for (id, node) in self.nodes.iter().enumerate().rev() {
            let step = if node.form == Form::Open { Nesting::Enter(id) } else { Nesting::Leaf(id) };
            node.parent.map_or(&mut pending, |parent| &mut children[parent]).push(step);
        }
        iter::from_fn(move || {
            let step = pending.pop()?;
            if let Nesting::Enter(id) = step {
                pending.push(Nesting::Leave);
                pending.append(&mut children[id]);
            }
            Some(step)
        })
    }
}

/// Stands in for a control character, which neither notation can show.
pub(super) fn printable(c: char) -> char {
    match c {
        c if c.is_whitespace() => ' ',
        c if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => char::REPLACEMENT_CHARACTER,
        c => c,
    }
}
