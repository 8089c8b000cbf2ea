//! What the couplings of a model can still bring to its components.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::ops::Range;

use crate::kernel::inspect::AnyComponent;
use crate::kernel::routing::coupling::{Coupling, End, Members};
use crate::kernel::routing::wiring::Link;

/// One link into a model.
#[derive(Clone)]
#[allow(dead_code, reason = "only a proof reads it")]
pub(crate) struct Feed<'m> {
    pub(crate) coupling: Coupling<'m>,
    /// The indices of the members that send on it.
    pub(crate) senders: Range<usize>,
}

/// A field, and one of its members or else any.
type Spot<'m> = (&'m str, Option<usize>);

fn spot(end: End<'_>, index: u32) -> Option<Spot<'_>> {
    Some((end.component?, (end.members == Members::Indexed).then_some(index as usize)))
}

pub(super) struct Feeds<'m> {
    by_target: BTreeMap<Spot<'m>, Vec<Feed<'m>>>,
    /// All that is scheduled, fed from outside or by a delay, or held elsewhere, and all after it.
    stirred: BTreeSet<Spot<'m>>,
    /// The model takes requests to change its couplings.
    pub(super) may_change: bool,
}

impl<'m> Feeds<'m> {
    pub(super) fn within(model: &'m dyn AnyComponent) -> Self {
        let (mut by_target, mut onward) =
            (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        let (mut lengths, mut open, mut may_change) = (BTreeMap::new(), Vec::new(), false);
        model.parts(&mut |name, slot| {
            lengths.insert(name, slot.len());
            let is_awake =
                |&at: &usize| slot.member(at).is_none_or(|it| it.next_time() < f64::INFINITY);
            open.extend((0..slot.len()).filter(is_awake).map(|at| (name, Some(at))));
        });
        model.couplings(&mut |coupling, table| {
            let Coupling { source, target, .. } = coupling;
            may_change |= target.component.is_none() && target.port == "executive";
            let is_delayed = table.is_some_and(|table| table.delays().next().is_some());
            let mut add = |link: Link| {
                let Some(to) = spot(target, link.target) else { return };
                let senders = match spot(source, link.source) {
                    Some((name, None)) => 0..lengths[name],
                    _ => link.source as usize..link.source as usize + 1,
                };
                by_target.entry(to).or_default().push(Feed { coupling, senders });
                match spot(source, link.source).filter(|_| !is_delayed) {
                    Some(from) => onward.entry(from).or_default().push(to),
                    None => open.push(to),
                }
            };
            match table {
                Some(links) => links.iter().for_each(add),
                None => add(Link { source: 0, target: 0 }),
            }
        });
        let mut stirred = BTreeSet::new();
        while let Some((name, index)) = open.pop() {
            if !stirred.insert((name, index)) {
                continue;
            }
            if index.is_none() {
                open.extend((0..lengths[name]).map(|at| (name, Some(at))));
            } else {
                open.extend(
                    [None, index].iter().filter_map(|&at| onward.remove(&(name, at))).flatten(),
                );
            }
        }
        Self { by_target, stirred, may_change }
    }

    pub(super) fn of(&self, name: &'m str, index: usize) -> Vec<Feed<'m>> {
        let feeds = [None, Some(index)].map(|index| self.by_target.get(&(name, index)));
        feeds.into_iter().flatten().flatten().cloned().collect()
    }

    /// Whether a member can ever make another transition.
    pub(super) fn may_stir(&self, name: &'m str, index: usize) -> bool {
        self.stirred.contains(&(name, Some(index)))
    }
}
