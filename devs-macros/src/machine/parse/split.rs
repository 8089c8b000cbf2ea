//! Finds where each sentence ends, even one that is half typed.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::Attribute;
use syn::parse::Parser;

use super::words::{is_group, is_punct, is_word};

/// The tokens of one sentence, not yet read.
pub struct Draft {
    pub attributes: Vec<Attribute>,
    pub tokens: Vec<TokenTree>,
}

pub fn split(body: TokenStream) -> Vec<Draft> {
    let tokens: Vec<_> = body.into_iter().map(unwrap_fragment).collect();
    let mut rest = tokens.as_slice();
    let mut drafts = Vec::new();
    while !rest.is_empty() {
        let mut attributes = Vec::new();
        // An attribute that is malformed or ends the machine is left to be refused as a sentence.
        while let [pound, brackets, after @ ..] = rest
            && !after.is_empty()
            && let Ok(attribute) = Attribute::parse_outer.parse2(quote!(#pound #brackets))
            && !attribute.is_empty()
        {
            attributes.extend(attribute);
            rest = after;
        }
        let (sentence, after) = rest.split_at(length(rest));
        if !is_punct(sentence.first(), ';') {
            drafts.push(Draft { attributes, tokens: sentence.to_vec() });
        }
        rest = after;
    }
    drafts
}

/// Takes a `macro_rules!` fragment of one token, such as a `$block`, out of its invisible group.
fn unwrap_fragment(token: TokenTree) -> TokenTree {
    if let TokenTree::Group(group) = &token
        && group.delimiter() == Delimiter::None
        && let [only] = group.stream().into_iter().collect::<Vec<_>>().as_slice()
    {
        return unwrap_fragment(only.clone());
    }
    token
}

/// The number of tokens in the first sentence.
fn length(tokens: &[TokenTree]) -> usize {
    let is_start = is_word(tokens.first(), "to") || is_word(tokens.first(), "start");
    let ends_before = |at: usize| {
        let (last, rest) = (tokens.get(at - 1), &tokens[at..]);
        let is_prefixed =
            is_start && at <= 2 && !is_word(rest.first(), "when") && is_word(rest.get(1), "in");
        is_punct(last, ';')
            || (is_group(last, Delimiter::Brace) && !continues_expression(rest.first()))
            || (opens_sentence(rest)
                && !is_prefixed
                && !(is_word(last, "go") && is_word(rest.get(1), "end")))
    };
    (1..tokens.len()).find(|&at| ends_before(at)).unwrap_or(tokens.len())
}

/// Whether braces before `token` were part of a guard or a duration, not a rule's block.
fn continues_expression(token: Option<&TokenTree>) -> bool {
    !matches!(token, Some(TokenTree::Ident(_)))
        || ["go", "stay", "output", "else", "as"].iter().any(|word| is_word(token, word))
}

/// Looks at enough words that ports and variables may be called `from`, `after` or `hold`.
fn opens_sentence(tokens: &[TokenTree]) -> bool {
    let any = |at, words: &[&str]| words.iter().any(|word| is_word(tokens.get(at), word));
    let names_phase = matches!(tokens.get(1), Some(TokenTree::Ident(_))) && !any(1, &["if"]);
    (is_punct(tokens.first(), '#') && is_group(tokens.get(1), Delimiter::Bracket))
        || (any(0, &["hold", "passivate", "when"]) && any(1, &["in"]))
        || (any(0, &["to"]) && any(1, &["start"]) && any(2, &["hold", "passivate"]))
        || (any(0, &["after"]) && names_phase && any(2, &["output", "if"]))
        || (any(0, &["to"]) && any(1, &["end"]) && is_group(tokens.get(2), Delimiter::Brace))
        || (any(0, &["show"]) && names_phase && is_punct(tokens.get(2), '='))
        || (any(0, &["on"]) && any(1, &["a"]) && any(2, &["tie"]))
        || (any(0, &["from"]) && names_phase && any(2, &["if", "go", "stay"]))
}
