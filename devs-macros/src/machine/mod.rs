//! `machine!`: an `impl Atomic` written from the sentences of a state machine.

mod check;
mod expand;
mod parse;
mod source;
mod syntax;
#[cfg(test)]
mod testing;

use proc_macro2::TokenStream;
use quote::quote;

use self::source::Source;
use self::syntax::Kind;
use crate::cfg::Conditions;
use crate::errors::Errors;

/// After a mistake, the sound sentences still make an `impl`: uses of the model raise nothing
/// more, and the compiler goes on to check the names and types in those sentences.
pub(crate) fn expand(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let (mut conditions, input) = Conditions::split(input);
    let Some((header, body)) = parse::header(input.clone(), &mut errors) else {
        return quote!(#errors);
    };
    let has_body = body.is_some();
    let body = body.unwrap_or_default();
    let mut drafts = parse::split(body.clone());
    drafts.retain_mut(|draft| conditions.enable(&mut draft.attributes));
    let runtime = &header.runtime;
    if let Some(question) = conditions.ask(|answers| quote!(#runtime::machine! { #answers #input }))
    {
        return question;
    }

    let mut sentences = parse::sentences(&drafts, &mut errors);
    sentences.source = Source::new(&body);
    if !has_body {
        sentences.unread.push(Kind::Unknown);
    }
    check::check(&header, &mut sentences, &mut errors);
    let behaviour = expand::behaviour(&header, &sentences);
    quote!(#errors #behaviour)
}
