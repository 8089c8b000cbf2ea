//! A diagram as a Mermaid flowchart.

use std::fmt::{self, Write};
use std::iter;

use super::diagram::{Anchor, Arrow, Diagram, Form, Nesting, Node, printable};

impl Diagram {
    /// The diagram as Mermaid, which GitHub and many editors draw from a `mermaid` code block.
    #[must_use]
    pub fn mermaid(&self) -> String {
        Mermaid(self).to_string()
    }
}

struct Mermaid<'a>(&'a Diagram);

impl fmt::Display for Mermaid<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "flowchart LR")?;
        for step in self.0.nesting() {
            match step {
                Nesting::Enter(id) => frame(f, id, &self.0.nodes[id])?,
                Nesting::Leaf(id) => leaf(f, id, &self.0.nodes[id])?,
                Nesting::Leave => writeln!(f, "  end")?,
            }
        }
        self.0.arrows.iter().try_for_each(|arrow| self.arrow(f, arrow))
    }
}

impl Mermaid<'_> {
    /// Mermaid's boxes have no ports, so the arrow names them.
    fn arrow(&self, f: &mut fmt::Formatter<'_>, arrow: &Arrow) -> fmt::Result {
        let ports = match (self.boxed_port(arrow.from), self.boxed_port(arrow.to)) {
            (Some(from), Some(to)) => Some(format!("{from} → {to}")),
            (Some(only), None) | (None, Some(only)) => Some(only.into()),
            (None, None) => None,
        };
        let label = lines(ports.iter().chain(&arrow.notes));
        write!(f, "  {} {}", self.id(arrow.from), if arrow.dashed { "-.->" } else { "-->" })?;
        if !label.is_empty() {
            write!(f, "|\"{label}\"|")?;
        }
        writeln!(f, " {}", self.id(arrow.to))
    }

    fn boxed_port(&self, anchor: Anchor) -> Option<&str> {
        let node = &self.0.nodes[anchor.node];
        anchor.port.filter(|_| node.form != Form::Open).map(|pin| node.port(pin))
    }

    fn id(&self, Anchor { node, port }: Anchor) -> String {
        match port.filter(|_| self.0.nodes[node].form == Form::Open) {
            Some(pin) => format!("n{node}{}", pin.id()),
            None => format!("n{node}"),
        }
    }
}

fn frame(f: &mut fmt::Formatter<'_>, id: usize, node: &Node) -> fmt::Result {
    let title: Vec<_> = iter::once(&node.title).chain(&node.notes).map(String::as_str).collect();
    writeln!(f, "  subgraph n{id}[\"{}\"]", Text(&title.join(": ")))?;
    writeln!(f, "  direction LR")?;
    for pin in node.pins() {
        writeln!(f, "  n{id}{}([\"{}\"])", pin.id(), Text(node.port(pin)))?;
    }
    Ok(())
}

fn leaf(f: &mut fmt::Formatter<'_>, id: usize, node: &Node) -> fmt::Result {
    let label = lines(iter::once(&node.title).chain(&node.notes));
    match node.form {
        Form::Start => writeln!(f, "  n{id}((\" \"))"),
        Form::Phase => writeln!(f, "  n{id}(\"{label}\")"),
        Form::Atomic => writeln!(f, "  n{id}[\"{label}\"]"),
        Form::Open | Form::Closed | Form::Folded => writeln!(f, "  n{id}[[\"{label}\"]]"),
    }
}

fn lines<'a>(lines: impl Iterator<Item = &'a String>) -> String {
    lines.map(|line| Text(line).to_string()).collect::<Vec<_>>().join("<br>")
}

/// Text within a quoted label. Mermaid looks there for HTML, Markdown, formulas, icons and even
/// statements, so all ASCII but what is known to be harmless becomes a character code.
struct Text<'a>(&'a str);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("#32;");
        }
        let mut before = ' ';
        for (at, c) in self.0.char_indices().map(|(at, c)| (at, printable(c))) {
            let harmless = match c {
                '_' => before.is_alphanumeric(),
                ' ' => before != ' ' && !self.0[..at].ends_with("direction"),
                // Neither a link nor an item of a numbered list.
                '(' => before != ']',
                '.' | ')' => self.0.starts_with(|c: char| !c.is_ascii_digit()) && before != 'w',
                '[' | ']' | ',' | '?' | '!' => true,
                c => c.is_ascii_alphanumeric() || !c.is_ascii(),
            };
            // These pairs act even when they are written as codes. An invisible joiner parts them.
            if matches!(
                (before, c),
                ('$', '$') | ('\\', 'n') | (':', 'f') | ('ﬂ', '°') | ('¶', 'ß')
            ) {
                f.write_str("#8288;")?;
            }
            if harmless { f.write_char(c) } else { write!(f, "#{};", u32::from(c)) }?;
            before = c;
        }
        Ok(())
    }
}
