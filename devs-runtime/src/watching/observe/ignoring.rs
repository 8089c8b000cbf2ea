//! Tells from a machine's rules that it will not ignore its input.
//!
//! A rule may set a moving quantity back to the very numbers that it last had. Nothing in the state
//! then shows that anything happened.

use super::facet::DebugPorts;
use super::pass::Reader;
use crate::kernel::model::graph::GraphRule;
use crate::{Atomic, Component, Phase, VisitPorts};

pub(super) fn is_sure_to_act<M: Atomic<Input: DebugPorts>>(member: &Component<M>) -> bool {
    let Some(graph) = M::GRAPH else { return false };
    let (phase, mut acts) = (member.phase.name(), false);
    member.input.visit(&mut Reader(&mut |port, _, _| {
        let rules = graph.rules.iter().filter(|rule| rule.from == phase && rule.port == Some(port));
        acts |= always_acts(rules);
    }));
    acts
}

/// Whether every message meets one of these `rules`, and that does more than `stay`.
fn always_acts<'r>(rules: impl Iterator<Item = &'r GraphRule>) -> bool {
    let mut acting = rules.take_while(|rule| rule.has_block || rule.to.is_some());
    acting.any(|rule| rule.guard.is_none() && rule.pattern.is_none_or(only_binds))
}

/// Whether a pattern has nothing but names, alone or in tuples.
fn only_binds(pattern: &str) -> bool {
    let is_name = |word: &str| {
        word.starts_with(|first: char| first.is_lowercase() || first == '_')
            && word.chars().all(|it| it.is_alphanumeric() || it == '_')
            && !matches!(word, "true" | "false")
    };
    pattern.split(['(', ')', ',', '&', ' ']).all(|word| matches!(word, "" | "..") || is_name(word))
}

#[test]
fn only_names_match_every_message() {
    assert!(["level", "_", "&(size, ..)", "()"].into_iter().all(only_binds));
    assert!(
        !["0", "true", "None", "Some(x)", "[one]", "\"a\"", "n @ 1.."].into_iter().any(only_binds)
    );
}
