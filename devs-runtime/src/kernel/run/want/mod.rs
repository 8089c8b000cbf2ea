//! Tells of a model that is silent for want of an input, when a run would otherwise end well.
//!
//! A model is asked between steps, and its answer changes nothing. One that wraps another passes
//! the question on.

mod feeds;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

pub(crate) use self::feeds::Feed;
use self::feeds::Feeds;
use crate::kernel::error::Error;
use crate::kernel::inspect::{AnyComponent, ModelKind};
use crate::kernel::model::Simulate;
use crate::kernel::parts::slot::Shape;
use crate::kernel::path::Path;
use crate::kernel::run::{Run, tell};

const MOST_NAMES: usize = 4;

/// What a model lacks.
pub struct Want {
    pub(crate) cause: String,
    pub(crate) outlook: Outlook,
    /// It has seen a sign of wrong wiring, so it is named before the models that it starves.
    pub(crate) is_suspect: bool,
    pub(crate) proof: Option<Box<Proof>>,
}

/// Whether the input can still come. A guess is ground for a warning, but not for an error.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Outlook {
    /// It may, for as long as anything can happen.
    Open,
    /// Nothing that leads to the model is scheduled.
    Starved,
    /// No coupling can bring it.
    Miswired,
}

/// Given the couplings into the model, tells what they cannot bring.
type Proof = dyn Fn(&[Feed<'_>]) -> Option<String>;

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
        let bar = if expects_more { Outlook::Miswired } else { Outlook::Starved };
        let Some((path, cause)) = self.complaint_from(bar, is_still) else { return Ok(()) };
        Err(Error::Model { path, time: self.step.now, cause: cause.into() }.at_root::<M>())
    }

    /// What is amiss among the models that are held here.
    #[allow(dead_code, reason = "only a run in several processes asks")]
    pub(crate) fn complaint(&mut self, is_still: bool) -> Option<(Path, String)> {
        self.complaint_from(Outlook::Starved, is_still)
    }

    fn complaint_from(&mut self, bar: Outlook, is_still: bool) -> Option<(Path, String)> {
        let (steps, root) = (self.step.counts.steps, &self.root.component);
        // A run in many short stretches must not walk the whole model after each.
        if steps <= self.checked_at || (!is_still && steps / 2 < self.checked_at) {
            return None;
        }
        let is_over = || is_still && ModelKind::of_model(&root.model).inputs.is_empty();
        match find(root) {
            Some((path, want)) if want.outlook >= bar || is_over() => {
                return Some((path, want.cause));
            }
            Some((path, Want { cause, .. })) if !core::mem::replace(&mut self.has_warned, true) => {
                let doubt = Error::Model { path, time: self.step.now, cause: cause.into() };
                tell(&format!("warning: {}", doubt.at_root::<M>()));
            }
            _ => {}
        }
        self.checked_at = steps;
        None
    }
}

/// The first model that is most to blame, with a cause that names the others.
pub(crate) fn find(root: &dyn AnyComponent) -> Option<(Path, Want)> {
    let mut wants = Vec::new();
    gather(root, &mut wants);
    let blame = |want: &Want| (want.outlook, want.is_suspect);
    let most = wants.iter().map(|(_, want)| blame(want)).max()?;
    let mut wants = wants.into_iter().filter(|(_, want)| blame(want) == most);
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
                let feeds = feeds.get_or_insert_with(|| Feeds::within(component));
                if let Some(reason) = want.proof.take().and_then(|it| it(&feeds.of(name, index))) {
                    want.cause += &format!("; {reason}");
                    want.outlook = Outlook::Miswired;
                }
                want.outlook = match want.outlook {
                    Outlook::Open | Outlook::Starved if feeds.may_change => Outlook::Open,
                    Outlook::Open if !feeds.may_stir(name, index) => Outlook::Starved,
                    outlook => outlook,
                };
                let index = (slot.shape() == Shape::Array).then_some(index);
                *path = Path::of_member(name, index).join(path);
            }
        }
    });
}
