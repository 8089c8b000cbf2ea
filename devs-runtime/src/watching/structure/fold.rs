//! Decides what a diagram of couplings shows, and what it folds away.

use std::collections::{HashMap, VecDeque};
use std::ops::Range;

use super::coupling::{Coupling, End, Members};
use super::diagram::{Anchor, Arrow, Diagram, Form, Node, Pin};
use super::kind::{Kind, Port, Side};
use super::part::{Inside, Owner, Part};
use super::view::Structure;
use crate::Path;

/// How much a diagram shows, for [`Structure::diagram_with`].
///
/// ```
/// # use devs_runtime::prelude::*;
/// use devs_runtime::structure::{Detail, Structure};
/// # #[atomic]
/// # struct Worker;
/// # impl Atomic for Worker {}
/// # coupled! { struct Team { components { workers: [Worker] = (0..12).map(|_| Worker) } } }
///
/// let diagram = Structure::of(&Team::new()).diagram_with(Detail::new().max_members(12));
/// assert!(diagram.dot().contains("workers[11]"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Detail {
    max_members: usize,
    max_depth: usize,
    max_boxes: usize,
}

impl Detail {
    /// The defaults: 6 members, 6 levels and 100 boxes.
    pub fn new() -> Self {
        Self { max_members: 6, max_depth: 6, max_boxes: 100 }
    }

    /// A longer array is folded into one box.
    pub fn max_members(self, max_members: usize) -> Self {
        Self { max_members, ..self }
    }

    /// How many levels of coupled models are opened. The rest are closed boxes.
    pub fn max_depth(self, max_depth: usize) -> Self {
        Self { max_depth, ..self }
    }

    /// Coupled models are opened from the outside in, each only if its components fit in this many
    /// boxes in all. If those of the outermost do not, the surplus shares one more box.
    pub fn max_boxes(self, max_boxes: usize) -> Self {
        Self { max_boxes, ..self }
    }

    fn folds(self, part: &Part<'_>) -> bool {
        let len = part.slot.len();
        part.is_array() && (len > self.max_members || part.slot.held().len() < len)
    }

    fn boxes(self, part: &Part<'_>) -> usize {
        if self.folds(part) { 1 } else { part.slot.len() }
    }
}

impl Default for Detail {
    fn default() -> Self {
        Self::new()
    }
}

impl Structure<'_> {
    /// A diagram of the components and couplings, with the default [`Detail`].
    #[must_use]
    pub fn diagram(&self) -> Diagram {
        self.diagram_with(Detail::new())
    }

    /// As [`diagram`](Self::diagram), with more or less folded away.
    #[must_use]
    pub fn diagram_with(&self, detail: Detail) -> Diagram {
        let diagram = Diagram { nodes: Vec::new(), arrows: Vec::new() };
        let mut drawing = Drawing { diagram, detail, closed: VecDeque::new() };
        drawing.add_model(self.clone(), None);
        while let Some((id, model)) = drawing.closed.pop_front() {
            let inside = model.subject.inside();
            let boxes: usize = inside.parts.iter().map(|part| detail.boxes(part)).sum();
            let fits = id == 0 || boxes <= drawing.room();
            if fits && boxes > 0 && model.depth() - self.depth() < detail.max_depth {
                drawing.open(id, &model, &inside);
            } else {
                let components = inside.parts.iter().map(|part| part.slot.len()).sum();
                drawing.diagram.nodes[id].notes.push(counted(components, "component") + " inside");
            }
        }
        drawing.diagram
    }
}

struct Drawing<'m> {
    diagram: Diagram,
    detail: Detail,
    /// The coupled models that may yet be opened, with their nodes.
    closed: VecDeque<(usize, Structure<'m>)>,
}

/// The nodes that show one field.
#[derive(Clone, Copy)]
enum Shown {
    /// One for each member, from this node on.
    Members(usize),
    Folded(usize),
    /// The box, without ports, of all that found no room.
    Surplus(usize),
}

/// A port of one or several neighbouring nodes.
struct Anchors {
    nodes: Range<usize>,
    port: Option<Pin>,
}

impl<'m> Drawing<'m> {
    fn room(&self) -> usize {
        self.detail.max_boxes.saturating_sub(self.diagram.nodes.len() - 1)
    }

    fn add(&mut self, node: Node) -> usize {
        self.diagram.nodes.push(node);
        self.diagram.nodes.len() - 1
    }

    fn add_model(&mut self, model: Structure<'m>, parent: Option<usize>) {
        let form = if model.is_atomic() { Form::Atomic } else { Form::Closed };
        let node = match model.depth() {
            0 => Node::new(form, model.type_name(), Vec::new()),
            _ => Node::new(form, model.name(), vec![model.type_name().into()]),
        };
        let id = self.add(placed(node, &model.kind, model.path().clone(), parent));
        if form == Form::Closed {
            self.closed.push_back((id, model));
        }
    }

    fn open(&mut self, id: usize, model: &Structure<'m>, inside: &Inside<'m>) {
        self.diagram.nodes[id].form = Form::Open;
        let mut shown = Vec::new();
        for part in &inside.parts {
            if self.detail.boxes(part) > self.room() {
                break;
            }
            shown.push(self.add_part(part, model, id));
        }
        if let surplus @ [_, ..] = &inside.parts[shown.len()..] {
            let count = surplus.iter().map(|part| part.slot.len()).sum();
            let node = Node::new(Form::Folded, counted(count, "more component"), Vec::new());
            let node = self.add(Node { parent: Some(id), ..node });
            shown.resize(inside.parts.len(), Shown::Surplus(node));
        }
        // A network's executive is the one target that is no port.
        let mut targets = inside.wires.iter().filter(|wire| matches!(wire.target, Owner::Own));
        let executive = targets
            .find(|wire| model.kind.position(Side::Output, wire.coupling.target.port).is_none())
            .map(|wire| Node::new(Form::Closed, wire.coupling.target.port, Vec::new()))
            .map(|node| self.add(Node { parent: Some(id), ..node }));
        let anchors = |owner, side, end: &End<'_>| {
            let pin = |kind: &Kind, side| {
                kind.position(side, end.port).map(|position| Pin { side, position })
            };
            let Owner::Part(at) = owner else {
                let side = if side == Side::Output { Side::Input } else { Side::Output };
                let port = pin(&model.kind, side);
                let node = executive.filter(|_| port.is_none()).unwrap_or(id);
                return Anchors { nodes: node..node + 1, port };
            };
            let (part, port) = (&inside.parts[at], pin(&inside.parts[at].kind, side));
            match shown[at] {
                Shown::Members(first) => {
                    let reach = end.reach(part.slot.len());
                    Anchors { nodes: first + reach.start..first + reach.end, port }
                }
                Shown::Folded(node) => Anchors { nodes: node..node + 1, port },
                Shown::Surplus(node) => Anchors { nodes: node..node + 1, port: None },
            }
        };
        let mut bundles = Bundles::default();
        for wire in &inside.wires {
            for coupling in wire.couplings() {
                let from = anchors(wire.source, Side::Output, &coupling.source);
                let to = anchors(wire.target, Side::Input, &coupling.target);
                for source in from.nodes {
                    for target in to.nodes.clone() {
                        let from = Anchor { node: source, port: from.port };
                        bundles.add(from, Anchor { node: target, port: to.port }, &coupling);
                    }
                }
            }
        }
        self.diagram.arrows.extend(bundles.found.into_iter().map(Bundle::arrow));
    }

    fn add_part(&mut self, part: &Part<'m>, model: &Structure<'m>, parent: usize) -> Shown {
        if self.detail.folds(part) {
            let note = format!("{} × {}", part.slot.len(), part.kind.type_name);
            let node = Node::new(Form::Folded, part.name, vec![note]);
            let path = model.path_of(Path::of_member(part.name, None));
            return Shown::Folded(self.add(placed(node, &part.kind, path, Some(parent))));
        }
        let first = self.diagram.nodes.len();
        for member in part.slot.held().filter_map(|index| model.member(part, index)) {
            self.add_model(member, Some(parent));
        }
        Shown::Members(first)
    }
}

fn placed(node: Node, kind: &Kind, path: Path, parent: Option<usize>) -> Node {
    let names = |ports: &[Port]| ports.iter().map(|port| port.name().into()).collect();
    Node { parent, path, inputs: names(&kind.inputs), outputs: names(&kind.outputs), ..node }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// What couplings must have in common to share an arrow.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Route {
    from: Anchor,
    to: Anchor,
    filtered: bool,
    mapped: bool,
    addressed: bool,
    delayed: bool,
}

struct Bundle {
    route: Route,
    count: usize,
    least_delay: f64,
    most_delay: f64,
}

#[derive(Default)]
struct Bundles {
    found: Vec<Bundle>,
    positions: HashMap<Route, usize>,
}

impl Bundles {
    fn add(&mut self, from: Anchor, to: Anchor, coupling: &Coupling<'_>) {
        let addressed = coupling.target.members == Some(Members::Addressed);
        let (Coupling { filtered, mapped, .. }, delay) = (*coupling, coupling.delay());
        let route = Route { from, to, filtered, mapped, addressed, delayed: delay.is_some() };
        let delay = delay.unwrap_or(0.0);
        // A loop over a folded array gives the same route many times in a row.
        if let Some(last) = self.found.last_mut().filter(|last| last.route == route) {
            return last.include(delay);
        }
        let position = *self.positions.entry(route).or_insert(self.found.len());
        if position == self.found.len() {
            self.found.push(Bundle { route, count: 0, least_delay: delay, most_delay: delay });
        }
        self.found[position].include(delay);
    }
}

impl Bundle {
    fn include(&mut self, delay: f64) {
        self.count += 1;
        self.least_delay = self.least_delay.min(delay);
        self.most_delay = self.most_delay.max(delay);
    }

    fn arrow(self) -> Arrow {
        let Route { from, to, filtered, mapped, addressed, delayed } = self.route;
        let delay = delayed.then(|| match (self.least_delay, self.most_delay) {
            (least, most) if least == most => format!("delay {least}"),
            (least, most) => format!("delay {least} to {most}"),
        });
        let words = [(filtered, "filter"), (mapped, "map")];
        let words = words.into_iter().filter(|&(holds, _)| holds).map(|(_, word)| word.into());
        let count = (self.count > 1).then(|| counted(self.count, "coupling"));
        Arrow { from, to, notes: words.chain(delay).chain(count).collect(), dashed: addressed }
    }
}
