//! Finds the atomic models that fire next. They are the *leaves*, counted in the order of declaration.

use crate::kernel::model::Simulate;
use crate::kernel::model::atomic::Atomic;
use crate::kernel::parts::component::Component;
use crate::kernel::parts::single::Single;
use crate::kernel::parts::slot::{Slot, SlotVisitor};
use crate::kernel::run::sprint::passes::Sprinter;
use crate::kernel::step::Outcome;
use crate::kernel::time::earlier;

/// A set of leaves, with a bit for each.
#[derive(Clone, Copy)]
pub struct Due(pub(super) u32);

impl Due {
    /// Takes out those among the first so many `leaves`, if there are any.
    #[inline(always)]
    pub(super) fn split_off(&mut self, leaves: usize) -> Option<Self> {
        let first = self.0 % (1 << leaves);
        self.0 >>= leaves;
        (first != 0).then_some(Self(first))
    }
}

/// What the leaves wait for, as one of them sees it. The compiler drops what is not read.
pub struct Survey {
    leaf: usize,
    now: f64,
    seen: usize,
    /// The deadline of `leaf`, and the earliest of the others.
    pub(super) own: f64,
    pub(super) others: f64,
    /// The leaves that are due at `now`.
    pub(super) due: Due,
    /// Whether any leaf waits for the end of the instant.
    pub(super) awaits_calm: bool,
}

impl Survey {
    #[inline(always)]
    pub(super) fn new(leaf: usize, now: f64) -> Self {
        let (own, others, due) = (f64::INFINITY, f64::INFINITY, Due(0));
        Self { leaf, now, seen: 0, own, others, due, awaits_calm: false }
    }

    #[inline(always)]
    pub(super) fn add<M: Atomic>(&mut self, component: &Component<M>) {
        let deadline = component.deadline;
        if self.seen == self.leaf {
            self.own = deadline;
        } else {
            self.others = earlier(self.others, deadline);
        }
        self.due.0 |= u32::from(deadline <= self.now) << self.seen;
        self.awaits_calm |= component.model.__round().is_some();
        self.seen += 1;
    }
}

impl SlotVisitor for Survey {
    #[inline(always)]
    fn visit<S: Slot<Model: Simulate>>(&mut self, _: &'static str, slot: &mut S) -> Outcome {
        if let Some(Single { component, .. }) = slot.as_single_mut() {
            <S::Model as Simulate>::Engine::survey(component, self);
        }
        Ok(())
    }
}
