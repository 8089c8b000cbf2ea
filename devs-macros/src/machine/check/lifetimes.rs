//! Each phase has one lifetime, and one of them is the start.

use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::{Expr, Ident, Lit, UnOp};

use super::contains;
use crate::errors::Errors;
use crate::machine::syntax::{Header, Kind, Lifetime, Sentences, same};
use crate::suggest;

pub fn one_each(sentences: &mut Sentences, errors: &mut Errors) {
    let mut kept: Vec<Lifetime> = Vec::new();
    for lifetime in std::mem::take(&mut sentences.lifetimes) {
        let Some(first) = kept.iter_mut().find(|first| same(&first.phase, &lifetime.phase)) else {
            kept.push(lifetime);
            continue;
        };
        let phase = &lifetime.phase;
        let start = if first.start.is_some() { "to start " } else { "" };
        let said = match &first.duration {
            Some(duration) => {
                format!("{start}hold in {phase} for {};", sentences.source.of(duration))
            }
            None => format!("{start}passivate in {phase};"),
        };
        errors
            .at(phase, format!("`{phase}` already has a lifetime, `{said}`\nkeep one of the two"));
        // Either may be the one that was meant, so keep whichever the other sentences fit.
        first.start = first.start.take().or(lifetime.start);
        let is_left = sentences.exits.iter().any(|exit| same(&exit.phase, &first.phase));
        if is_left != first.duration.is_some() {
            first.duration = lifetime.duration;
        }
        // It may as well have been meant for another phase.
        sentences.unread.push(Kind::Lifetime);
    }
    sentences.lifetimes = kept;
}

pub fn one_start(header: &Header, sentences: &Sentences, errors: &mut Errors) {
    let mut starts = sentences.lifetimes.iter().filter(|lifetime| lifetime.start.is_some());
    match (starts.next(), sentences.lifetimes.first()) {
        (Some(Lifetime { phase, .. }), _) => {
            for other in starts {
                let message = format!("the machine already starts in `{phase}`");
                errors.at(&other.start, format!("{message}\nkeep one `to start`"));
            }
        }
        _ if sentences.may_lack(Kind::Lifetime) => {}
        (None, Some(Lifetime { phase, duration, .. })) => {
            let example = match duration {
                Some(_) => format!("hold in {phase} for ..."),
                None => format!("passivate in {phase}"),
            };
            errors.at(
                &header.model,
                format!(
                    "this machine has no start\n\
                     put `to start` before one lifetime, as in `to start {example};`"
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

/// Reports each phase that is used but has no lifetime.
pub fn none_missing(sentences: &mut Sentences, errors: &mut Errors) {
    let mut missing: Vec<&Ident> = Vec::new();
    for phase in mentions(sentences) {
        if sentences.lifetime_of(phase).is_none() && !contains(&missing, phase) {
            missing.push(phase);
        }
    }
    if missing.is_empty() {
        return;
    }
    let known: Vec<_> = sentences.lifetimes.iter().map(|l| l.phase.unraw().to_string()).collect();
    let mut suspects = Vec::new();
    for &phase in &missing {
        let add = format!("`passivate in {phase};` or `hold in {phase} for ...;`");
        let nearest = suggest::nearest(&phase.unraw().to_string(), &known);
        suspects.extend(nearest);
        let mend = match nearest {
            Some(near) => format!("; did you mean `{near}`, which has one?\nif not, add {add}"),
            None if known.is_empty() => format!("\nadd {add}"),
            None => format!(
                "\nif it is a phase of this model, add {add}\nthe machine gives lifetimes to {}",
                suggest::list(&known)
            ),
        };
        if !sentences.may_lack(Kind::Lifetime) {
            errors.at(phase, format!("phase `{phase}` has no lifetime{mend}"));
        }
    }

    // The slip may be in the lifetime instead. If nothing else uses its name, drop it too, or the
    // compiler would report the same slip again.
    let used: Vec<_> = mentions(sentences).map(IdentExt::unraw).collect();
    let missing: Vec<_> = missing.into_iter().cloned().collect();
    let exists = |phase: &Ident| !missing.iter().any(|other| same(other, phase));
    sentences.lifetimes.retain(|lifetime| {
        let phase = lifetime.phase.unraw();
        used.contains(&phase) || !suspects.iter().any(|suspect| phase == suspect)
    });
    sentences.outputs.retain(|output| exists(&output.phase));
    sentences.reactions.retain(|reaction| exists(&reaction.phase));
    let exits = sentences.exits.len();
    sentences.exits.retain(|exit| exists(&exit.phase));
    if sentences.exits.len() < exits {
        sentences.unread.push(Kind::Exit);
    }
    sentences.unread.push(Kind::Lifetime);
}

/// Every use of a phase outside the lifetimes, targets first.
fn mentions(sentences: &Sentences) -> impl Iterator<Item = &Ident> {
    let Sentences { outputs, exits, reactions, .. } = sentences;
    (reactions.iter().filter_map(|reaction| reaction.target.as_ref()))
        .chain(exits.iter().map(|exit| &exit.target))
        .chain(reactions.iter().map(|reaction| &reaction.phase))
        .chain(outputs.iter().map(|output| &output.phase))
        .chain(exits.iter().map(|exit| &exit.phase))
}

pub fn none_negative(sentences: &Sentences, errors: &mut Errors) {
    for Lifetime { phase, duration, .. } in &sentences.lifetimes {
        if duration.as_ref().and_then(literal).is_some_and(|value| value < 0.0) {
            let message = format!("`{phase}` cannot last a negative time; the least is 0.0");
            errors.at(duration, message);
        }
    }
}

/// The value of a duration that is written as a number.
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
