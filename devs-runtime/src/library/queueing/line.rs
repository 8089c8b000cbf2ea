use std::fmt;

use super::agenda::Place;
use super::brief;
use super::sorted::Sorted;

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) enum Order {
    Fifo,
    Lifo,
    Priority,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Waiting<J> {
    pub(super) job: J,
    pub(super) since: f64,
}

/// The waiting jobs, in their order of service.
#[derive(Clone)]
pub(super) struct Line<J> {
    pub(super) order: Order,
    pub(super) jobs: Sorted<Place, Waiting<J>>,
    /// That of the latest arrival. It falls under LIFO, and otherwise rises.
    pub(super) turn: i64,
}

impl<J> Line<J> {
    pub(super) fn new(order: Order) -> Self {
        Self { order, jobs: Sorted::default(), turn: 0 }
    }

    /// The place for a job that arrives now.
    #[inline(always)]
    pub(super) fn next_place(&mut self, rank: f64) -> Place {
        self.turn += if self.order == Order::Lifo { -1 } else { 1 };
        Place { rank, turn: self.turn }
    }

    /// Whether a job at `place` is more urgent than one at `other`, rather than merely earlier.
    pub(super) fn outranks(&self, place: Place, other: Place) -> bool {
        if self.order == Order::Lifo { place < other } else { place.rank < other.rank }
    }
}

impl<J: fmt::Debug> fmt::Debug for Line<J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}(", self.order)?;
        brief::list(f, self.jobs.len(), self.jobs.iter().map(|(_, waiting)| waiting))?;
        f.write_str(")")
    }
}

#[cfg(feature = "serde")]
const _: () = {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    /// The first three list jobs without their places, and are only read.
    #[derive(Serialize, Deserialize)]
    enum Stored<J, Jobs> {
        Fifo(Vec<Waiting<J>>),
        Lifo(Vec<Waiting<J>>),
        Priority(Vec<(f64, Waiting<J>)>),
        Placed { order: Order, jobs: Jobs, turn: i64 },
    }

    fn arrive<J>(order: Order, jobs: impl IntoIterator<Item = (f64, Waiting<J>)>) -> Line<J> {
        let mut line = Line::new(order);
        for (rank, waiting) in jobs {
            let place = line.next_place(rank);
            line.jobs.insert(place, waiting);
        }
        line
    }

    impl<J: Serialize> Serialize for Line<J> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            Stored::<J, _>::Placed { order: self.order, jobs: &self.jobs, turn: self.turn }
                .serialize(serializer)
        }
    }

    impl<'de, J: Deserialize<'de>> Deserialize<'de> for Line<J> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let equals = |jobs: Vec<Waiting<J>>| jobs.into_iter().map(|waiting| (0.0, waiting));
            Ok(match Stored::deserialize(deserializer)? {
                Stored::Fifo(jobs) => arrive(Order::Fifo, equals(jobs)),
                Stored::Lifo(jobs) => arrive(Order::Lifo, equals(jobs)),
                Stored::Priority(jobs) => arrive(Order::Priority, jobs),
                Stored::Placed { order, jobs, turn } => Self { order, jobs, turn },
            })
        }
    }
};
