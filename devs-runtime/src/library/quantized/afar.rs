//! Finds the blocks that need every process to end an instant together.

use std::collections::BTreeSet;

use super::sources::address;
use super::upstream::{Cone, Node};
use crate::kernel::run::calm::Level;

/// The ways from one model to another.
#[derive(Clone, Default)]
struct Ways {
    /// The rank of each block on one of them. Messages that pass the same ranks arrive together.
    ranks: Vec<Option<usize>>,
    differ: bool,
    go_afar: bool,
}

/// Whether one change reaches `block` on ways that take different times, and lead through a block
/// on another rank. Changes that start in different models promise no order in real time.
pub(crate) fn paths_meet_from_afar(
    block: &[Level<'_>],
    rank_of: &dyn Fn(&[Level<'_>]) -> Option<usize>,
) -> bool {
    let cone = Cone::behind(block, |port| port == "input", false);
    // A sampler is at risk only from a change that also triggers it.
    let triggers = Cone::behind(block, |port| port == "trigger", false);
    let causes: BTreeSet<_> = triggers.origins().map(|node| address(&node.place)).collect();
    let matters = |node: &Node<'_>| causes.is_empty() || causes.contains(&address(&node.place));
    let (order, home) = (cone.downstream(), rank_of(block));
    let is_origin = |&at: &usize| at > 0 && !cone.0[at].role.relays() && matters(&cone.0[at]);
    order.iter().copied().filter(is_origin).any(|origin| {
        let mut found: Vec<Option<Ways>> = vec![None; cone.0.len()];
        found[origin] = Some(Ways::default());
        for &at in order.iter().filter(|&&at| at != origin) {
            let node = &cone.0[at];
            let joined =
                node.feeds.iter().filter_map(|&feed| found[feed].clone()).reduce(|a, b| Ways {
                    differ: a.differ || b.differ || a.ranks != b.ranks,
                    go_afar: a.go_afar || b.go_afar,
                    ranks: a.ranks,
                });
            found[at] = joined.map(|mut ways| {
                let rank = rank_of(&node.place);
                ways.ranks.push(rank);
                Ways { go_afar: ways.go_afar || rank != home, ..ways }
            });
        }
        found[0].as_ref().is_some_and(|ways| ways.differ && ways.go_afar)
    })
}
