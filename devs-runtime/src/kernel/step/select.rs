//! Classic DEVS: of the components that are due together, one fires at a time.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use crate::kernel::error::Error;
use crate::kernel::model::Simulate;
use crate::kernel::parts::slot::{Slot, SlotVisitor, Turn};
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

/// The seam for settling ties in place of every `select` of a `coupled!` model.
///
/// Each tie of two or more takes the next position of `ahead`. Once there is none, the models
/// choose for themselves again. A copy of the [`Step`], such as a thread's, has no rulings.
#[derive(Debug, Default)]
pub(crate) struct Rulings {
    pub(crate) ahead: VecDeque<usize>,
    /// For each ruling that was used, who fired, and of how many.
    pub(crate) used: Vec<(Imminent, usize)>,
}

/// The position of the one in `imminent` that fires. `select` is asked only about two or more.
pub(crate) fn choose<T>(
    imminent: &[T],
    select: impl FnOnce(&[T]) -> usize,
    time: f64,
) -> Result<usize, Box<Error>> {
    let len = imminent.len();
    let index = if len > 1 { select(imminent) } else { 0 };
    if index >= len.max(1) {
        return Err(Box::new(Error::BadSelection { path: Path::default(), time, index, len }));
    }
    Ok(index)
}

impl Select {
    pub(crate) fn collect_one<M: Coupled>(self, model: &mut M, step: &mut Step) -> Outcome {
        step.imminent.clear();
        if step.rulings.as_ref().is_some_and(|rulings| !rulings.ahead.is_empty()) {
            return collect_as_ruled(self, model, step);
        }
        model.each(&mut Listing { select: self, step })?;
        let chosen = match self {
            Self::Order(names) => {
                let rank = |due: &&Imminent| names.iter().position(|&name| name == due.name);
                let first = step.imminent.iter().min_by_key(|due| rank(due).unwrap_or(names.len()));
                first.map(|due| (due.name, Turn::First))
            }
            Self::Function(select) => {
                let chosen = step.imminent.get(choose(&step.imminent, select, step.now)?);
                chosen.map(|due| (due.name, Turn::Only(due.offset)))
            }
        };
        chosen.map_or(Ok(()), |(name, turn)| model.each(&mut Firing { name, turn, step }))
    }
}

#[cold]
fn collect_as_ruled<M: Coupled>(own: Select, model: &mut M, step: &mut Step) -> Outcome {
    // As for a function, each due member of an array is listed.
    model.each(&mut Listing { select: Select::Function(|_| 0), step })?;
    let Step { imminent, rulings: Some(rulings), now, .. } = step else { return Ok(()) };
    // A ruling overrides the choice of a function, but must not hide that it fails.
    if let Select::Function(own) = own {
        choose(imminent, own, *now)?;
    }
    let position = choose(imminent, |_| rulings.ahead.pop_front().unwrap_or(0), *now)?;
    let Some(&due) = imminent.get(position) else { return Ok(()) };
    rulings.used.extend((imminent.len() > 1).then_some((due, imminent.len())));
    model.each(&mut Firing { name: due.name, turn: Turn::Only(due.offset), step })
}

struct Listing<'a> {
    select: Select,
    step: &'a mut Step,
}

impl SlotVisitor for Listing<'_> {
    fn visit<S: Slot<Model: Simulate>>(&mut self, name: &'static str, slot: &mut S) -> Outcome {
        let Step { now, imminent, .. } = self.step;
        let before = imminent.len();
        let mut list =
            |offset| imminent.push(Imminent { name, index: slot.index_of(offset), offset });
        match self.select {
            // An order ranks whole fields, so one entry stands for all due members.
            Select::Order(_) if slot.next_time() == *now => list(0),
            Select::Order(_) => {}
            Select::Function(_) => slot.each_due(*now, list),
        }
        imminent[before..].sort_unstable_by_key(|due| due.offset);
        Ok(())
    }
}

struct Firing<'a> {
    name: &'static str,
    turn: Turn,
    step: &'a mut Step,
}

impl SlotVisitor for Firing<'_> {
    fn visit<S: Slot<Model: Simulate>>(&mut self, name: &'static str, slot: &mut S) -> Outcome {
        if name == self.name { slot.collect(name, self.step, self.turn) } else { Ok(()) }
    }
}
