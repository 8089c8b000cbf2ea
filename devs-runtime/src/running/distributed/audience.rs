//! Which other ranks need the messages on a port, as far as the undelayed couplings tell.

use super::COORDINATOR;
use super::layout::{Address, Layout};
use crate::kernel::routing::coupling::Members;
use crate::kernel::routing::wiring::Link;
use crate::kernel::step::coordinator::Coupled;

/// The other ranks that one output port of a component of the root leads to.
#[derive(Debug)]
pub(super) struct Audience {
    pub(super) port: &'static str,
    /// They hear every member.
    ranks: Vec<usize>,
    /// Only links that leave this rank are listed, so a ring needs one entry. In rising order.
    listeners: Vec<Listener>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Listener {
    member: u32,
    rank: u32,
}

impl Audience {
    /// For each component, the ports that couplings start from, in the same order on every rank.
    pub(super) fn of_model<M: Coupled>(root: &M, layout: &Layout, here: usize) -> Vec<Vec<Self>> {
        let mut all: Vec<Vec<Self>> = layout.parts.iter().map(|_| Vec::new()).collect();
        for coupling in M::COUPLINGS {
            let table = coupling.table.map(|table| root.wiring().table(table));
            let is_delayed = table.is_some_and(|table| table.delays().next().is_some());
            let Some(part) = layout.part_of(coupling.source).filter(|_| !is_delayed) else {
                continue;
            };
            let (ports, port) = (&mut all[part], coupling.source.port);
            let position = ports.iter().position(|it| it.port == port).unwrap_or_else(|| {
                ports.push(Self { port, ranks: Vec::new(), listeners: Vec::new() });
                ports.len() - 1
            });
            let (audience, held) = (&mut ports[position], layout.parts[part].window(here));
            let target = layout.part_of(coupling.target);
            let mut add = |link: Link| {
                let is_indexed = coupling.source.members == Members::Indexed;
                if is_indexed && !held.contains(&(link.source as usize)) {
                    return;
                }
                let mut tell = |rank: usize| match is_indexed {
                    _ if rank == here => {}
                    true => {
                        audience.listeners.push(Listener { member: link.source, rank: rank as u32 })
                    }
                    false => audience.ranks.push(rank),
                };
                match target {
                    None => tell(COORDINATOR),
                    Some(part) if coupling.target.members == Members::Indexed => {
                        layout.owner(Address { part, index: link.target as usize }).map(tell);
                    }
                    Some(part) => layout.parts[part].shares.iter().for_each(|it| tell(it.rank)),
                }
            };
            match table {
                Some(table) => table.iter().for_each(add),
                None => add(Link { source: 0, target: 0 }),
            }
        }
        all.iter_mut().flatten().for_each(Self::tidy);
        all
    }

    fn tidy(&mut self) {
        self.ranks.sort_unstable();
        self.ranks.dedup();
        self.ranks.shrink_to_fit();
        self.listeners.retain(|listener| !self.ranks.contains(&(listener.rank as usize)));
        self.listeners.sort_unstable();
        self.listeners.dedup();
        self.listeners.shrink_to_fit();
    }

    /// Each rank that hears `member`, once.
    pub(super) fn of_member(&self, member: usize) -> impl Iterator<Item = usize> {
        let start = self.listeners.partition_point(|it| (it.member as usize) < member);
        let own = self.listeners[start..].iter().take_while(move |it| it.member as usize == member);
        self.ranks.iter().copied().chain(own.map(|listener| listener.rank as usize))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::distributed::Plan;
    use crate::prelude::*;

    #[atomic(inputs(input: usize), outputs(next: usize, any: usize, up: usize, unused: usize))]
    struct Node;

    impl Atomic for Node {}

    coupled! {
        struct Ring {
            outputs { up: usize }
            components { nodes: [Node] = (0..9).map(|_| Node) }
            couplings {
                for i in 0..9 { nodes[i].next -> nodes[(i + 1) % 9].input; }
                nodes[4].any -> nodes[|index| *index].input;
                nodes[..].up -> self.up;
                nodes[3].up -> nodes[0].input;
            }
        }
    }

    #[test]
    fn a_rank_hears_only_what_may_be_for_it() {
        let ring = Ring::new();
        let layout = Layout::new(&ring, &Plan::new(), 3).unwrap();
        let [next, any, up] = &Audience::of_model(&ring, &layout, 1)[0][..] else { panic!() };
        let heard = |port: &Audience| [3, 4, 5].map(|it| port.of_member(it).collect::<Vec<_>>());
        assert_eq!(heard(next), [vec![], vec![], vec![2]]);
        assert_eq!(heard(any), [vec![], vec![0, 2], vec![]]);
        assert_eq!(heard(up), [[0], [0], [0]]);
    }
}
