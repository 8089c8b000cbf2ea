//! Blocks that try to schedule, as a hand-written model would.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::Ident;

use crate::errors::Errors;
use crate::gate::error_type;
use crate::machine::syntax::Sentences;
use crate::recover::is_punct;

/// The methods of `Context` that need `&mut self`.
const CHANGES: [&str; 6] = ["hold_in", "hold_until", "passivate", "passivate_in", "resume", "fail"];

/// The compiler would refuse these calls too, but with advice that cannot be followed.
pub fn read_only(sentences: &mut Sentences, errors: &mut Errors) {
    let exits = sentences.exits.iter_mut().map(|exit| &mut exit.block);
    for block in exits.chain(sentences.reactions.iter_mut().map(|reaction| &mut reaction.block)) {
        let Some(method) = block.as_ref().and_then(|block| change(block.stream())) else {
            continue;
        };
        let mend = match method.to_string().as_str() {
            "fail" => "a model that can fail needs a hand-written `impl Atomic`",
            "resume" => "to keep the phase and the deadline, end a `when` rule in `stay`",
            _ => "choose the next phase with `go to`, and guards; its lifetime sets the deadline",
        };
        let message = format!("`cx` is read-only in a machine, so it has no `{method}`\n{mend}");
        let error = syn::Error::new(method.span(), message);
        // A stand-in that fails too keeps the compiler from calling the pattern's names unused.
        let failure = error_type(&error);
        *block = Some(Group::new(Delimiter::Brace, quote!(let _: #failure;)));
        errors.push(error);
    }
}

/// The method of the first `cx.method` that changes the context.
fn change(code: TokenStream) -> Option<Ident> {
    let tokens: Vec<_> = code.into_iter().collect();
    for at in 0..tokens.len() {
        let is_field = at > 0 && is_punct(&tokens[at - 1], '.');
        match &tokens[at..] {
            [TokenTree::Group(inner), ..] => match change(inner.stream()) {
                None => {}
                found => return found,
            },
            [TokenTree::Ident(cx), dot, TokenTree::Ident(method), ..]
                if cx == "cx"
                    && !is_field
                    && is_punct(dot, '.')
                    && CHANGES.iter().any(|name| method == name) =>
            {
                return Some(method.clone());
            }
            _ => {}
        }
    }
    None
}
