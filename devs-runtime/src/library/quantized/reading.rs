//! Which value a sampler takes when its input has changed after a trigger, at the same instant.
//!
//! The change may complete a half-updated value, and then the last is right. Or the trigger has
//! reset what it samples, and then the one at the trigger is.

use std::collections::BTreeSet;

use super::signal::LastReset;
use super::sources::{Address, address, model};
use super::staircase::Staircase;
use super::upstream::{ANY_PORT, Cone, Node, Ports, Role};
use crate::kernel::run::calm::Level;

#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Choice {
    pub(super) takes_last: bool,
    /// The couplings alone decide it, so they need not be read again.
    pub(super) is_final: bool,
}

/// For the `sampler` that was triggered `now`. The value that it had then `is_fleeting` if it had
/// come at that same instant.
pub(super) fn choose(sampler: &[Level<'_>], now: f64, is_fleeting: bool) -> Choice {
    let signal = Cone::behind(sampler, |port| port == "input", true);
    let senders = addresses(Cone::behind(sampler, |port| port == "trigger", true).origins());
    // What sends the trigger is no effect of it, and nor is this block's own output.
    let can_react = |node: &&Node<'_>| {
        let at = address(&node.place);
        let is_other = !node.role.integrates() && !senders.contains(&at) && at != address(sampler);
        is_other && (node.place.is_empty() || node.is_fed_on(&ANY_PORT))
    };
    let others: Vec<_> = signal.origins().filter(can_react).collect();
    let resets: Vec<LastReset> = signal
        .origins()
        .filter(|node| node.role.integrates() && node.is_fed_on(&|port| port == "reset"))
        .map(|node| {
            let of_stairs = node.peer::<Staircase>().map(|stairs| stairs.last_reset);
            of_stairs.or(node.peer().copied()).unwrap_or_default()
        })
        .collect();
    let may_be_half_updated =
        signal.has_relay() || (is_fleeting && others.len() == signal.origins().count());
    let mut moved =
        others.iter().filter(|it| model(&it.place).is_none_or(|it| it.last_time() == now));
    let takes_last = may_be_half_updated
        && !resets.iter().any(|reset| reset.may_be(now))
        && moved.all(|node| only_passes_on(node, &signal, is_fleeting));
    Choice { takes_last, is_final: others.is_empty() && resets.is_empty() }
}

/// Whether a model that cannot be seen into has passed a change on, rather than been reset. Nothing
/// proves either, so it takes two signs.
fn only_passes_on(node: &Node<'_>, signal: &Cone<'_>, is_fleeting: bool) -> bool {
    let Some(level) = node.place.last() else { return false };
    let trigger = causes(&signal.0[0].place, |port| port == "trigger");
    let (of_trigger, mut own) =
        (addresses(&trigger.0[1..]), addresses(&causes(&node.place, ANY_PORT).0));
    let is_unrelated = own.is_disjoint(&of_trigger);
    // A threshold acts when all has settled, so the value that its trigger meets is whole.
    if !is_unrelated && trigger.origins().any(|it| it.role == Role::Threshold) {
        return false;
    }
    own.remove(&address(&node.place));
    let is_bypassed = !own.is_disjoint(&addresses(signal.origins()));
    let has_one_input = level.slot.kind().inputs.len() == 1;
    [is_unrelated, is_bypassed, has_one_input, is_fleeting].into_iter().filter(|&it| it).count()
        >= 2
}

/// All that can set off a message to these `ports` within an instant.
fn causes<'m>(place: &[Level<'m>], ports: Ports) -> Cone<'m> {
    Cone::through(place, ports, true, |role| match role {
        Role::Staircase | Role::Tangents => Some(|port| port == "reset"),
        Role::Sampler => Some(|port| port == "trigger"),
        _ => Some(ANY_PORT),
    })
}

fn addresses<'n, 'm: 'n>(nodes: impl IntoIterator<Item = &'n Node<'m>>) -> BTreeSet<Address<'m>> {
    nodes.into_iter().map(|node| address(&node.place)).collect()
}
