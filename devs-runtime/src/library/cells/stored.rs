//! The form of a cell space in a checkpoint. Stored checkpoints rely on these fields.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::agenda::Agenda;
use super::lattice::Lattice;
use super::{CellSpace, DelayKind, Neighbourhood, Rule};
use crate::Cause;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored<'a, R, S: Clone, const D: usize> {
    rule: R,
    #[serde(with = "per_axis")]
    size: [usize; D],
    #[serde(with = "per_axis")]
    wrapped: [bool; D],
    offsets: Vec<Offset<D>>,
    delays: DelayKind,
    reported: Option<Vec<Address<D>>>,
    states: Cow<'a, [S]>,
    published: Cow<'a, [S]>,
    pending: Vec<Pending<S, D>>,
}

#[derive(Serialize, Deserialize)]
#[serde(transparent)]
struct Address<const D: usize>(#[serde(with = "per_axis")] [usize; D]);

#[derive(Serialize, Deserialize)]
#[serde(transparent)]
struct Offset<const D: usize>(#[serde(with = "per_axis")] [isize; D]);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Pending<S, const D: usize> {
    time: f64,
    address: Address<D>,
    state: S,
}

impl<R: Rule<D, State: Serialize> + Serialize, const D: usize> Serialize for CellSpace<R, D> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let offsets = self.offsets.as_ref().map_err(ser::Error::custom)?;
        let mut pending = Vec::with_capacity(self.agenda.len());
        self.agenda.each(f64::INFINITY, |time, id, state| {
            let address = Address(self.lattice.address(id));
            pending.push(Pending { time, address, state: state.clone() });
        });
        let stored = Stored {
            rule: &self.rule,
            size: self.lattice.size,
            wrapped: self.lattice.wrapped,
            offsets: offsets.iter().copied().map(Offset).collect(),
            delays: self.agenda.kind,
            reported: self.reported.as_ref().map(|all| all.iter().copied().map(Address).collect()),
            states: Cow::Borrowed(&self.states),
            published: Cow::Borrowed(&self.published),
            pending,
        };
        stored.serialize(serializer)
    }
}

impl<'de, R, const D: usize> Deserialize<'de> for CellSpace<R, D>
where
    R: Rule<D, State: Deserialize<'de>> + Deserialize<'de>,
{
    fn deserialize<S: Deserializer<'de>>(deserializer: S) -> Result<Self, S::Error> {
        restore(Stored::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

/// A restored model skips `init`, so everything is checked here.
fn restore<R: Rule<D>, const D: usize>(
    stored: Stored<'_, R, R::State, D>,
) -> Result<CellSpace<R, D>, Cause> {
    let offsets = stored.offsets.into_iter().map(|offset| offset.0).collect();
    let mut space = CellSpace {
        rule: stored.rule,
        lattice: Lattice { size: stored.size, wrapped: stored.wrapped },
        offsets: Neighbourhood::Listed(offsets).offsets(),
        reported: stored.reported.map(|all| all.into_iter().map(|address| address.0).collect()),
        states: stored.states.into_owned(),
        published: stored.published.into_owned(),
        agenda: Agenda::new(stored.delays),
        scratch: None,
    };
    let count = space.lattice.count()? as usize;
    for (name, len) in [("states", space.states.len()), ("published", space.published.len())] {
        if len != count {
            return Err(format!("the grid has {count} cells, but `{name}` has {len}").into());
        }
    }
    space.check()?;
    for Pending { time, address: Address(address), state } in stored.pending {
        crate::library::parameter::finite("time", time)?;
        let id = space.lattice.id(address).ok_or_else(|| space.off_grid(address))?;
        space.agenda.schedule(id, time, state, false);
    }
    Ok(space)
}

/// serde has no impls for arrays of a generic length.
pub(super) mod per_axis {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    pub fn serialize<T: Serialize, S: Serializer>(
        parts: &[T],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        parts.serialize(serializer)
    }

    pub fn deserialize<'de, T: Deserialize<'de>, S: Deserializer<'de>, const D: usize>(
        deserializer: S,
    ) -> Result<[T; D], S::Error> {
        Vec::deserialize(deserializer)?.try_into().map_err(|parts: Vec<T>| {
            de::Error::invalid_length(parts.len(), &format!("one for each of {D} axes").as_str())
        })
    }
}
