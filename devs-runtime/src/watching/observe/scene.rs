//! What a report takes from a transition, beside its text.

use super::Transition;
use super::sight::{Detail, Picture, Sight};
use crate::kernel::model::quantities::{Guest, Quantities, Quantity};

#[derive(Clone)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Scene {
    #[cfg_attr(feature = "mpi", serde(with = "sent"))]
    pub(crate) quantities: Vec<Quantity>,
    pub(crate) picture: Option<Picture>,
    pub(crate) hosted: Vec<HostedSpace>,
}

/// A cell space within a hosted simulation, with every cell as it is now.
#[derive(Clone)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct HostedSpace {
    /// What follows the path of the host, with its dot.
    pub(crate) within: String,
    pub(crate) size: Vec<usize>,
    pub(crate) cells: Vec<String>,
}

impl Scene {
    pub(crate) fn of(transition: &Transition<'_>) -> Self {
        let Sight { mut shown, picture } =
            transition.shown.look(Detail::for_a_picture(transition.kind));
        let mut hosted = Vec::new();
        take_spaces(&mut shown, "", &mut hosted);
        Self { quantities: shown.into_list(), picture, hosted }
    }

    /// A sight that gives this scene again.
    #[cfg(feature = "mpi")]
    pub(crate) fn into_sight(self, time: f64) -> Sight {
        let guest = |HostedSpace { within, size, cells }| Guest {
            path: within.trim_start_matches('.').into(),
            shown: Quantities { grid: size, ..Quantities::since(time) },
            cells,
        };
        let (list, guests) = (self.quantities, self.hosted.into_iter().map(guest).collect());
        Sight {
            shown: Quantities { list, guests, ..Quantities::since(time) },
            picture: self.picture,
        }
    }
}

fn take_spaces(host: &mut Quantities, outer: &str, spaces: &mut Vec<HostedSpace>) {
    let is_of_use = |it: &&mut Guest| !it.cells.is_empty() || !it.shown.guests.is_empty();
    for guest in host.guests.iter_mut().filter(is_of_use) {
        let within = [outer, if guest.path.is_empty() { "" } else { "." }, &guest.path].concat();
        take_spaces(&mut guest.shown, &within, spaces);
        if !guest.cells.is_empty() {
            let (size, cells) = (guest.shown.grid.clone(), std::mem::take(&mut guest.cells));
            spaces.push(HostedSpace { within, size, cells });
        }
    }
}

/// Quantities on their way to another rank.
#[cfg(feature = "mpi")]
mod sent {
    use serde::{Deserialize, Deserializer, Serializer};

    use crate::kernel::model::quantities::{Piece, Quantity};

    pub(super) fn serialize<S: Serializer>(all: &[Quantity], to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(all.iter().map(|Quantity { name, pieces }| {
            (name, pieces.iter().map(|piece| (piece.from, &piece.terms)).collect::<Vec<_>>())
        }))
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Vec<Quantity>, D::Error> {
        let all = Vec::<(String, Vec<_>)>::deserialize(from)?.into_iter();
        let piece = |(from, terms)| Piece { from, terms };
        Ok(all
            .map(|(name, pieces)| Quantity {
                name,
                pieces: pieces.into_iter().map(piece).collect(),
            })
            .collect())
    }
}
