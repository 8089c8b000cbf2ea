//! Cycles that take no time, which make a model illegitimate.

use syn::Ident;

use super::contains;
use super::timings::literal;
use crate::errors::Errors;
use crate::machine::syntax::{Exit, Hold, Kind, Sentences, same};

pub fn cycles(sentences: &Sentences, errors: &mut Errors) {
    if sentences.may_lack(Kind::Exit) {
        return;
    }
    let mut walked: Vec<&Ident> = Vec::new();
    for start in trapped(sentences) {
        let mut path: Vec<&Exit> = Vec::new();
        let mut phase = start;
        while !contains(&walked, phase)
            && let Some(exit) = sentences.exits_of(phase).last()
        {
            walked.push(phase);
            path.push(exit);
            phase = &exit.target;
        }
        // A walk that runs into an earlier walk ends in a cycle that is already reported.
        if let Some(entry) = path.iter().position(|exit| same(&exit.phase, phase)) {
            report(&path[entry..], sentences, errors);
        }
    }
}

/// The zero-time phases from which no `from` rule, whatever its guard, leads to time passing.
fn trapped(sentences: &Sentences) -> Vec<&Ident> {
    let mut phases: Vec<_> = (sentences.timings.iter())
        .filter(|timing| timing.hold.as_ref().is_some_and(stands_still))
        .map(|timing| &timing.phase)
        .filter(|phase| sentences.exits_of(phase).any(|exit| exit.guard.is_none()))
        .collect();
    while let Some(escapes) = (phases.iter())
        .position(|phase| sentences.exits_of(phase).any(|exit| !contains(&phases, &exit.target)))
    {
        phases.remove(escapes);
    }
    phases
}

/// Whether a phase that is entered again and again lets no time pass.
fn stands_still(hold: &Hold) -> bool {
    literal(&hold.time).is_some_and(|time| hold.is_until || time == 0.0)
}

fn report(cycle: &[&Exit], sentences: &Sentences, errors: &mut Errors) {
    let Some(closing) = cycle.last() else { return };
    let route: String = cycle.iter().map(|exit| format!("{} -> ", exit.phase)).collect();
    let (each, one) = match cycle {
        [_] => ("this phase", "it"),
        _ => ("each of these phases", "one"),
    };
    let mut holds = cycle.iter().filter_map(|exit| sentences.timing_of(&exit.phase)?.hold.as_ref());
    let lasts = match holds.any(|hold| hold.is_until) {
        true => "ends at once or at a fixed time,",
        false => "lasts 0.0",
    };
    errors.at(
        &closing.words,
        format!(
            "this rule closes a cycle that takes no time: {route}{}\n\
             {each} {lasts} and no rule leads out, so the clock would never advance \
             (an illegitimate model)\n\
             give {one} a duration above zero, or add a guarded `from` rule that leaves the cycle",
            closing.target
        ),
    );
}
