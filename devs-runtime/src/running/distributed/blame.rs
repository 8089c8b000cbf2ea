//! Finds the model that panicked from the marks that a step leaves, so that steps pay nothing.

use crate::Path;
use crate::kernel::inspect::{AnyComponent, AnySlot};
use crate::kernel::parts::slot::Shape;

/// Which of the models' functions are running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    Outside,
    /// Models are marked as fired one by one, so the last that is marked was running.
    Outputs,
    /// Marks are removed one by one, so the first that remains was running.
    Transitions,
}

/// The path is empty if no component of the root was running.
pub(super) fn culprit(root: &dyn AnyComponent, stage: Stage) -> Path {
    let (mut path, mut component) = (Path::default(), root);
    loop {
        let mut suspects = Vec::new();
        component.parts(&mut |name, slot| {
            suspects.extend(running_member(slot, stage).map(|index| (name, slot, index)));
        });
        let suspect = if stage == Stage::Outputs { suspects.last() } else { suspects.first() };
        let Some(&(name, slot, index)) = suspect else { return path };
        path = path.join(&Path::of_member(name, (slot.shape() == Shape::Array).then_some(index)));
        match slot.member(index) {
            Some(member) if !takes_turns_of_its_own(slot) => component = member,
            _ => return path,
        }
    }
}

fn running_member(slot: &dyn AnySlot, stage: Stage) -> Option<usize> {
    let has_fired = |index: &usize| slot.member(*index).is_some_and(AnyComponent::has_fired);
    let has_input = |index: &usize| slot.member(*index).is_some_and(AnyComponent::has_input);
    let touched = slot.touched_offsets().iter().map(|&offset| slot.held().start + offset as usize);
    match stage {
        Stage::Outside => None,
        Stage::Outputs => slot.held().rfind(has_fired),
        Stage::Transitions => {
            slot.held().find(has_fired).or_else(|| touched.chain(slot.held()).find(has_input))
        }
    }
}

/// The members of a network do not run in the order in which it lists them.
fn takes_turns_of_its_own(slot: &dyn AnySlot) -> bool {
    slot.kind().type_name.starts_with(concat!(env!("CARGO_CRATE_NAME"), "::composing::network::"))
}
