use std::cmp::Ordering;
use std::fmt;

use super::brief;
use super::sorted::Sorted;
use crate::Bag;

/// A position in an order: by a rank that is never NaN, such as a time or a priority, then by turn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Place {
    pub(super) rank: f64,
    pub(super) turn: i64,
}

impl Eq for Place {}

impl Ord for Place {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.rank < other.rank {
            Ordering::Less
        } else if self.rank > other.rank {
            Ordering::Greater
        } else {
            self.turn.cmp(&other.turn)
        }
    }
}

impl PartialOrd for Place {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Jobs in the order of the times at which they are due. Ties keep their order.
#[derive(Clone)]
pub(super) struct Agenda<J> {
    jobs: Sorted<Place, J>,
    added: i64,
}

impl<J> Agenda<J> {
    pub(super) fn new() -> Self {
        Self { jobs: Sorted::default(), added: 0 }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.jobs.len()
    }

    pub(super) fn clear(&mut self) {
        self.jobs.clear();
    }

    #[inline(always)]
    pub(super) fn add(&mut self, time: f64, job: J) {
        self.jobs.insert(Place { rank: time, turn: self.added }, job);
        self.added += 1;
    }

    #[inline(always)]
    pub(super) fn first_time(&self) -> Option<f64> {
        self.jobs.first().map(|(place, _)| place.rank)
    }

    /// Sends a copy of each job that is due, and tells how many.
    #[inline(always)]
    pub(super) fn send_due(&self, now: f64, bag: &mut Bag<J>) -> usize
    where
        J: Clone,
    {
        match self.jobs.first() {
            Some((place, job)) if place.rank <= now => {
                bag.send(job.clone());
                if self.len() == 1 { 1 } else { 1 + self.send_others_due(now, bag) }
            }
            _ => 0,
        }
    }

    #[inline(never)]
    fn send_others_due(&self, now: f64, bag: &mut Bag<J>) -> usize
    where
        J: Clone,
    {
        let due = self.iter().skip(1).take_while(|(time, _)| *time <= now);
        due.map(|(_, job)| bag.send(job.clone())).count()
    }

    /// Removes the jobs that are due, and tells how many.
    #[inline(always)]
    pub(super) fn remove_due(&mut self, now: f64) -> u64 {
        let mut removed = 0;
        while self.first_time().is_some_and(|time| time <= now) {
            self.jobs.take_first();
            removed += 1;
        }
        removed
    }

    fn iter(&self) -> impl Iterator<Item = (f64, &J)> {
        self.jobs.iter().map(|(place, job)| (place.rank, job))
    }
}

impl<J: fmt::Debug> fmt::Debug for Agenda<J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        brief::list(f, self.len(), self.iter())
    }
}

/// Stored as a list of times and jobs, in order.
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
        for (time, job) in Vec::deserialize(deserializer)? {
            agenda.add(time, job);
        }
        Ok(agenda)
    }
}
