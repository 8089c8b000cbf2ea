//! One sentence says how long each phase lasts, and one of those is the start.

use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::{Expr, Ident, Lit, UnOp};

use super::contains;
use crate::errors::Errors;
use crate::machine::syntax::{Header, Hold, Kind, Sentences, Timing, same};
use crate::suggest;

pub fn one_each(sentences: &mut Sentences, errors: &mut Errors) {
    let mut kept: Vec<Timing> = Vec::new();
    for timing in std::mem::take(&mut sentences.timings) {
        let Some(first) = kept.iter_mut().find(|first| same(&first.phase, &timing.phase)) else {
            kept.push(timing);
            continue;
        };
        let phase = &timing.phase;
        let start = if first.start.is_some() { "to start " } else { "" };
        let said = match &first.hold {
            Some(hold) => {
                format!(
                    "{start}hold in {phase} {} {};",
                    hold.keyword(),
                    sentences.source.of(&hold.time)
                )
            }
            None => format!("{start}passivate in {phase};"),
        };
        errors.at(
            phase,
            format!("`{said}` already says how long `{phase}` lasts\nkeep one of the two"),
        );
        // Either may be the one that was meant, so keep whichever the other sentences fit.
        first.start = first.start.take().or(timing.start);
        let is_left = sentences.exits.iter().any(|exit| same(&exit.phase, &first.phase));
        if is_left != first.hold.is_some() {
            first.hold = timing.hold;
        }
        // It may as well have been meant for another phase.
        sentences.unread.push(Kind::Timing);
    }
    sentences.timings = kept;
}

pub fn one_start(header: &Header, sentences: &Sentences, errors: &mut Errors) {
    let mut starts = sentences.timings.iter().filter(|timing| timing.start.is_some());
    match (starts.next(), sentences.timings.first()) {
        (Some(Timing { phase, .. }), _) => {
            for other in starts {
                let message = format!("the machine already starts in `{phase}`");
                errors.at(&other.start, format!("{message}\nkeep one `to start`"));
            }
        }
        _ if sentences.may_lack(Kind::Timing) => {}
        (None, Some(Timing { phase, hold, .. })) => {
            let example = match hold {
                Some(hold) => format!("hold in {phase} {} ...", hold.keyword()),
                None => format!("passivate in {phase}"),
            };
            errors.at(
                &header.model,
                format!(
                    "this machine has no start\n\
                     put `to start` before one `hold` or `passivate`, as in `to start {example};`"
                ),
            );
        }
        (None, None) => errors.at(
            &header.model,
            "this machine has no start\n\
             add `to start passivate in Phase;` or `to start hold in Phase for duration;`",
        ),
    }
}

/// Reports each phase that is used but has no timing.
pub fn none_missing(sentences: &mut Sentences, errors: &mut Errors) {
    let mut missing: Vec<&Ident> = Vec::new();
    for phase in mentions(sentences) {
        if sentences.timing_of(phase).is_none() && !contains(&missing, phase) {
            missing.push(phase);
        }
    }
    if missing.is_empty() {
        return;
    }
    let known: Vec<_> = sentences.timings.iter().map(|l| l.phase.unraw().to_string()).collect();
    let mut suspects = Vec::new();
    for &phase in &missing {
        let add = format!("`passivate in {phase};` or `hold in {phase} for ...;`");
        let nearest = suggest::nearest(&phase.unraw().to_string(), &known);
        suspects.extend(nearest);
        let mend = match nearest {
            Some(near) => format!("; did you mean `{near}`?\nif not, add {add}"),
            None if known.is_empty() => format!("\nadd {add}"),
            None => format!(
                "\nif it is a phase of this model, add {add}\nso far the machine has {}",
                suggest::list(&known)
            ),
        };
        if !sentences.may_lack(Kind::Timing) {
            errors.at(phase, format!("no sentence says how long `{phase}` lasts{mend}"));
        }
    }

    // The slip may be in the timing instead. If nothing else uses its name, drop it too, or the
    // compiler would report the same slip again.
    let used: Vec<_> = mentions(sentences).map(IdentExt::unraw).collect();
    let missing: Vec<_> = missing.into_iter().cloned().collect();
    let exists = |phase: &Ident| !missing.iter().any(|other| same(other, phase));
    sentences.timings.retain(|timing| {
        let phase = timing.phase.unraw();
        used.contains(&phase) || !suspects.iter().any(|suspect| phase == suspect)
    });
    sentences.outputs.retain(|output| exists(&output.phase));
    sentences.reactions.retain(|reaction| exists(&reaction.phase));
    let exits = sentences.exits.len();
    sentences.exits.retain(|exit| exists(&exit.phase));
    if sentences.exits.len() < exits {
        sentences.unread.push(Kind::Exit);
    }
    sentences.unread.push(Kind::Timing);
}

/// Every use of a phase outside the timings, targets first.
fn mentions(sentences: &Sentences) -> impl Iterator<Item = &Ident> {
    let Sentences { outputs, exits, reactions, .. } = sentences;
    (reactions.iter().filter_map(|reaction| reaction.target.as_ref()))
        .chain(exits.iter().map(|exit| &exit.target))
        .chain(reactions.iter().map(|reaction| &reaction.phase))
        .chain(outputs.iter().map(|output| &output.phase))
        .chain(exits.iter().map(|exit| &exit.phase))
}

pub fn none_negative(sentences: &Sentences, errors: &mut Errors) {
    for Timing { phase, hold, .. } in &sentences.timings {
        if let Some(Hold { is_until: false, time: duration }) = hold
            && literal(duration).is_some_and(|value| value < 0.0)
        {
            let message = format!("`{phase}` cannot last a negative time; the least is 0.0");
            errors.at(duration, message);
        }
    }
}

/// The value of a time that is written as a number.
pub fn literal(duration: &TokenStream) -> Option<f64> {
    fn value(expression: &Expr) -> Option<f64> {
        match expression {
            Expr::Paren(inner) => value(&inner.expr),
            Expr::Group(inner) => value(&inner.expr),
            Expr::Unary(inner) if matches!(inner.op, UnOp::Neg(_)) => Some(-value(&inner.expr)?),
            Expr::Lit(inner) => match &inner.lit {
                Lit::Float(number) => number.base10_parse().ok(),
                Lit::Int(number) => number.base10_parse().ok(),
                _ => None,
            },
            _ => None,
        }
    }
    value(&syn::parse2(duration.clone()).ok()?)
}
