//! Where a block's signal comes from. Its values cannot tell: a step of one quantum looks like the
//! edge of a pulse, and a half-updated value like one that is about to be reset.

use std::any::{Any, type_name};
use std::collections::BTreeMap;

use super::sources::{Place, Source, address, model, sources};
use super::{Function, Gain, Integrator, Qss1, Qss2, Sampler, Sum, Threshold};
use crate::kernel::run::calm::Level;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Staircase,
    Tangents,
    Linear,
    Formula,
    Threshold,
    Sampler,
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
            (type_name::<Threshold<f64>>(), Self::Threshold),
            (type_name::<Sampler<f64>>(), Self::Sampler),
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

    pub(super) fn integrates(self) -> bool {
        matches!(self, Self::Staircase | Self::Tangents)
    }
}

/// Chooses inputs by their names.
pub(super) type Ports = fn(&str) -> bool;

pub(super) const ANY_PORT: Ports = |_| true;

pub(super) struct Node<'m> {
    pub(super) place: Place<'m>,
    pub(super) role: Role,
    /// What feeds the first node, or one that is followed, by its position in the cone.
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

/// A block, and then all that is behind some of its ports.
pub(super) struct Cone<'m>(pub(super) Vec<Node<'m>>);

impl<'m> Cone<'m> {
    /// Goes as far back as blocks relay.
    pub(super) fn behind(block: &[Level<'m>], ports: Ports, passes_delays: bool) -> Self {
        Self::through(block, ports, passes_delays, |role| role.relays().then_some(ANY_PORT))
    }

    /// Goes back through the inputs that are `followed` in each kind of model.
    pub(super) fn through(
        block: &[Level<'m>],
        ports: Ports,
        passes_delays: bool,
        followed: fn(Role) -> Option<Ports>,
    ) -> Self {
        let node = |place, role| Node { place, role, feeds: Vec::new(), is_fed_late: false };
        let (mut nodes, mut known) = (vec![node(block.to_vec(), Role::Foreign)], BTreeMap::new());
        let mut open = vec![(0, ports)];
        while let Some((at, ports)) = open.pop() {
            for Source { place, is_delayed } in sources(&nodes[at].place, &ports) {
                if is_delayed && !passes_delays {
                    continue;
                }
                let feed = *known.entry(address(&place)).or_insert_with(|| {
                    let kind = place.last().map(|level| level.slot.kind().type_name);
                    let role = kind.map_or(Role::Foreign, Role::of);
                    open.extend(followed(role).map(|ports| (nodes.len(), ports)));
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
    fn uses(&self) -> Vec<usize> {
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
