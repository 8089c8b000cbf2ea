//! From tokens to sentences. A sentence that cannot be read costs one error and no other sentence.

mod parts;
mod sentence;
mod show;
mod split;
#[cfg(test)]
mod tests;
mod words;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Generics, Ident, Token, Type};

pub use self::split::{Draft, split};
use self::words::Words;
use super::syntax::{Header, Reaction, Sentences, Timing, same};
use crate::errors::Errors;
use crate::runtime::Runtime;

const FORM: &str = "a machine is written `impl Model { sentences }`";

/// Reads the header and hands back what stands in its braces. `None` if no model is named.
pub fn header(input: TokenStream, errors: &mut Errors) -> Option<(Header, Option<TokenStream>)> {
    let mut found = None;
    let read = |input: ParseStream| {
        let header = read_header(input, errors)?;
        let mut rest = input.parse::<TokenStream>()?.into_iter();
        let body = match rest.next() {
            Some(TokenTree::Group(body)) if body.delimiter() == Delimiter::Brace => {
                if let Some(extra) = rest.next() {
                    errors.at(extra, "`machine!` holds one `impl`; give each model its own");
                }
                Some(body.stream())
            }
            _ => {
                errors.at(&header.model, format!("expected `{{` after the model; {FORM}"));
                None
            }
        };
        found = Some((header, body));
        Ok(())
    };
    let result = read.parse2(input);
    errors.keep(result);
    found
}

fn read_header(input: ParseStream, errors: &mut Errors) -> syn::Result<Header> {
    let runtime = Runtime::parse_leading(input)?;
    let attributes = Attribute::parse_outer(input)?;
    let expected = |span: Span, what| syn::Error::new(span, format!("expected {what}; {FORM}"));
    let keyword = input.parse::<Token![impl]>().map_err(|e| expected(e.span(), "`impl`"))?.span;
    let mut generics: Generics = input.parse()?;
    let read_model = || input.parse::<Type>().map_err(|e| expected(e.span(), "the model's type"));
    let mut model = read_model()?;
    if input.parse::<Option<Token![for]>>()?.is_some() {
        errors.at(&model, format!("leave out the trait and `for`: {FORM}"));
        model = read_model()?;
    }
    generics.where_clause = input.parse()?;
    Ok(Header { runtime, attributes, keyword, generics, model })
}

pub fn sentences(drafts: &[Draft], errors: &mut Errors) -> Sentences {
    let mut sentences = Sentences::default();
    for (position, draft) in drafts.iter().enumerate() {
        for attribute in
            draft.attributes.iter().filter(|attribute| !attribute.path().is_ident("doc"))
        {
            errors.at(
                attribute,
                "a sentence takes only `#[cfg(...)]`; put other attributes on the `impl`",
            );
        }
        let mut words = Words::new(&draft.tokens);
        if errors.keep(sentence::read(&mut words, position, &mut sentences)).is_none() {
            sentences.unread.push(sentence::kind(&draft.tokens));
        }
        sentences.mentions.append(&mut words.mentions);
    }
    spell_out_any_phase(&mut sentences);
    sentences
}

/// Replaces each rule for `_` with one for every phase.
fn spell_out_any_phase(sentences: &mut Sentences) {
    let mut phases: Vec<&Ident> = Vec::new();
    for Timing { phase, .. } in &sentences.timings {
        if !phases.iter().any(|earlier| same(earlier, phase)) {
            phases.push(phase);
        }
    }
    for rule in std::mem::take(&mut sentences.reactions) {
        let own = [&rule.phase];
        let phases = if rule.phase == "_" { &phases[..] } else { &own };
        let copies = phases.iter().map(|&phase| Reaction { phase: phase.clone(), ..rule.clone() });
        sentences.reactions.extend(copies);
    }
}
