use std::fmt;

use crate::queueing::agenda::Place;
use crate::queueing::brief::Brief;
use crate::queueing::sorted::Sorted;

/// A job in service.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Task<J> {
    pub(super) job: J,
    /// In the line, to which it returns if it is interrupted.
    pub(super) place: Place,
    pub(super) service_time: f64,
    pub(super) end: f64,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Server<J> {
    pub(super) task: Option<Task<J>>,
    pub(super) on_duty: bool,
    /// The failures that have not been repaired.
    pub(super) faults: u64,
}

/// Numbered servers, indexed so that no event has to look at them all. Only the servers are stored.
#[derive(Clone)]
pub(super) struct Crew<J> {
    servers: Brief<Server<J>>,
    /// Those that could start a job.
    idle: Sorted<usize, ()>,
    /// Those that could start a job if they gave up their own, by its place.
    yielding: Sorted<Place, usize>,
    /// All that have a job, by its end and then by their number.
    ends: Sorted<Place, usize>,
}

impl<J> Crew<J> {
    pub(super) fn new(servers: usize) -> Self {
        Self::of((0..servers).map(|_| Server { task: None, on_duty: true, faults: 0 }).collect())
    }

    fn of(servers: Vec<Server<J>>) -> Self {
        let (idle, yielding, ends) = Default::default();
        let mut crew = Self { servers: Brief(servers), idle, yielding, ends };
        (0..crew.servers.len()).for_each(|number| crew.list(number));
        crew
    }

    /// The only way to change a server, so that the indices stay true.
    pub(super) fn change<T>(
        &mut self,
        number: usize,
        change: impl FnOnce(&mut Server<J>) -> T,
    ) -> T {
        let server = &mut self.servers[number];
        if let Some(task) = &server.task {
            self.ends.remove(Place { rank: task.end, turn: number as i64 });
            self.yielding.remove(task.place);
        } else {
            self.idle.remove(number);
        }
        let result = change(server);
        self.list(number);
        result
    }

    fn list(&mut self, number: usize) {
        let Server { task, on_duty, faults } = &self.servers[number];
        if let Some(task) = task {
            self.ends.insert(Place { rank: task.end, turn: number as i64 }, number);
        }
        if *on_duty && *faults == 0 {
            match task {
                Some(task) => self.yielding.insert(task.place, number),
                None => self.idle.insert(number, ()),
            };
        }
    }

    pub(super) fn len(&self) -> usize {
        self.servers.len()
    }

    pub(super) fn busy(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn idle(&self) -> usize {
        self.idle.len()
    }

    pub(super) fn first_idle(&self) -> Option<usize> {
        self.idle.first().map(|(number, ())| number)
    }

    /// The place of each job that could be pre-empted and its server, the least urgent first.
    pub(super) fn yielding(&self) -> impl Iterator<Item = (Place, usize)> {
        self.yielding.iter().rev().map(|(place, &number)| (place, number))
    }

    pub(super) fn next_end(&self) -> f64 {
        self.ends.first().map_or(f64::INFINITY, |(end, _)| end.rank)
    }

    pub(super) fn finished(&self, now: f64) -> impl Iterator<Item = &J> {
        let due = self.ends.iter().take_while(move |(end, _)| end.rank <= now);
        due.filter_map(|(_, &number)| Some(&self.servers[number].task.as_ref()?.job))
    }

    pub(super) fn take_finished(&mut self, now: f64) -> Option<J> {
        let (_, &number) = self.ends.first().filter(|(end, _)| end.rank <= now)?;
        Some(self.change(number, |server| server.task.take())?.job)
    }
}

impl<J: fmt::Debug> fmt::Debug for Crew<J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.servers.fmt(f)
    }
}

#[cfg(feature = "serde")]
impl<J: serde::Serialize> serde::Serialize for Crew<J> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.servers.serialize(serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de, J: serde::Deserialize<'de>> serde::Deserialize<'de> for Crew<J> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::of)
    }
}
