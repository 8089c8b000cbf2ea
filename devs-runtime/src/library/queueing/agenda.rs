use std::cmp::Ordering;
use std::fmt;

use super::brief;
use super::sorted::Sorted;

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
    /// A job that was added to an empty agenda stays here until another comes.
    only: Option<(f64, J)>,
    jobs: Sorted<Place, J>,
    added: i64,
}

impl<J> Agenda<J> {
    pub(super) fn new() -> Self {
        Self { only: None, jobs: Sorted::default(), added: 0 }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        if self.only.is_some() { 1 } else { self.jobs.len() }
    }

    pub(super) fn clear(&mut self) {
        self.only = None;
        self.jobs.clear();
    }

    #[inline(always)]
    pub(super) fn add(&mut self, time: f64, job: J) {
        if self.len() == 0 {
            self.only = Some((time, job));
        } else {
            self.add_another(time, job);
        }
    }

    fn add_another(&mut self, time: f64, job: J) {
        if let Some((time, job)) = self.only.take() {
            self.add_another(time, job);
        }
        self.jobs.insert(Place { rank: time, turn: self.added }, job);
        self.added += 1;
    }

    /// The job that is due, if there is just one.
    #[inline(always)]
    pub(super) fn sole_due(&self, now: f64) -> Option<&J> {
        match &self.only {
            Some((time, job)) => (*time <= now).then_some(job),
            None => self.sole_due_of_several(now),
        }
    }

    #[inline(never)]
    fn sole_due_of_several(&self, now: f64) -> Option<&J> {
        let mut due = self.jobs.iter().take_while(|(place, _)| place.rank <= now);
        due.next().map(|(_, job)| job).filter(|_| due.next().is_none())
    }

    pub(super) fn first_time(&self) -> Option<f64> {
        match &self.only {
            Some((time, _)) => Some(*time),
            None => self.jobs.first().map(|(place, _)| place.rank),
        }
    }

    pub(super) fn due(&self, now: f64) -> impl Iterator<Item = &J> {
        self.iter().take_while(move |(time, _)| *time <= now).map(|(_, job)| job)
    }

    /// Removes a job that is due and has been alone since it was added, and tells whether it did.
    #[inline(always)]
    pub(super) fn remove_only_due(&mut self, now: f64) -> bool {
        self.only.take_if(|(time, _)| *time <= now).is_some()
    }

    /// Removes the jobs that are due, and tells how many.
    pub(super) fn remove_due(&mut self, now: f64) -> u64 {
        let mut removed = u64::from(self.remove_only_due(now));
        while self.jobs.first().is_some_and(|(place, _)| place.rank <= now) {
            self.jobs.take_first();
            removed += 1;
        }
        removed
    }

    fn iter(&self) -> impl Iterator<Item = (f64, &J)> {
        let only = self.only.iter().map(|(time, job)| (*time, job));
        only.chain(self.jobs.iter().map(|(place, job)| (place.rank, job)))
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
