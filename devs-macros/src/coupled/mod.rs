//! `coupled!`: parse, check, expand.

mod ast;
mod captures;
mod check;
mod check_components;
mod check_fallible;
mod check_names;
mod expand;
mod expand_checks;
mod expand_delays;
mod expand_impls;
mod expand_kept;
mod expand_new;
mod expand_routes;
mod expand_trays;
mod links;
mod outline;
mod parse;
mod parse_components;
mod parse_couplings;
mod parse_ends;
mod std_macros;
mod uses;

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};

use crate::cfg::Conditions;
use crate::editor::{self, Outline};
use crate::errors::Errors;
use crate::runtime::Runtime;

pub fn expand(tokens: TokenStream) -> TokenStream {
    let (mut conditions, tokens) = Conditions::split(tokens);
    let mut errors = Errors::default();
    let mut runtime = Runtime::default();
    let mut models = Vec::new();
    let read = |input: ParseStream| {
        runtime = Runtime::parse_leading(input)?;
        loop {
            let (model, enabled) = parse::model(&runtime, input, &mut conditions, &mut errors)?;
            models.extend(enabled.then_some(model));
            if input.is_empty() {
                return Ok(());
            }
        }
    };
    let outcome = read.parse2(tokens.clone());
    errors.keep(outcome);

    let private = runtime.private();
    if let Some(question) = conditions.ask(|answers| quote!(#private::coupled!{ #answers #tokens }))
    {
        return question;
    }
    let mut outline = editor::is_asking().then(Outline::default);
    for model in &mut models {
        outline.iter_mut().for_each(|outline| outline::add(model, outline));
        check::check(model, &mut errors);
    }
    let items = models.iter().map(|model| expand::items(model, errors.failure()));
    match outline {
        Some(outline) => outline.before(quote!(#(#items)* #errors), &tokens),
        None => quote!(#errors #(#items)*),
    }
}
