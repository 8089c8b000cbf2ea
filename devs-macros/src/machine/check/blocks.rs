//! Blocks that try to schedule, as a hand-written model would.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::Ident;

use crate::errors::Errors;
use crate::gate::error_type;
use crate::machine::syntax::Sentences;
use crate::recover::is_punct;

/// The methods of `Context` that set the phase or the deadline.
const SCHEDULING: [&str; 5] = ["hold_in", "hold_until", "passivate", "passivate_in", "resume"];

/// The compiler would refuse these calls too, but with advice that cannot be followed.
pub fn read_only(sentences: &mut Sentences, errors: &mut Errors) {
    let exits = sentences.exits.iter_mut().map(|exit| (exit.position, &mut exit.block));
    let reactions = sentences.reactions.iter_mut().map(|rule| (rule.position, &mut rule.block));
    let mut reported = None;
    for (position, block) in exits.chain(reactions) {
        let error = refuse(block, &SCHEDULING, |method| {
            let mend = match method.to_string().as_str() {
                "resume" => "to keep the phase and the deadline, end a `when` rule in `stay`",
                _ => "choose the next phase with `go to`, and guards; its `hold` sets the deadline",
            };
            format!("`cx` cannot schedule in a machine, so it has no `{method}`\n{mend}")
        });
        let is_new = reported.replace(position) != Some(position);
        error.into_iter().filter(|_| is_new).for_each(|error| errors.push(error));
    }
    for end in &mut sentences.ends {
        let error = refuse(&mut end.block, &[&SCHEDULING[..], &["fail"]].concat(), |method| {
            format!("the run is over when `to end` runs, so `cx` has no `{method}` there")
        });
        error.into_iter().for_each(|error| errors.push(error));
    }
}

fn refuse(
    block: &mut Option<Group>,
    methods: &[&str],
    message: fn(&Ident) -> String,
) -> Option<syn::Error> {
    let method = call_on_cx(block.as_ref()?.stream(), methods)?;
    let error = syn::Error::new(method.span(), message(&method));
    // A stand-in that fails too keeps the compiler from calling the pattern's names unused.
    let failure = error_type(&error);
    *block = Some(Group::new(Delimiter::Brace, quote!(let _: #failure;)));
    Some(error)
}

/// The first of `methods` that `code` calls on `cx`.
pub fn call_on_cx(code: TokenStream, methods: &[&str]) -> Option<Ident> {
    let tokens: Vec<_> = code.into_iter().collect();
    for at in 0..tokens.len() {
        let is_field = at > 0 && is_punct(&tokens[at - 1], '.');
        match &tokens[at..] {
            [TokenTree::Group(inner), ..] => match call_on_cx(inner.stream(), methods) {
                None => {}
                found => return found,
            },
            [TokenTree::Ident(cx), dot, TokenTree::Ident(method), ..]
                if cx == "cx"
                    && !is_field
                    && is_punct(dot, '.')
                    && methods.iter().any(|name| method == name) =>
            {
                return Some(method.clone());
            }
            _ => {}
        }
    }
    None
}
