//! A plan, checked against the model.

use std::ops::Range;

use super::Plan;
use crate::kernel::parts::slot::Shape;
use crate::kernel::routing::coupling::End;
use crate::kernel::step::coordinator::Coupled;

/// Who holds each component of the root, in the order of declaration.
#[derive(Debug)]
pub(super) struct Layout {
    pub(super) parts: Vec<Part>,
}

#[derive(Debug)]
pub(super) struct Part {
    pub(super) name: String,
    pub(super) shape: Shape,
    /// In rising order, and none empty. A component that is no array counts as member 0.
    pub(super) shares: Vec<Share>,
}

#[derive(Debug)]
pub(super) struct Share {
    pub(super) members: Range<usize>,
    pub(super) rank: usize,
}

/// A member of a component of the root.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
pub(super) struct Address {
    pub(super) part: usize,
    pub(super) index: usize,
}

impl Layout {
    pub(super) fn new(root: &impl Coupled, plan: &Plan, ranks: usize) -> Result<Self, String> {
        let mut fields = Vec::new();
        root.inspect(&mut |name, slot| fields.push((name, slot.shape(), slot.len())));
        for placement in &plan.placements {
            let (name, rank) = (&placement.component, placement.rank);
            if !fields.iter().any(|(field, ..)| field == name) {
                let known: Vec<_> = fields.iter().map(|(field, ..)| format!("`{field}`")).collect();
                let known = known.join(", ");
                return Err(format!("the plan places `{name}`, but the root has only {known}"));
            }
            if rank >= ranks {
                let last = ranks - 1;
                return Err(format!(
                    "the plan puts `{name}` on rank {rank}, but the last is {last}"
                ));
            }
        }
        let part = |(position, (name, shape, len)): (usize, (&str, Shape, usize))| {
            check_placements(plan, name, shape, len)?;
            let window = |rank| match shape {
                Shape::Array => plan.window(name, len, rank, ranks),
                _ if rank == plan.owner(name, position, ranks) => 0..len,
                _ => 0..0,
            };
            let shares = (0..ranks).map(|rank| Share { members: window(rank), rank });
            let mut shares: Vec<_> = shares.filter(|share| !share.members.is_empty()).collect();
            shares.sort_by_key(|share| share.members.start);
            Ok(Part { name: name.into(), shape, shares })
        };
        fields
            .into_iter()
            .enumerate()
            .map(part)
            .collect::<Result<_, _>>()
            .map(|parts| Self { parts })
    }

    pub(super) fn position(&self, name: &str) -> Option<usize> {
        self.parts.iter().position(|part| part.name == name)
    }

    /// `None` for the root's own ports.
    pub(super) fn part_of(&self, end: End<'_>) -> Option<usize> {
        end.component.map(|name| self.position(name).expect("a coupling names a component"))
    }

    /// The member in which a path such as `workers[3].queue` starts.
    pub(super) fn address(&self, path: &str) -> Option<Address> {
        let head = path.split('.').next()?;
        let (name, index) = match head.strip_suffix(']').and_then(|head| head.split_once('[')) {
            Some((name, index)) => (name, Some(index.parse().ok()?)),
            None => (head, None),
        };
        let part = self.position(name)?;
        (index.is_some() == (self.parts[part].shape == Shape::Array))
            .then_some(Address { part, index: index.unwrap_or(0) })
    }

    pub(super) fn owner(&self, address: Address) -> Option<usize> {
        let shares = &self.parts[address.part].shares;
        let position = shares.partition_point(|share| share.members.end <= address.index);
        shares.get(position).map(|share| share.rank)
    }
}

impl Part {
    pub(super) fn window(&self, rank: usize) -> Range<usize> {
        self.shares.iter().find(|share| share.rank == rank).map_or(0..0, |it| it.members.clone())
    }

    /// Those that hold any of `members`.
    pub(super) fn shares_of(&self, members: &Range<usize>) -> &[Share] {
        let rest =
            &self.shares[self.shares.partition_point(|it| it.members.end <= members.start)..];
        &rest[..rest.partition_point(|share| share.members.start < members.end)]
    }

    /// Whether `rank` has only a stand-in for this component, which never takes part in a step.
    pub(super) fn is_stand_in(&self, rank: usize) -> bool {
        self.shape != Shape::Array && self.window(rank).is_empty()
    }
}

fn check_placements(plan: &Plan, name: &str, shape: Shape, len: usize) -> Result<(), String> {
    let placements: Vec<_> = plan.placements_of(name).collect();
    let mut slices: Vec<_> = placements.iter().filter_map(|it| it.slice.clone()).collect();
    if placements.len() > 1 && slices.len() < placements.len() {
        return Err(format!("the plan places `{name}` twice"));
    }
    if slices.is_empty() {
        return Ok(());
    }
    if shape != Shape::Array {
        return Err(format!("the plan slices `{name}`, which is no array"));
    }
    for (position, placement) in placements.iter().enumerate() {
        if placements[..position].iter().any(|earlier| earlier.rank == placement.rank) {
            return Err(format!("the plan gives rank {} two slices of `{name}`", placement.rank));
        }
    }
    slices.sort_by_key(|slice| (slice.start, slice.end));
    let follow =
        |end, slice: &Range<usize>| (slice.start == end && end <= slice.end).then_some(slice.end);
    if slices.iter().try_fold(0, follow) == Some(len) {
        Ok(())
    } else {
        Err(format!("the slices of `{name}` must cover 0..{len} once, but they are {slices:?}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::prelude::*;

    #[atomic]
    struct Idle;

    impl Atomic for Idle {}

    coupled! {
        struct Root {
            components {
                first: Idle = Idle,
                row: [Idle] = (0..10).map(|_| Idle),
                absent: Option<Idle> = None,
                last: Idle = Idle,
            }
        }
    }

    fn owners(plan: &Plan, ranks: usize, paths: &[&str]) -> Vec<Option<usize>> {
        let layout = Layout::new(&Root::new(), plan, ranks).unwrap();
        paths.iter().map(|path| layout.owner(layout.address(path)?)).collect()
    }

    #[test]
    fn the_default_deals_out_components_and_cuts_arrays_into_blocks() {
        let paths = ["first", "last.inner", "row[0]", "row[4]", "row[5].inner[2]", "row[9]"];
        assert_eq!(owners(&Plan::new(), 2, &paths), [0, 1, 0, 0, 1, 1].map(Some));
        let nowhere = ["absent", "row", "row[10]", "row[x]", "first[0]", "other", ""];
        assert_eq!(owners(&Plan::new(), 2, &nowhere), [None; 7]);
    }

    #[test]
    fn a_plan_overrides_the_default() {
        let plan = Plan::new().place("first", 2).place_slice("row", 3..10, 0);
        let plan = plan.place_slice("row", 0..3, 2).place_slice("row", 3..3, 1);
        assert_eq!(owners(&plan, 3, &["first", "row[2]", "row[3]"]), [2, 2, 0].map(Some));
    }

    #[test]
    fn a_bad_plan_is_explained() {
        let half = || Plan::new().place_slice("row", 0..5, 0);
        for (plan, expected) in [
            (Plan::new().place("frist", 0), "places `frist`, but the root has only `first`, `row`"),
            (Plan::new().place("first", 2), "on rank 2, but the last is 1"),
            (half().place("row", 1), "places `row` twice"),
            (Plan::new().place_slice("last", 0..1, 0), "`last`, which is no array"),
            (half().place_slice("row", 5..10, 0), "gives rank 0 two slices"),
            (half(), "must cover 0..10 once, but they are [0..5]"),
            (half().place_slice("row", 4..10, 1), "but they are [0..5, 4..10]"),
            (half().place_slice("row", 5..11, 1), "but they are [0..5, 5..11]"),
        ] {
            let error = Layout::new(&Root::new(), &plan, 2).unwrap_err();
            assert!(error.contains(expected), "{error}");
        }
    }
}
