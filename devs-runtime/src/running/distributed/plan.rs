use std::fmt::Debug;
use std::ops::Range;

use crate::Settings;

/// How the ranks keep in step in virtual time. Results are the same under each.
///
/// The third protocol, in real time, is [`Distributed::real_time`](super::Distributed::real_time).
/// [`Plan`] has an example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(alias = "Protocol")]
#[non_exhaustive]
pub enum Coordination {
    /// Messages go straight to their ranks, and the next time is found by a reduction.
    #[default]
    Peer,
    /// All messages and times pass through rank 0, the coordinator.
    Standard,
}

/// Which rank owns which component of the root, and how the run is carried out.
///
/// By default each array is cut into equal blocks, one for each rank, and any other component goes
/// to the rank of its position among the root's components, modulo the number of ranks.
///
/// ```
/// use devs_runtime::distributed::{Plan, Coordination};
///
/// let plan = Plan::new()
///     .place("frame", 0)
///     .place_slice("workers", 0..20, 0)
///     .place_slice("workers", 20..100, 1)
///     .coordination(Coordination::Standard);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Plan {
    pub(super) placements: Vec<Placement>,
    pub(super) coordination: Coordination,
    pub(super) settings: Settings,
    pub(super) parameters: Vec<String>,
    pub(super) builds_in_full: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Placement {
    pub(super) component: String,
    /// `None` for all of it.
    pub(super) slice: Option<Range<usize>>,
    pub(super) rank: usize,
}

impl Plan {
    /// The default placement, the peer protocol and the default [`Settings`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Puts a component of the root, or a whole array, on `rank`.
    pub fn place(mut self, component: &str, rank: usize) -> Self {
        self.placements.push(Placement { component: component.into(), slice: None, rank });
        self
    }

    /// Puts some members of an array on `rank`. The slices of an array must cover it exactly, and
    /// a rank has at most one of them.
    pub fn place_slice(mut self, array: &str, members: Range<usize>, rank: usize) -> Self {
        self.placements.push(Placement { component: array.into(), slice: Some(members), rank });
        self
    }

    /// Chooses between the peer protocol and the standard one.
    pub fn coordination(self, coordination: Coordination) -> Self {
        Self { coordination, ..self }
    }

    /// Sets the start time, the resolution and the limit on steps at one instant.
    pub fn settings(self, settings: Settings) -> Self {
        Self { settings, ..self }
    }

    /// Refuses the run unless `parameters` print the same on every rank. Structures are always
    /// compared, but a seed or a service time leaves no mark on those.
    ///
    /// Each call adds to the earlier ones. A `HashMap` does not suit, since it prints in another
    /// order in each process.
    pub fn parameters(mut self, parameters: &impl Debug) -> Self {
        self.parameters.push(format!("{parameters:?}"));
        self
    }

    /// Builds the components of other ranks with all their members, at a cost in memory. That is
    /// for a constructor below the root that reads the members of an array.
    pub fn build_in_full(self) -> Self {
        Self { builds_in_full: true, ..self }
    }

    pub(super) fn placements_of(&self, component: &str) -> impl Iterator<Item = &Placement> {
        self.placements.iter().filter(move |placement| placement.component == component)
    }

    /// The rank of a component that is no array.
    pub(super) fn owner(&self, component: &str, position: usize, ranks: usize) -> usize {
        self.placements_of(component).next().map_or(position % ranks, |placement| placement.rank)
    }

    /// The members of an array that `rank` holds.
    pub(super) fn window(
        &self,
        array: &str,
        len: usize,
        rank: usize,
        ranks: usize,
    ) -> Range<usize> {
        if self.placements_of(array).next().is_none() {
            let cut = |rank: usize| (len as u64 * rank as u64).div_ceil(ranks as u64) as usize;
            return cut(rank)..cut(rank + 1);
        }
        let placement = self.placements_of(array).find(|placement| placement.rank == rank);
        let slice = placement.map_or(0..0, |it| it.slice.clone().unwrap_or(0..len));
        slice.start.min(len)..slice.end.min(len)
    }
}
