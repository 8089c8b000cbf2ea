//! Classic DEVS: of the components that are due together, one fires at a time.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::kernel::error::Error;
use crate::kernel::model::Simulate;
use crate::kernel::parts::slot::{Slot, SlotVisitor};
use crate::kernel::path::Path;
use crate::kernel::step::coordinator::Coupled;
use crate::kernel::step::{Outcome, Step};

/// A component that is due, as a `select` function sees it.
///
/// The function gets two or more, in the order of declaration and of index, and returns the
/// position of the one that fires first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Imminent {
    name: &'static str,
    index: Option<usize>,
    offset: usize,
}

impl Imminent {
    /// The component's name.
    #[must_use]
    pub fn name(&self) -> &str {
        self.name
    }

    /// Its index, if it is a member of an array.
    #[must_use]
    pub fn index(&self) -> Option<usize> {
        self.index
    }
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum Select {
    /// Names by priority. The components left out follow, in the order of declaration.
    Order(&'static [&'static str]),
    Function(fn(&[Imminent]) -> usize),
}

impl Select {
    pub(crate) fn collect_one<M: Coupled>(self, model: &mut M, step: &mut Step) -> Outcome {
        match self.choose(model, step.now)? {
            Some(chosen) => model.each(&mut Firing { chosen, step }),
            None => Ok(()),
        }
    }

    fn choose<M: Coupled>(self, model: &mut M, now: f64) -> Result<Option<Imminent>, Box<Error>> {
        match self {
            Self::Order(names) => {
                let rank = |due: &Imminent| {
                    names.iter().position(|&name| name == due.name).unwrap_or(names.len())
                };
                let mut best: Option<Imminent> = None;
                let each = |due: Imminent| {
                    let wins = best.is_none_or(|best| {
                        if best.name == due.name {
                            due.offset < best.offset
                        } else {
                            rank(&due) < rank(&best)
                        }
                    });
                    if wins {
                        best = Some(due);
                    }
                };
                model.each(&mut Listing { now, each })?;
                Ok(best)
            }
            Self::Function(select) => {
                let mut imminent = Vec::new();
                model.each(&mut Listing { now, each: |due| imminent.push(due) })?;
                for members in imminent.chunk_by_mut(|a, b| a.name == b.name) {
                    members.sort_unstable_by_key(|due| due.offset);
                }
                let len = imminent.len();
                let index = if len > 1 { select(&imminent) } else { 0 };
                if len > 1 && index >= len {
                    let path = Path::default();
                    return Err(Box::new(Error::BadSelection { path, time: now, index, len }));
                }
                Ok(imminent.get(index).copied())
            }
        }
    }
}

struct Listing<F> {
    now: f64,
    each: F,
}

impl<F: FnMut(Imminent)> SlotVisitor for Listing<F> {
    fn visit<S: Slot<Model: Simulate>>(&mut self, name: &'static str, slot: &mut S) -> Outcome {
        slot.each_due(self.now, |offset| {
            (self.each)(Imminent { name, index: slot.index_of(offset), offset });
        });
        Ok(())
    }
}

struct Firing<'a> {
    chosen: Imminent,
    step: &'a mut Step,
}

impl SlotVisitor for Firing<'_> {
    fn visit<S: Slot<Model: Simulate>>(&mut self, name: &'static str, slot: &mut S) -> Outcome {
        if name != self.chosen.name {
            return Ok(());
        }
        slot.collect(name, self.step, Some(self.chosen.offset))
    }
}
