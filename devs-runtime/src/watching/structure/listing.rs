//! A structure as an indented list.

use std::fmt;

use super::kind::Kind;
use super::part::Wire;
use super::view::Structure;

enum Entry<'m> {
    Line(String),
    /// The ports, components and couplings of a model.
    Body(Structure<'m>),
}

/// An array takes one entry, and its first member stands for all.
impl fmt::Display for Structure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.depth() {
            0 => writeln!(f, "{}", self.type_name())?,
            _ => writeln!(f, "{}: {}", self.path(), self.type_name())?,
        }
        // A stack of its own, since a model may be deeper than the thread's allows.
        let mut pending = vec![(1, Entry::Body(self.clone()))];
        while let Some((level, entry)) = pending.pop() {
            match entry {
                Entry::Line(line) => writeln!(f, "{}{line}", "  ".repeat(level))?,
                Entry::Body(model) => {
                    pending.extend(body(&model).into_iter().rev().map(|entry| match entry {
                        Entry::Line(_) => (level, entry),
                        Entry::Body(_) => (level + 1, entry),
                    }));
                }
            }
        }
        Ok(())
    }
}

fn body<'m>(model: &Structure<'m>) -> Vec<Entry<'m>> {
    let inside = model.subject.inside();
    let mut entries: Vec<_> = interface(&model.kind).map(Entry::Line).collect();
    for part in &inside.parts {
        let (name, type_name, len) = (part.name, &part.kind.type_name, part.slot.len());
        let first = model.member(part, part.slot.held().start);
        entries.push(Entry::Line(match (&first, part.is_array()) {
            (Some(first), true) if len > 1 && !first.is_atomic() => {
                format!("{name}: [{type_name}; {len}], of which {} is", first.name())
            }
            (_, true) => format!("{name}: [{type_name}; {len}]"),
            (_, false) if len == 0 => format!("{name}: {type_name}, absent"),
            (_, false) => format!("{name}: {type_name}"),
        }));
        entries.extend(first.map(Entry::Body));
    }
    entries.extend(inside.wires.into_iter().filter_map(summary).map(Entry::Line));
    entries
}

fn interface(kind: &Kind) -> impl Iterator<Item = String> {
    fn list(title: &str, items: &[impl ToString]) -> Option<String> {
        let items: Vec<_> = items.iter().map(ToString::to_string).collect();
        (!items.is_empty()).then(|| format!("{title}({})", items.join(", ")))
    }
    [list("inputs", &kind.inputs), list("outputs", &kind.outputs), list("phases", &kind.phases)]
        .into_iter()
        .flatten()
}

fn summary(wire: Wire<'_>) -> Option<String> {
    match wire.couplings().count() {
        0 | 1 => wire.couplings().next().map(|only| only.to_string()),
        count => Some(format!("{} ({count} times)", wire.coupling.text)),
    }
}
