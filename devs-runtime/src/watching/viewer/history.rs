//! What it takes to come back to an earlier step: a snapshot before it, and the injections since.

use std::collections::VecDeque;

use crate::kernel::run::Run;
use crate::{Error, Model};

pub(super) type Copier<M> = fn(&Run<M>) -> Result<Run<M>, Error>;

const MOST_SNAPSHOTS: usize = 32;
const NO_SNAPSHOT: &str = "No snapshot lies before this step.";

#[derive(Clone)]
pub(super) struct Injection {
    /// How many steps had been run when it was made.
    pub(super) steps: u64,
    pub(super) time: f64,
    pub(super) port: String,
    pub(super) value: String,
}

pub(super) struct History<M: Model> {
    /// Or why there are no snapshots.
    copy: Result<Copier<M>, &'static str>,
    /// Each was taken before any injection at its count of steps.
    snapshots: VecDeque<Run<M>>,
    injections: Vec<Injection>,
}

fn steps<M: Model>(run: &Run<M>) -> u64 {
    run.step.counts.steps
}

impl<M: Model> History<M> {
    pub(super) fn new(copy: Result<Copier<M>, &'static str>) -> Self {
        Self { copy, snapshots: VecDeque::new(), injections: Vec::new() }
    }

    /// A run with an activity under way cannot be copied. An earlier snapshot then serves.
    pub(super) fn keep(&mut self, run: &Run<M>) {
        let Ok(Ok(snapshot)) = self.copy.map(|copy| copy(run)) else { return };
        if self.snapshots.len() == MOST_SNAPSHOTS {
            self.snapshots.pop_front();
            self.injections.retain(|injection| injection.steps >= steps(&self.snapshots[0]));
        }
        self.snapshots.push_back(snapshot);
    }

    pub(super) fn note(&mut self, injection: Injection) {
        self.injections.extend((!self.snapshots.is_empty()).then_some(injection));
    }

    /// The count of steps to go back to, if that can be done.
    pub(super) fn admit(&self, target: Option<u64>) -> Result<u64, &'static str> {
        self.copy?;
        let first = self.snapshots.front().map(steps);
        target.filter(|&target| first.is_some_and(|first| first <= target)).ok_or(NO_SNAPSHOT)
    }

    /// Forgets all that came after `target`. It gives a run from some way before that, so that the
    /// panels have a past to show, and the injections that lead from there.
    pub(super) fn rewind(&mut self, target: u64) -> Result<(Run<M>, Vec<Injection>), String> {
        self.snapshots.retain(|snapshot| steps(snapshot) <= target);
        self.snapshots.truncate(self.snapshots.len().saturating_sub(1).max(1));
        let snapshot = self.snapshots.back().ok_or(NO_SNAPSHOT)?;
        let run = self.copy?(snapshot).map_err(|error| error.to_string())?;
        self.injections.retain(|injection| injection.steps <= target);
        let earlier = self.injections.partition_point(|injection| injection.steps < steps(&run));
        Ok((run, self.injections.split_off(earlier)))
    }
}
