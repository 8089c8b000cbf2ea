//! A diagram in Graphviz's language.

use std::fmt::{self, Write};

use super::diagram::{Anchor, Arrow, Diagram, Form, Nesting, Node, Side, printable};

const PREAMBLE: &str = r##"digraph {
  graph [rankdir=LR, fontname=Helvetica, fontsize=12, labeljust=l, nodesep=0.35]
  node [shape=plain, fontname=Helvetica, fontsize=12, color="#33506b"]
  edge [fontname=Helvetica, fontsize=10, color="#33506b", arrowsize=0.7]
"##;
const FRAME: &str =
    r##"style="rounded,filled"; color="#8fa3b5"; fillcolor="#8fa3b514"; margin=14"##;
const OWN_PORT: &str =
    "shape=cds, style=filled, fillcolor=white, fontsize=10, height=0.35, width=0.4";
const PHASE: &str = r##"shape=box, style="rounded,filled", fillcolor="#dcebf7""##;

impl Diagram {
    /// The diagram as DOT, which Graphviz draws: `dot -Tsvg model.dot > model.svg`.
    #[must_use]
    pub fn dot(&self) -> String {
        Dot(self).to_string()
    }
}

struct Dot<'a>(&'a Diagram);

impl fmt::Display for Dot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(PREAMBLE)?;
        for step in self.0.nesting() {
            match step {
                Nesting::Enter(id) => frame(f, id, &self.0.nodes[id])?,
                Nesting::Leaf(id) => leaf(f, id, &self.0.nodes[id])?,
                Nesting::Leave => writeln!(f, "  }}")?,
            }
        }
        self.0.arrows.iter().try_for_each(|arrow| self.arrow(f, arrow))?;
        writeln!(f, "}}")
    }
}

impl Dot<'_> {
    fn arrow(&self, f: &mut fmt::Formatter<'_>, arrow: &Arrow) -> fmt::Result {
        write!(f, "  {} -> {}", self.anchor(arrow.from, 'e'), self.anchor(arrow.to, 'w'))?;
        if !arrow.notes.is_empty() {
            let lines: Vec<_> = arrow.notes.iter().map(|note| Text(note).to_string()).collect();
            write!(f, " [label=<{}>]", lines.join("<br/>"))?;
        }
        writeln!(f, "{}", if arrow.dashed { " [style=dashed]" } else { "" })
    }

    fn anchor(&self, Anchor { node, port }: Anchor, compass: char) -> String {
        match port {
            None => format!("n{node}"),
            Some(pin) if self.0.nodes[node].form == Form::Open => format!("n{node}{}", pin.id()),
            Some(pin) => format!("n{node}:{}:{compass}", pin.id()),
        }
    }
}

fn frame(f: &mut fmt::Formatter<'_>, id: usize, node: &Node) -> fmt::Result {
    writeln!(f, "  subgraph cluster{id} {{")?;
    writeln!(f, "  label=<{}>; {FRAME}", heading(node, ": "))?;
    for pin in node.pins() {
        writeln!(f, "  n{id}{} [label=<{}>, {OWN_PORT}]", pin.id(), Text(node.port(pin)))?;
    }
    Ok(())
}

fn leaf(f: &mut fmt::Formatter<'_>, id: usize, node: &Node) -> fmt::Result {
    let heading = heading(node, "<br/>");
    let (border, fill) = match node.form {
        Form::Start => return writeln!(f, "  n{id} [shape=point, width=0.15]"),
        Form::Phase => return writeln!(f, "  n{id} [label=<{heading}>, {PHASE}]"),
        Form::Atomic => (1, "#dcebf7"),
        Form::Open | Form::Closed => (1, "#e4e8ec"),
        Form::Folded => (3, "#fbeccd"),
    };
    write!(f, r#"  n{id} [label=<<table border="{border}" cellborder="0" cellspacing="0""#)?;
    write!(f, r#" cellpadding="3" bgcolor="white">"#)?;
    write!(f, r#"<tr><td colspan="2" bgcolor="{fill}">{heading}</td></tr>"#)?;
    for row in 0..node.inputs.len().max(node.outputs.len()) {
        f.write_str("<tr>")?;
        for (side, align) in [(Side::Input, "left"), (Side::Output, "right")] {
            match node.pins().find(|pin| pin.side == side && pin.position == row) {
                Some(pin) => {
                    write!(f, r#"<td port="{}" align="{align}">"#, pin.id())?;
                    write!(f, r#"<font point-size="10">{}</font></td>"#, Text(node.port(pin)))?;
                }
                None => f.write_str("<td></td>")?,
            }
        }
        f.write_str("</tr>")?;
    }
    writeln!(f, "</table>>]")
}

fn heading(node: &Node, separator: &str) -> String {
    let notes = node.notes.iter().map(|note| format!("{separator}{}", Text(note)));
    format!("<b>{}</b>{}", Text(&node.title), notes.collect::<String>())
}

/// Text within one of Graphviz's HTML-like labels.
struct Text<'a>(&'a str);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            // An element with nothing in it is a syntax error.
            return f.write_char(' ');
        }
        self.0.chars().map(printable).try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            // Graphviz replaces `\N` and its kin even here.
            '\\' => f.write_str(r"\\"),
            c => f.write_char(c),
        })
    }
}
