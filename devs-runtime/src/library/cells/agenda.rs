use std::collections::BTreeMap;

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
        Self { kind, entries: BTreeMap::new(), last: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn next_time(&self) -> Option<f64> {
        self.entries.first_key_value().map(|((time, _), _)| time.time())
    }

    /// In order of time, and then of cell.
    pub(super) fn iter(&self) -> impl Iterator<Item = (f64, CellId, &S)> {
        self.entries.iter().map(|(&(time, cell), entry)| (time.time(), cell, &entry.state))
    }

    pub(super) fn take_due(&mut self, now: f64) -> Option<(CellId, S)> {
        let first = self.entries.first_entry().filter(|first| first.key().0.time() <= now)?;
        let ((time, cell), entry) = first.remove_entry();
        if let Some(last) = self.last.get_mut(cell as usize).filter(|last| **last == time) {
            *last = NONE;
        }
        Some((cell, entry.state))
    }

    /// `is_published` tells that the neighbours already see a value equal to `state`.
    pub(super) fn schedule(&mut self, cell: CellId, time: f64, state: S, is_published: bool) {
        let time = TimeKey::new(time);
        let previous = match self.kind {
            DelayKind::Transport => NONE,
            DelayKind::Inertial => self.withdraw(cell, NONE),
            DelayKind::Hybrid => self.withdraw(cell, time),
        };
        let needless = is_published
            && self.kind != DelayKind::Transport
            && !self.entries.contains_key(&(previous, cell));
        if needless || time == TimeKey::NEVER {
            return;
        }
        self.entries.insert((time, cell), Entry { state, previous });
        if let Some(last) = self.last.get_mut(cell as usize) {
            *last = time;
        }
    }

    /// Removes the cell's entries at `from` and later, and returns the new end of its chain.
    fn withdraw(&mut self, cell: CellId, from: TimeKey) -> TimeKey {
        if self.last.len() <= cell as usize {
            self.last.resize(cell as usize + 1, NONE);
        }
        let last = &mut self.last[cell as usize];
        while *last != NONE && *last >= from {
            *last = self.entries.remove(&(*last, cell)).map_or(NONE, |entry| entry.previous);
        }
        *last
    }
}
