//! Rules that can never run, because an earlier one always matches first.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::Pat;
use syn::ext::IdentExt;

use crate::errors::Errors;
use crate::machine::source::Source;
use crate::machine::syntax::{Exit, Reaction, Sentences, same};

pub fn rules(sentences: &mut Sentences, errors: &mut Errors) {
    let Sentences { exits, reactions, source, .. } = sentences;
    drop_hidden(exits, hides_exit, |exit| (exit.position, &exit.words), source, errors);
    drop_hidden(reactions, hides_reaction, |rule| (rule.position, &rule.words), source, errors);
}

/// A rule for several phases is an error only if it is hidden in each.
fn drop_hidden<Rule>(
    rules: &mut Vec<Rule>,
    hides: fn(&Rule, &Rule) -> bool,
    sentence: fn(&Rule) -> (usize, &TokenStream),
    source: &Source,
    errors: &mut Errors,
) {
    let mut written = std::mem::take(rules).into_iter().peekable();
    let mut hiders: Vec<String> = Vec::new();
    while let Some(rule) = written.next() {
        let (position, words) = sentence(&rule);
        let words = words.clone();
        match rules.iter().find(|earlier| hides(earlier, &rule)) {
            Some(earlier) => {
                let earlier = source.of(sentence(earlier).1);
                hiders.extend((!hiders.contains(&earlier)).then_some(earlier));
            }
            None => rules.push(rule),
        }
        if written.peek().is_some_and(|next| sentence(next).0 == position) {
            continue;
        }
        if rules.last().is_none_or(|last| sentence(last).0 != position) {
            let message = format!(
                "this rule never runs, because an earlier one always matches first:\n    {}\n\
                 put the narrower rule first, or remove one",
                hiders.join("\n    ")
            );
            errors.at(words, message);
        }
        hiders.clear();
    }
}

fn hides_exit(earlier: &Exit, later: &Exit) -> bool {
    same(&earlier.phase, &later.phase)
        && earlier.guard.as_ref().is_none_or(|guard| repeats(guard, later.guard.as_ref()))
}

fn hides_reaction(earlier: &Reaction, later: &Reaction) -> bool {
    let pattern = |rule: &Reaction| rule.pattern.as_ref().map(|p| p.tokens.to_string());
    let is_alike = earlier.takes_all == later.takes_all && pattern(earlier) == pattern(later);
    same(&earlier.phase, &later.phase)
        && same(&earlier.port, &later.port)
        && match &earlier.guard {
            Some(guard) => is_alike && repeats(guard, later.guard.as_ref()),
            None => is_alike || earlier.pattern.as_ref().is_none_or(|p| matches_all(&p.tree)),
        }
}

/// Whether `later` must give the answer that `guard` gave. A call may not: it may toss a coin.
fn repeats(guard: &TokenStream, later: Option<&TokenStream>) -> bool {
    let may_call = |token| matches!(token, TokenTree::Group(g) if g.delimiter() != Delimiter::None);
    later.is_some_and(|later| later.to_string() == guard.to_string())
        && !guard.clone().into_iter().any(may_call)
}

/// Whether `pattern` matches every value, whatever the type. The compiler finds the other cases.
fn matches_all(pattern: &Pat) -> bool {
    match pattern {
        Pat::Wild(_) | Pat::Rest(_) => true,
        Pat::Ident(binding) => match &binding.subpat {
            Some((_, inner)) => matches_all(inner),
            // A capital marks a constant or a variant, such as `None`.
            None => !binding.ident.unraw().to_string().starts_with(char::is_uppercase),
        },
        Pat::Paren(inner) => matches_all(&inner.pat),
        Pat::Reference(inner) => matches_all(&inner.pat),
        Pat::Tuple(tuple) => tuple.elems.iter().all(matches_all),
        Pat::Or(choice) => choice.cases.iter().any(matches_all),
        _ => false,
    }
}
