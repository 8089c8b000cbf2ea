//! The diagram of a `machine!`.

use super::diagram::{Anchor, Arrow, Diagram, Form, Node};
use super::view::Structure;
use crate::kernel::model::graph::{GraphOutput, GraphPhase, GraphRule};

impl Structure<'_> {
    /// The phases and rules of a model that was declared with `machine!`; `None` for any other.
    ///
    /// Internal transitions are dashed and show their outputs as `!port`. External ones are solid
    /// and show their input as `?port`. A rule's guard stands in brackets, and an output's after
    /// `if`. A rule for several phases is an arrow from each.
    #[must_use]
    pub fn state_diagram(&self) -> Option<Diagram> {
        let graph = self.kind.graph?;
        let mut nodes: Vec<_> = graph.phases.iter().map(phase_node).collect();
        let position = |name| graph.phases.iter().position(|phase| phase.name == name);
        let anchor = |node| Anchor { node, port: None };
        let (from, to) = (anchor(nodes.len()), anchor(position(graph.start)?));
        nodes.push(Node::new(Form::Start, "", Vec::new()));
        let tie = graph.receives_first.then(|| "on a tie receive first".into());
        let mut arrows = vec![Arrow { from, to, notes: Vec::from_iter(tie), dashed: false }];
        for rule in graph.rules {
            let (from, to) = (position(rule.from)?, position(rule.to.unwrap_or(rule.from))?);
            let (notes, dashed) = (rule_notes(rule, &graph.phases[from]), rule.port.is_none());
            arrows.push(Arrow { from: anchor(from), to: anchor(to), notes, dashed });
        }
        Some(Diagram { nodes, arrows })
    }
}

fn phase_node(phase: &GraphPhase) -> Node {
    let timing = phase.lifetime.map(|time| format!("{} {time}", phase.keyword));
    Node::new(Form::Phase, phase.name, vec![timing.unwrap_or_else(|| "passive".into())])
}

fn output_note((port, GraphOutput { sends_all, guard }): (&&str, &GraphOutput)) -> String {
    let guard = guard.map(|guard| format!(" if {guard}")).unwrap_or_default();
    format!("!{}{port}{guard}", if *sends_all { "all " } else { "" })
}

fn rule_notes(rule: &GraphRule, from: &GraphPhase) -> Vec<String> {
    let mut notes = match (rule.port, rule.pattern) {
        (Some(port), Some(pattern)) => vec![format!("?{port}({pattern})")],
        (Some(port), None) => vec![format!("?{port}")],
        (None, _) => from.outputs.iter().zip(from.sendings).map(output_note).collect(),
    };
    notes.extend(rule.guard.map(|guard| format!("[{guard}]")));
    // Going to the same phase starts its timer again, and this does not.
    notes.extend(rule.to.is_none().then(|| "stay".into()));
    notes
}
