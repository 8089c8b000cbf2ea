//! The phases and ports that a machine names, as plain Rust for the editor.

use proc_macro2::Span;
use quote::quote;
use syn::{Ident, Path, PathArguments, Type};

use super::syntax::{Header, Mention};
use crate::editor::Outline;

pub fn outline(Header { runtime, generics, model, .. }: &Header, mentions: &[Mention]) -> Outline {
    let mut outline = Outline::default();
    let (missing, (parameters, _, bounds)) =
        (Ident::new("__name", Span::call_site()), generics.split_for_impl());
    let (guessed, mut body) = (phase_enum(model), quote!());
    for Mention { port, name } in mentions {
        let name = outline.slot(name.as_ref(), &missing);
        body.extend(match port.map(|side| Ident::new(side.type_name(), Span::call_site())) {
            Some(side) => {
                quote!(let _ = |__ports: &<#model as #runtime::Model>::#side| { &__ports.#name; };)
            }
            None => {
 let guessed = guessed.iter();
 quote!(#(let _ = #guessed::#name;)* let _ = <#model as #runtime::Model>::Phase::#name;)
}
        });
    }
    outline.items = quote!(const _: () = { fn __outline #parameters () #bounds { #body } };);
    outline
}

/// Where the enum of the phases most likely is. The editor lists its variants only after this path.
fn phase_enum(model: &Type) -> Option<Path> {
    let Type::Path(model) = model else { return None };
    let mut path = model.path.clone();
    let last = path.segments.last_mut()?;
    last.ident = quote::format_ident!("{}Phase", last.ident, span = Span::call_site());
    last.arguments = PathArguments::None;
    Some(path)
}
