//! Tells of a model that is silent for want of an input, when a run would otherwise end well.
//!
//! A model is asked between steps, and its answer changes nothing. One that wraps another passes
//! the question on.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::kernel::error::Error;
use crate::kernel::inspect::{AnyComponent, AnySlot, ModelKind};
use crate::kernel::model::Simulate;
use crate::kernel::parts::slot::Shape;
use crate::kernel::path::Path;
use crate::kernel::routing::coupling::{Coupling, Members};
use crate::kernel::run::Run;

const MOST_NAMES: usize = 4;

/// What a model lacks.
pub struct Want {
    pub(crate) cause: String,
    /// If not, the input may yet come, so it is an error only once nothing more can happen.
    pub(crate) is_miswired: bool,
    pub(crate) proof: Option<Box<Proof>>,
}

/// Given the couplings into the model, tells what they cannot bring.
type Proof = dyn Fn(&[Feed<'_>]) -> Option<String>;

#[derive(Clone, Copy)]
#[allow(dead_code, reason = "only a proof reads it")]
pub(crate) struct Feed<'m> {
    pub(crate) coupling: Coupling<'m>,
    /// The field that sends, unless the messages come from outside the model.
    pub(crate) sender: Option<&'m dyn AnySlot>,
}

impl<M: Simulate> Run<M> {
    /// The error does not halt the run, which may go on and bring the input.
    pub(super) fn check_wants(&mut self) -> Result<(), Error> {
        self.check_wants_while(false)
    }

    /// For a caller that knows whether events are to come which are not yet scheduled.
    pub(crate) fn check_wants_while(&mut self, expects_more: bool) -> Result<(), Error> {
        if !self.is_whole {
            return Ok(());
        }
        let is_still = !expects_more && self.next_time() == f64::INFINITY;
        let Some((path, cause)) = self.complaint(is_still) else { return Ok(()) };
        Err(Error::Model { path, time: self.step.now, cause: cause.into() }.at_root::<M>())
    }

    /// What is amiss among the models that are held here.
    pub(crate) fn complaint(&mut self, is_still: bool) -> Option<(Path, String)> {
        let (steps, root) = (self.step.counts.steps, &self.root.component);
        // A run in many short stretches must not walk the whole model after each.
        if steps <= self.checked_at || (!is_still && steps / 2 < self.checked_at) {
            return None;
        }
        let is_over = || is_still && ModelKind::of_model(&root.model).inputs.is_empty();
        let found = find(root).filter(|(_, want)| want.is_miswired || is_over());
        if found.is_none() {
            self.checked_at = steps;
        }
        found.map(|(path, want)| (path, want.cause))
    }
}

/// The first model that is most to blame, with a cause that names the others.
pub(crate) fn find(root: &dyn AnyComponent) -> Option<(Path, Want)> {
    let mut wants = Vec::new();
    gather(root, &mut wants);
    let is_miswired = wants.iter().any(|(_, want)| want.is_miswired);
    let mut wants = wants.into_iter().filter(|(_, want)| want.is_miswired == is_miswired);
    // One model may starve the others, and nothing tells which.
    let (path, mut first) = wants.next()?;
    for (path, other) in wants.take(MOST_NAMES) {
        first.cause += &format!(". So too `{path}`: {}", other.cause);
    }
    Some((path, first))
}

fn gather(component: &dyn AnyComponent, wants: &mut Vec<(Path, Want)>) {
    wants.extend(component.want().map(|want| (Path::default(), want)));
    let mut feeds = None;
    component.parts(&mut |name, slot| {
        for index in if slot.may_want() { slot.held() } else { 0..0 } {
            let known = wants.len();
            slot.member(index).into_iter().for_each(|member| gather(member, wants));
            for (path, want) in &mut wants[known..] {
                if let Some(proof) = want.proof.take()
                    && let feeds = feeds.get_or_insert_with(|| Feeds::within(component))
                    && let Some(cause) = proof(&feeds.of(name, index))
                {
                    (want.cause, want.is_miswired) = (cause, true);
                }
                let index = (slot.shape() == Shape::Array).then_some(index);
                *path = Path::of_member(name, index).join(path);
            }
        }
    });
}

/// A model's couplings, by their target. With no index, that is any member.
struct Feeds<'m>(BTreeMap<(&'m str, Option<usize>), Vec<Feed<'m>>>);

impl<'m> Feeds<'m> {
    fn within(model: &'m dyn AnyComponent) -> Self {
        let mut feeds = BTreeMap::<_, Vec<_>>::new();
        let mut fields = BTreeMap::new();
        model.parts(&mut |name, slot| _ = fields.insert(name, slot));
        model.couplings(&mut |coupling, table| {
            let Some(name) = coupling.target.component else { return };
            let sender = coupling.source.component.and_then(|name| fields.get(name).copied());
            let mut add =
                |index| feeds.entry((name, index)).or_default().push(Feed { coupling, sender });
            match (table, coupling.target.members) {
                (Some(links), Members::Indexed) => {
                    links.iter().for_each(|link| add(Some(link.target as usize)));
                }
                (Some(links), _) => links.iter().for_each(|_| add(None)),
                (None, _) => add(None),
            }
        });
        Self(feeds)
    }

    fn of(&self, name: &'m str, index: usize) -> Vec<Feed<'m>> {
        let feeds = [None, Some(index)].map(|index| self.0.get(&(name, index)));
        feeds.into_iter().flatten().flatten().copied().collect()
    }
}
