//! Rules that can never run, because an earlier one always matches first.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::Pat;
use syn::ext::IdentExt;

use crate::errors::Errors;
use crate::machine::source::Source;
use crate::machine::syntax::{Exit, Reaction, Sentences, same};

pub fn rules(sentences: &mut Sentences, errors: &mut Errors) {
    let Sentences { exits, reactions, source, .. } = sentences;
    drop_hidden(exits, hides_exit, |exit| &exit.words, source, errors);
    drop_hidden(reactions, hides_reaction, |reaction| &reaction.words, source, errors);
}

fn drop_hidden<Rule>(
    rules: &mut Vec<Rule>,
    hides: fn(&Rule, &Rule) -> bool,
    words: fn(&Rule) -> &TokenStream,
    source: &Source,
    errors: &mut Errors,
) {
    for rule in std::mem::take(rules) {
        match rules.iter().find(|earlier| hides(earlier, &rule)) {
            Some(earlier) => errors.at(
                words(&rule),
                format!(
                    "this rule never runs, because an earlier one always matches first:\n    {}\n\
                     put the narrower rule first, or remove one",
                    source.of(words(earlier))
                ),
            ),
            None => rules.push(rule),
        }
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
