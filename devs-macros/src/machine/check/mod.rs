//! What can be known of a machine from its graph.
//!
//! A check keeps quiet when an earlier mistake may be the true cause, and takes out the sentences
//! that it refuses, so that what is left can still be expanded and checked by the compiler.

mod blocks;
mod hidden;
#[cfg(test)]
mod tests;
mod timings;
mod zero_time;

use syn::Ident;

pub use self::blocks::call_on_cx;
use super::syntax::{Header, Kind, Sentences, Shown, same};
use crate::errors::Errors;

pub fn check(header: &Header, sentences: &mut Sentences, errors: &mut Errors) {
    timings::one_each(sentences, errors);
    timings::one_start(header, sentences, errors);
    timings::none_missing(sentences, errors);
    timings::none_negative(sentences, errors);
    ways_out(sentences, errors);
    reachable(sentences, errors);
    passive_phases(sentences, errors);
    hidden::rules(sentences, errors);
    zero_time::cycles(sentences, errors);
    blocks::read_only(sentences, errors);
    said_once(sentences, errors);
}

fn said_once(sentences: &mut Sentences, errors: &mut Errors) {
    for end in sentences.ends.split_off(sentences.ends.len().min(1)) {
        errors.at(end.words, "the machine already has a `to end`; merge the two blocks");
    }
    for (position, Shown { name, .. }) in sentences.shown.iter().enumerate() {
        if sentences.shown[..position].iter().any(|earlier| same(&earlier.name, name)) {
            errors.at(name, format!("the machine already shows `{name}`; rename or remove one"));
        }
    }
    for tie in sentences.ties.iter().skip(1) {
        errors.at(tie, "the machine already says this; remove one");
    }
}

fn ways_out(sentences: &Sentences, errors: &mut Errors) {
    if sentences.may_lack(Kind::Exit) {
        return;
    }
    for timing in sentences.timings.iter().filter(|timing| timing.hold.is_some()) {
        let phase = &timing.phase;
        if sentences.exits_of(phase).any(|exit| exit.guard.is_none()) {
            continue;
        }
        match sentences.exits_of(phase).last() {
            Some(last) => errors.at(
                &last.words,
                format!(
                    "`{phase}` has nowhere to go when its time is up and every guard fails\n\
                     add `from {phase} go to ...;` with no guard after this rule"
                ),
            ),
            None => errors.at(
                phase,
                format!(
                    "`{phase}` has nowhere to go when its time is up\n\
                     add `from {phase} go to ...;`, or make it wait with `passivate in {phase};`"
                ),
            ),
        }
    }
}

fn reachable(sentences: &Sentences, errors: &mut Errors) {
    if [Kind::Timing, Kind::Exit, Kind::Reaction].into_iter().any(|k| sentences.may_lack(k)) {
        return;
    }
    let exits = sentences.exits.iter().map(|exit| (&exit.phase, &exit.target));
    let reactions = sentences.reactions.iter().filter_map(|r| Some((&r.phase, r.target.as_ref()?)));
    let edges: Vec<_> = exits.chain(reactions).collect();
    let starts = sentences.timings.iter().filter(|timing| timing.start.is_some());
    let starts: Vec<_> = starts.map(|timing| &timing.phase).collect();
    let reached = closure(&starts, &edges);
    let Some(start) = starts.first() else { return };
    // The missing way out of a timed phase, which has its own error, may lead anywhere.
    let is_stuck = |phase: &&Ident| {
        sentences.timing_of(phase).is_some_and(|timing| timing.hold.is_some())
            && sentences.exits_of(phase).all(|exit| exit.guard.is_some())
    };
    if reached.iter().any(is_stuck) {
        return;
    }

    let mut lost: Vec<_> = sentences.timings.iter().map(|timing| &timing.phase).collect();
    lost.retain(|phase| !contains(&reached, phase));
    // One missing rule cuts off all that lies behind it, so report only the heads of such parts.
    while let Some(head) =
        lost.iter().rev().copied().max_by_key(|&phase| closure(&[phase], &edges).len())
    {
        errors.at(
            head,
            format!(
                "`{head}` is never reached from the start, `{start}`\n\
                 add a rule that ends in `go to {head}`, or remove the phase"
            ),
        );
        let behind = closure(&[head], &edges);
        lost.retain(|phase| !contains(&behind, phase));
    }
}

fn passive_phases(sentences: &mut Sentences, errors: &mut Errors) {
    let passive = sentences.timings.iter().filter(|timing| timing.hold.is_none());
    for phase in passive.map(|timing| &timing.phase) {
        let outputs = sentences.outputs.extract_if(.., |output| same(&output.phase, phase));
        let outputs: Vec<_> = outputs.collect();
        let exits: Vec<_> = sentences.exits.extract_if(.., |e| same(&e.phase, phase)).collect();
        let timed = format!("time it with `hold in {phase} for ...;`");
        let (place, effect, mend) = match (outputs.first(), exits.first()) {
            (Some(output), _) => {
                (&output.phase, "output is never sent", "send from a phase held for 0.0".into())
            }
            (None, Some(exit)) => (
                &exit.phase,
                "rule never runs",
                format!("leave it on input with `when in {phase} and receive ...`"),
            ),
            (None, None) => continue,
        };
        let cause = format!("`{phase}` is passive, so its time is never up and this {effect}");
        errors.at(place, format!("{cause}\n{timed}, or {mend}"));
    }
}

/// All phases that `edges` lead to from `starts`, those included.
fn closure<'a>(starts: &[&'a Ident], edges: &[(&'a Ident, &'a Ident)]) -> Vec<&'a Ident> {
    let mut reached = starts.to_vec();
    let mut next = 0;
    while let Some(&phase) = reached.get(next) {
        for &(from, to) in edges {
            if same(from, phase) && !contains(&reached, to) {
                reached.push(to);
            }
        }
        next += 1;
    }
    reached
}

fn contains(phases: &[&Ident], phase: &Ident) -> bool {
    phases.iter().any(|other| same(other, phase))
}
