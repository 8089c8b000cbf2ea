use std::collections::BTreeMap;
use std::fmt;

use crate::kernel::time::TimeKey;

/// Jobs in the order of a finite rank, such as a time or a priority. Ties keep their order.
#[derive(Clone)]
pub(super) struct Agenda<J> {
    jobs: BTreeMap<(TimeKey, u64), J>,
    added: u64,
}

impl<J> Agenda<J> {
    pub(super) fn new() -> Self {
        Self { jobs: BTreeMap::new(), added: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.jobs.len()
    }

    pub(super) fn clear(&mut self) {
        self.jobs.clear();
    }

    pub(super) fn add(&mut self, rank: f64, job: J) {
        self.jobs.insert((TimeKey::new(rank), self.added), job);
        self.added += 1;
    }

    pub(super) fn first_rank(&self) -> Option<f64> {
        self.iter().next().map(|(rank, _)| rank)
    }

    pub(super) fn take_first(&mut self) -> Option<J> {
        self.jobs.pop_first().map(|(_, job)| job)
    }

    pub(super) fn up_to(&self, last: f64) -> impl Iterator<Item = &J> {
        self.iter().take_while(move |(rank, _)| *rank <= last).map(|(_, job)| job)
    }

    pub(super) fn remove_up_to(&mut self, last: f64) {
        while self.first_rank().is_some_and(|rank| rank <= last) {
            self.take_first();
        }
    }

    fn iter(&self) -> impl Iterator<Item = (f64, &J)> {
        self.jobs.iter().map(|((rank, _), job)| (rank.time(), job))
    }
}

impl<J: fmt::Debug> fmt::Debug for Agenda<J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

/// Stored as a list of ranks and jobs, in order.
#[cfg(feature = "serde")]
impl<J: serde::Serialize> serde::Serialize for Agenda<J> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

#[cfg(feature = "serde")]
impl<'de, J: serde::Deserialize<'de>> serde::Deserialize<'de> for Agenda<J> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut agenda = Self::new();
        for (rank, job) in Vec::deserialize(deserializer)? {
            agenda.add(rank, job);
        }
        Ok(agenda)
    }
}
