//! Makes sure that all ranks are about to do the same thing.

use std::any::type_name;
use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher};

use serde::{Deserialize, Serialize};

use super::construction::Built;
use super::link::{Link, Topic};
use super::{COORDINATOR, Fault, Plan};
use crate::kernel::inspect::AnySlot;
use crate::kernel::parts::slot::Shape;
use crate::kernel::routing::wiring::Links;
use crate::kernel::step::coordinator::Coupled;

/// Something that must be the same on every rank.
#[derive(PartialEq, Hash, Serialize, Deserialize)]
pub(super) struct Fact {
    subject: String,
    value: String,
}

impl Fact {
    pub(super) fn new(subject: impl Into<String>, value: impl Debug) -> Self {
        Self { subject: subject.into(), value: format!("{value:?}") }
    }

    fn text(subject: impl Into<String>, value: impl Into<String>) -> Self {
        Self { subject: subject.into(), value: value.into() }
    }

    pub(super) fn digest(
        subject: impl Into<String>,
        feed: impl FnOnce(&mut DefaultHasher),
    ) -> Self {
        let mut hasher = DefaultHasher::new();
        feed(&mut hasher);
        Self::text(subject, format!("{:016x}", hasher.finish()))
    }
}

/// `things` completes the sentence "the ranks were started with different".
pub(super) fn agree(link: &Link, things: &str, mut facts: Vec<Fact>) -> Result<(), Fault> {
    facts.insert(0, Fact::text("the version of devs-runtime", env!("CARGO_PKG_VERSION")));
    facts.insert(1, Fact::text("what they start", things));
    // The facts themselves travel only to name a difference.
    let mut hasher = DefaultHasher::new();
    facts.hash(&mut hasher);
    let common = |sum: &mut Option<u64>, other| *sum = sum.filter(|_| *sum == other);
    if link.reduce(Topic::Agreement, Some(hasher.finish()), common)?.is_some() {
        return Ok(());
    }
    let all = link.share(Topic::Agreement, &facts)?;
    for (rank, theirs) in all.iter().enumerate() {
        if let Some((first, other)) = all[COORDINATOR].iter().zip(theirs).find(|(a, b)| a != b) {
            let message = format!(
                "the ranks were started with different {things}: {} is {} on rank {COORDINATOR}, \
                 but {} on rank {rank}",
                first.subject, first.value, other.value
            );
            return Err(link.raise_on_all(Fault::new(rank, message)));
        }
    }
    Ok(())
}

/// Each list comes after a fact that fixes its length and subjects, so that facts pair up.
pub(super) fn facts_of_model<M: Coupled>(built: &Built<M>, plan: &Plan) -> Vec<Fact> {
    let Built { model, layout, digest } = built;
    let names: Vec<_> = layout.parts.iter().map(|part| &part.name).collect();
    let texts: Vec<_> = M::COUPLINGS.iter().map(|coupling| coupling.text).collect();
    let mut facts = vec![
        Fact::text("the root", format!("`{}`", type_name::<M>())),
        Fact::text("`Plan::parameters`", format!("`{}`", plan.parameters.join(", "))),
        Fact::new("the list of components", names),
        Fact::new("the list of couplings", texts),
    ];
    model.inspect(&mut |name, slot| {
        facts.push(Fact::new(format!("the length of `{name}`"), slot.len()));
        facts.push(Fact::digest(format!("the checksum of the structure of `{name}`"), |hasher| {
            hash_structure(slot, hasher);
        }));
    });
    for coupling in M::COUPLINGS {
        let links = coupling.table.map(|table| model.wiring().table(table));
        let subject = format!("the checksum of the links of `{}`", coupling.text);
        facts.push(Fact::digest(subject, |hasher| hash_links(links, hasher)));
    }
    facts.push(Fact::digest("the checksum of the lengths of inner arrays", |it| digest.hash(it)));
    for part in &layout.parts {
        facts.push(Fact::new(format!("the placement of `{}`", part.name), &part.shares));
    }
    facts.push(Fact::new("the coordination", plan.coordination));
    facts.push(Fact::new("`Plan::settings`", &plan.settings));
    facts
}

/// Leaves out the members of arrays, since no two ranks hold the same.
fn hash_structure(slot: &dyn AnySlot, hasher: &mut DefaultHasher) {
    let mut pending = vec![slot];
    while let Some(slot) = pending.pop() {
        (slot.kind().type_name, slot.len()).hash(hasher);
        if let Some(member) = slot.member(0).filter(|_| slot.shape() != Shape::Array) {
            member.couplings(&mut |coupling, links| {
                coupling.text.hash(hasher);
                hash_links(links, hasher);
            });
            member.parts(&mut |_, inner| pending.push(inner));
        }
    }
}

fn hash_links(links: Option<&Links>, hasher: &mut DefaultHasher) {
    links.into_iter().flat_map(Links::iter).for_each(|it| (it.source, it.target).hash(hasher));
    links.into_iter().flat_map(Links::delays).for_each(|delay| delay.to_bits().hash(hasher));
}
