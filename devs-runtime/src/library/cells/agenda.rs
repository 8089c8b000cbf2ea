use std::collections::BTreeMap;
use std::mem;

use super::lattice::CellId;
use crate::kernel::time::TimeKey;

/// What a cell's new state does to those that it has yet to publish.
///
/// Under each kind, of two states that are due at the same time only the newer is published.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum DelayKind {
    /// It replaces them all, so a state that lasts less than its delay is never seen.
    #[default]
    Inertial,
    /// It replaces none. Each is published at its own time, even after a newer one.
    Transport,
    /// It replaces those that are due after it, so states are published in the order computed.
    Hybrid,
}

/// Stands for no time at all, and precedes every real one.
const NONE: TimeKey = TimeKey::new(f64::NEG_INFINITY);

/// The states that wait to be published.
#[derive(Clone, Debug)]
pub(super) struct Agenda<S> {
    pub(super) kind: DelayKind,
    entries: BTreeMap<(TimeKey, CellId), Entry<S>>,
    /// Under one delay for all, the entries come in order, and need no map. Unless it is empty, this
    /// holds all that are due at `batch_time`, in the order of cells.
    batch: Vec<(CellId, Entry<S>)>,
    batch_time: TimeKey,
    /// For each cell, the time of its last entry, from which a chain leads back through the others.
    /// It stays empty under transport delays, which withdraw nothing.
    last: Vec<TimeKey>,
}

#[derive(Clone, Debug)]
struct Entry<S> {
    state: S,
    /// The time of the cell's entry before this one, which may have been published since.
    previous: TimeKey,
}

impl<S> Agenda<S> {
    pub(super) fn new(kind: DelayKind) -> Self {
        Self {
            kind,
            entries: BTreeMap::new(),
            batch: Vec::new(),
            batch_time: NONE,
            last: Vec::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len() + self.batch.len()
    }

    fn first_time(&self) -> Option<TimeKey> {
        let batch = (!self.batch.is_empty()).then_some(self.batch_time);
        self.entries.first_key_value().map(|((time, _), _)| *time).into_iter().chain(batch).min()
    }

    pub(super) fn next_time(&self) -> Option<f64> {
        self.first_time().map(TimeKey::time)
    }

    /// Goes through the entries up to the time `until`, in order of time, and then of cell.
    #[inline]
    pub(super) fn each(&self, until: f64, mut each: impl FnMut(f64, CellId, &S)) {
        let until = TimeKey::new(until);
        let mut batch = if self.batch_time <= until { &*self.batch } else { &[] };
        let mut entries = self.entries.iter().take_while(|((time, _), _)| *time <= until);
        loop {
            let next = entries.next();
            if next.is_none_or(|((time, _), _)| *time > self.batch_time) {
                for (cell, entry) in mem::take(&mut batch) {
                    each(self.batch_time.time(), *cell, &entry.state);
                }
            }
            let Some((&(time, cell), entry)) = next else { return };
            each(time.time(), cell, &entry.state);
        }
    }

    /// Takes out the entries that are due, in order.
    #[inline]
    pub(super) fn take_due(&mut self, now: f64, mut each: impl FnMut(CellId, S)) {
        while let Some(time) = self.first_time().filter(|time| time.time() <= now) {
            if self.batch.is_empty() || time != self.batch_time {
                while let Some(first) = self.entries.first_entry().filter(|it| it.key().0 == time) {
                    let ((_, cell), entry) = first.remove_entry();
                    forget(&mut self.last, cell, time);
                    each(cell, entry.state);
                }
                continue;
            }
            for (cell, entry) in self.batch.drain(..) {
                forget(&mut self.last, cell, time);
                each(cell, entry.state);
            }
        }
    }

    /// `is_published` tells that the neighbours already see a value equal to `state`.
    #[inline(always)]
    pub(super) fn schedule(&mut self, cell: CellId, time: f64, state: S, is_published: bool) {
        let time = TimeKey::new(time);
        if !is_published
            && self.extends_batch(cell, time)
            && let Some(last) = self.last.get_mut(cell as usize).filter(|last| **last == NONE)
        {
            *last = time;
            return self.batch.push((cell, Entry { state, previous: NONE }));
        }
        self.schedule_any(cell, time, state, is_published);
    }

    #[inline(never)]
    fn schedule_any(&mut self, cell: CellId, time: TimeKey, state: S, is_published: bool) {
        let previous = match self.kind {
            DelayKind::Transport => NONE,
            DelayKind::Inertial => self.withdraw(cell, NONE),
            DelayKind::Hybrid => self.withdraw(cell, time),
        };
        let needless =
            is_published && self.kind != DelayKind::Transport && !self.contains(previous, cell);
        if needless || time == TimeKey::NEVER {
            return;
        }
        let entry = Entry { state, previous };
        let is_new_time = || self.entries.range((time, 0)..=(time, CellId::MAX)).next().is_none();
        if self.extends_batch(cell, time) || self.batch.is_empty() && is_new_time() {
            self.batch_time = time;
            self.batch.push((cell, entry));
        } else {
            self.entries_at(time).insert((time, cell), entry);
        }
        if let Some(last) = self.last.get_mut(cell as usize) {
            *last = time;
        }
    }

    #[inline(always)]
    fn extends_batch(&self, cell: CellId, time: TimeKey) -> bool {
        time == self.batch_time && self.batch.last().is_some_and(|&(before, _)| before < cell)
    }

    fn contains(&self, time: TimeKey, cell: CellId) -> bool {
        time == self.batch_time && self.batch.binary_search_by_key(&cell, |it| it.0).is_ok()
            || self.entries.contains_key(&(time, cell))
    }

    /// The map, once it holds all entries for `time`.
    fn entries_at(&mut self, time: TimeKey) -> &mut BTreeMap<(TimeKey, CellId), Entry<S>> {
        if time == self.batch_time {
            self.entries.extend(self.batch.drain(..).map(|(cell, entry)| ((time, cell), entry)));
        }
        &mut self.entries
    }

    /// Removes the cell's entries at `from` and later, and returns the new end of its chain.
    fn withdraw(&mut self, cell: CellId, from: TimeKey) -> TimeKey {
        if self.last.len() <= cell as usize {
            self.last.resize(cell as usize + 1, NONE);
        }
        let mut last = self.last[cell as usize];
        while last != NONE && last >= from {
            last = self.entries_at(last).remove(&(last, cell)).map_or(NONE, |entry| entry.previous);
        }
        self.last[cell as usize] = last;
        last
    }
}

/// Ends the chain of `cell`, if its entry at `time` was the last.
#[inline(always)]
fn forget(last: &mut [TimeKey], cell: CellId, time: TimeKey) {
    if let Some(last) = last.get_mut(cell as usize).filter(|last| **last == time) {
        *last = NONE;
    }
}
