//! Tells of a model that is silent for want of an input, when a run would otherwise end well.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::kernel::error::Error;
use crate::kernel::inspect::{AnyComponent, ModelKind};
use crate::kernel::model::Simulate;
use crate::kernel::parts::slot::Shape;
use crate::kernel::path::Path;
use crate::kernel::run::Run;

const MOST_NAMES: usize = 4;

/// What a model lacks, in words.
#[derive(Debug)]
pub enum Want {
    /// The input may yet come, so it is an error only once nothing more can happen.
    Waiting(String),
    /// The input seems to have gone to the wrong place.
    Miswired(String),
}

impl<M: Simulate> Run<M> {
    /// The error does not halt the run, which may go on and bring the input.
    pub(super) fn check_wants(&mut self) -> Result<(), Error> {
        let (steps, is_still) = (self.step.counts.steps, self.next_time() == f64::INFINITY);
        // A run in many short stretches must not walk the whole model after each.
        let is_due = steps > self.checked_at && (is_still || steps / 2 >= self.checked_at);
        if !is_due || !self.is_whole {
            return Ok(());
        }
        let mut wants = Vec::new();
        gather(&self.root.component, &mut wants);
        let is_open = || !ModelKind::of_model(&self.root.component.model).inputs.is_empty();
        if wants.iter().any(|(_, want)| matches!(want, Want::Miswired(_))) {
            wants.retain(|(_, want)| matches!(want, Want::Miswired(_)));
        } else if wants.is_empty() || !is_still || is_open() {
            self.checked_at = steps;
            return Ok(());
        }
        // One model may starve the others, and nothing tells which.
        let (path, Want::Waiting(mut cause) | Want::Miswired(mut cause)) = wants.remove(0);
        for (path, Want::Waiting(other) | Want::Miswired(other)) in wants.iter().take(MOST_NAMES) {
            cause += &format!(". So too `{path}`: {other}");
        }
        Err(Error::Model { path, time: self.step.now, cause: cause.into() }.at_root::<M>())
    }
}

fn gather(component: &dyn AnyComponent, wants: &mut Vec<(Path, Want)>) {
    wants.extend(component.want().map(|want| (Path::default(), want)));
    component.parts(&mut |name, slot| {
        for index in if slot.may_want() { slot.held() } else { 0..0 } {
            let known = wants.len();
            slot.member(index).into_iter().for_each(|member| gather(member, wants));
            let index = (slot.shape() == Shape::Array).then_some(index);
            for (path, _) in &mut wants[known..] {
                *path = Path::of_member(name, index).join(path);
            }
        }
    });
}
