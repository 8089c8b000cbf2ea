//! Declares the scopes and variables, under names that every reader takes.

use std::collections::BTreeSet;
use std::collections::btree_map::{BTreeMap, Entry};
use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use vcd::{IdCode, VarType, Writer};

use super::roster::{Model, Sorted};
use super::variables::{Variable, Variables};
use super::{Kind, Side, Signal, Source};

/// One level of a path. In their order, those whose names could clash in a dump are neighbours.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Member {
    /// The name in the dump, without the underscores at its end.
    stem: String,
    name: String,
}

impl Member {
    pub(super) fn new(name: &str) -> Self {
        Self { stem: scope_name(name).trim_end_matches('_').into(), name: name.into() }
    }
}

fn scope_name(name: &str) -> String {
    in_ascii(name, &['[', ']'])
}

/// VCD has no other names. A foreign letter is spelt by its code point: `ö` is `_u00f6`.
fn in_ascii(name: &str, also_allowed: &[char]) -> String {
    let mut ascii = String::with_capacity(name.len());
    for c in name.chars() {
        if c.is_ascii_alphanumeric() || also_allowed.contains(&c) {
            ascii.push(c);
        } else if c.is_alphanumeric() {
            ascii += &format!("_u{:04x}", u32::from(c));
        } else {
            ascii.push('_');
        }
    }
    ascii
}

/// An open scope, and the names in it that a later one could clash with.
#[derive(Default)]
struct Scope {
    member: Member,
    variables: BTreeSet<String>,
    /// The stem of the latest scope inside this one, and the names that have it.
    stem: String,
    scopes: BTreeSet<String>,
}

impl Scope {
    fn claim_scope(&mut self, member: &Member) -> String {
        if self.stem != member.stem {
            self.stem.clone_from(&member.stem);
            self.scopes.clear();
        }
        let mut name = scope_name(&member.name);
        while name.is_empty() || self.variables.contains(&name) || !self.scopes.insert(name.clone())
        {
            name.push('_');
        }
        name
    }

    fn claim_variable(&mut self, source: &Source) -> String {
        let mut name = in_ascii(source.name().trim_end_matches('_'), &[]);
        while !self.variables.insert(name.clone()) {
            name.push('_');
        }
        name
    }
}

pub(super) fn declare(
    out: &mut Writer<impl Write>,
    models: Sorted,
    variables: &mut Variables,
) -> io::Result<()> {
    let mut open = vec![Scope { variables: ["exact_time".into()].into(), ..Scope::default() }];
    let mut models = models.peekable();
    while let Some(model) = models.next() {
        let Model { path, signals } = model?;
        let mut signals = BTreeMap::from_iter(signals);
        while let Some(next) = models.next_if(|next| next.as_ref().is_ok_and(|m| m.path == path)) {
            join(&mut signals, next?, variables)?;
        }
        let depth = path.len();
        let shared = open[1..].iter().zip(&path).take_while(|(a, b)| a.member == **b).count();
        open.drain(shared + 1..).try_for_each(|_| out.upscope())?;
        for (parent, member) in path.into_iter().enumerate().skip(shared) {
            out.add_module(&open[parent].claim_scope(&member))?;
            open.push(Scope { member, ..Scope::default() });
        }
        for (source, Signal { id, kind, .. }) in signals {
            let kind = kind.unwrap_or(Kind::Text);
            variables.define(Variable { id, kind })?;
            let (var_type, width) = match kind {
                Kind::Bit => (VarType::Wire, 1),
                Kind::Integer => (VarType::Integer, 64),
                Kind::Real => (VarType::Real, 64),
                Kind::Text => (VarType::String, 1),
            };
            let name = open[depth].claim_variable(&source);
            out.var_def(var_type, width, IdCode::from(id), &name, None)?;
        }
    }
    open.drain(1..).try_for_each(|_| out.upscope())
}

/// Lets a `namesake` use the same variables.
fn join(
    signals: &mut BTreeMap<Source, Signal>,
    namesake: Model,
    variables: &mut Variables,
) -> io::Result<()> {
    for (source, signal) in namesake.signals {
        match signals.entry(source) {
            Entry::Vacant(new) => _ = new.insert(signal),
            Entry::Occupied(first) => {
                let first = first.into_mut();
                first.kind = signal.kind.map(|kind| kind.widen(first.kind)).or(first.kind);
                variables.share(signal.id, first.id)?;
            }
        }
    }
    Ok(())
}

impl Source {
    fn name(&self) -> String {
        let word = |side: &Side| if *side == Side::In { "in" } else { "out" };
        match self {
            Self::Phase => "phase".into(),
            Self::State { field } => format!("state_{field}"),
            Self::Port { side, port, field } => format!("{}_{port}_{field}", word(side)),
            Self::Count { side, port } => format!("count_{}_{port}", word(side)),
        }
    }
}
