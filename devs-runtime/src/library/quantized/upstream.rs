//! Where a block's signal comes from. Its values cannot tell: a step of one quantum looks like the
//! edge of a pulse, and a half-updated value like one that is about to be reset.

use std::any::{Any, type_name};
use std::collections::BTreeMap;

use super::sources::{Place, Source, address, model, sources};
use super::{Function, Gain, Integrator, Qss1, Qss2, Sum};
use crate::kernel::run::calm::Level;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Staircase,
    Tangents,
    Linear,
    Formula,
    /// Any other model, or the root's own inputs.
    Foreign,
}

impl Role {
    /// It goes by the type, which is known even of a member that another process holds.
    fn of(name: &str) -> Self {
        let roles = [
            (type_name::<Integrator>(), Self::Staircase),
            (type_name::<Qss1>(), Self::Staircase),
            (type_name::<Qss2>(), Self::Tangents),
            (type_name::<Gain<f64>>(), Self::Linear),
            (type_name::<Sum<f64>>(), Self::Linear),
            (type_name::<Function<f64>>(), Self::Formula),
            #[cfg(feature = "discrete")]
            (type_name::<crate::discrete::Function<f64, f64>>(), Self::Formula),
        ];
        let is_it = |other: &str| other.split('<').next() == name.split('<').next();
        roles.into_iter().find(|(other, _)| is_it(other)).map_or(Self::Foreign, |(_, role)| role)
    }

    /// Whether it has no state, and answers its input with no delay.
    pub(super) fn relays(self) -> bool {
        matches!(self, Self::Linear | Self::Formula)
    }
}

pub(super) struct Node<'m> {
    pub(super) place: Place<'m>,
    pub(super) role: Role,
    /// What feeds the first node, or one that relays, by its position in the cone.
    pub(super) feeds: Vec<usize>,
    pub(super) is_fed_late: bool,
}

impl<'m> Node<'m> {
    pub(super) fn peer<T: Any>(&self) -> Option<&'m T> {
        (model(&self.place)?.peer()? as &dyn Any).downcast_ref()
    }

    pub(super) fn is_fed_on(&self, port: &dyn Fn(&str) -> bool) -> bool {
        !sources(&self.place, port).is_empty()
    }
}

/// A block, and then all that is behind one of its ports, as far back as blocks relay.
pub(super) struct Cone<'m>(pub(super) Vec<Node<'m>>);

impl<'m> Cone<'m> {
    pub(super) fn behind(block: &[Level<'m>], port: &str, passes_delays: bool) -> Self {
        let node = |place, role| Node { place, role, feeds: Vec::new(), is_fed_late: false };
        let (mut nodes, mut known) = (vec![node(block.to_vec(), Role::Foreign)], BTreeMap::new());
        let mut open = vec![(0, port)];
        while let Some((at, port)) = open.pop() {
            for Source { place, is_delayed } in sources(&nodes[at].place, &|name| name == port) {
                if is_delayed && !passes_delays {
                    continue;
                }
                let feed = *known.entry(address(&place)).or_insert_with(|| {
                    let kind = place.last().map(|level| level.slot.kind().type_name);
                    let role = kind.map_or(Role::Foreign, Role::of);
                    open.extend(role.relays().then_some((nodes.len(), "input")));
                    nodes.push(node(place, role));
                    nodes.len() - 1
                });
                nodes[at].feeds.push(feed);
                nodes[at].is_fed_late |= is_delayed;
            }
        }
        Self(nodes)
    }

    /// The models in which the signal starts.
    pub(super) fn origins(&self) -> impl Iterator<Item = &Node<'m>> {
        self.0[1..].iter().filter(|node| !node.role.relays())
    }

    pub(super) fn has_relay(&self) -> bool {
        self.0.iter().any(|node| node.role.relays())
    }

    /// How many others each node feeds.
    pub(super) fn uses(&self) -> Vec<usize> {
        let mut uses = vec![0; self.0.len()];
        self.0.iter().flat_map(|node| &node.feeds).for_each(|&feed| uses[feed] += 1);
        uses
    }

    /// The positions, each after those that feed it. A loop, and all behind it, is left out.
    pub(super) fn downstream(&self) -> Vec<usize> {
        let (mut uses, mut ready, mut order) = (self.uses(), vec![0], Vec::new());
        while let Some(at) = ready.pop() {
            order.push(at);
            for &feed in &self.0[at].feeds {
                uses[feed] -= 1;
                ready.extend((uses[feed] == 0).then_some(feed));
            }
        }
        order.reverse();
        order
    }
}

/// Whether values that change together may reach `block` by way of a model that `is_afar`. An
/// integrator steps at times of its own, so only its own paths can meet.
#[cfg(feature = "mpi")]
pub(crate) fn paths_meet_from_afar(
    block: &[Level<'_>],
    is_afar: &dyn Fn(&[Level<'_>]) -> bool,
) -> bool {
    let cone = Cone::behind(block, "input", false);
    let timed = cone.origins().filter(|node| node.role == Role::Foreign).count();
    let may_meet = timed > 1 || cone.uses().iter().any(|&uses| uses > 1);
    may_meet && cone.has_relay() && cone.0.iter().any(|node| is_afar(&node.place))
}
