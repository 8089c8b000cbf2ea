//! Keeps a model off the trays if one of its structs of ports is more than its bags. A tray makes
//! that struct anew in each step and drops only the messages, so the rest would leak.

use crate::kernel::model::Simulate;
use crate::kernel::model::ports::are_bags_alone;
use crate::kernel::parts::single::Single;
use crate::kernel::parts::slot::{Slot, SlotVisitor};
use crate::kernel::run::sprint::passes::Sprinter;
use crate::kernel::step::Outcome;

/// Whether all the ports seen so far fit on a tray.
pub struct Fit(bool);

impl Fit {
    #[inline(always)]
    pub(super) fn of<M: Simulate>(root: &mut Single<M>) -> bool {
        let mut fit = Self(true);
        fit.add(root);
        fit.0
    }

    #[inline(always)]
    fn add<M: Simulate>(&mut self, Single { component, output }: &mut Single<M>) {
        self.0 &= are_bags_alone(&component.input) && are_bags_alone(output);
        M::Engine::fit(&mut component.model, self);
    }
}

impl SlotVisitor for Fit {
    #[inline(always)]
    fn visit<S: Slot<Model: Simulate>>(&mut self, _: &'static str, slot: &mut S) -> Outcome {
        if let Some(single) = slot.as_single_mut() {
            self.add(single);
        }
        Ok(())
    }
}
