//! The components and ports that a coupled model names, as plain Rust for the editor.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Expr, Ident};

use super::ast::{Coupled, End, Members, Mention, Role, Shape, Statement};
use super::uses::{Form, bound_by, search};
use crate::editor::{Outline, is_being_typed};
use crate::ports::Direction;
use crate::tokens::{replace_self, text};

pub fn add(model: &Coupled, outline: &mut Outline) {
    let Coupled { runtime, name, generics, components, .. } = model;
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let ty = quote!(#name #arguments);
    let (wiring, missing) =
        (model.hidden_field("__wiring"), Ident::new("__port", Span::call_site()));
    let in_code = components_in_code(model).into_iter().map(|name| Mention::Component(Some(name)));
    let in_code: Vec<_> = in_code.collect();
    let mut body = TokenStream::new();
    for mention in model.mentions.iter().chain(&in_code) {
        let (owner, role, name) = match mention {
            Mention::Port { owner, role, name } => (owner, role, name),
            Mention::Component(name) => {
                let name = outline.slot(name.as_ref(), &wiring);
                body.extend(quote!(let _ = &__model.#name;));
                continue;
            }
        };
        let is_own = owner == "self";
        let owner = match components.find(owner) {
            Some(component) => replace_self(&component.model, &ty),
            None if is_own => ty.clone(),
            None => continue,
        };
        if role.is_none() {
            // This slot only completes, so that a name still leads to its declaration alone.
            let name = outline.slot(name.as_ref().filter(|name| is_being_typed(name)), &missing);
            let ports = quote!(<#owner as #runtime::Model>::Output);
            body.extend(quote!(let _ = |__ports: &#ports| { &__ports.__with_inputs().#name; };));
        }
        let either = [Direction::Output, Direction::Input];
        for side in role.map_or(either.to_vec(), |role: Role| vec![role.direction(is_own)]) {
            let side = Ident::new(side.type_name(), Span::call_site());
            let name = outline.slot(name.as_ref(), &missing);
            body.extend(
                quote!(let _ = |__ports: &<#owner as #runtime::Model>::#side| { &__ports.#name; };),
            );
        }
    }
    outline.items.extend(quote! {
        const _: () = { fn __outline #parameters (__model: &#ty) #bounds { #body } };
    });
}

/// The components that the Rust of the `couplings` section reads.
fn components_in_code(model: &Coupled) -> Vec<Ident> {
    let parameters: Vec<_> = model.parameters.iter().flat_map(|it| bound_by(&it.pat)).collect();
    let code = code(&model.couplings);
    let mut found = Vec::new();
    search(&mut syn::parse2(quote!({ #code })).unwrap_or(Expr::Verbatim(code)), |usage| {
        let component = model.components.find(&usage.name)?;
        let is_hidden = parameters.iter().any(|name| text(name) == component.name);
        let is_length = usage.form == Form::Length && component.shape == Shape::Array;
        found.extend((is_length || usage.form == Form::Value && !is_hidden).then_some(usage.name));
        is_length.then(|| Expr::Verbatim(TokenStream::new()))
    });
    found
}

/// The Rust in `block`, with its scopes.
fn code(block: &[Statement]) -> TokenStream {
    let of_end = |end: &End| {
        let index = match end.members() {
            Some(Members::One(index)) => Some(&**index),
            Some(Members::Addressed(address)) => Some(&address.expr),
            _ => None,
        };
        let code = index.into_iter().chain(end.unpack.iter().map(|stage| &stage.function.expr));
        quote!(#((#code);)*)
    };
    let statements = block.iter().map(|statement| match statement {
        Statement::Rust(statement) => statement.to_token_stream(),
        Statement::For { pattern, values, body, .. } => {
            let body = code(body);
            quote!(for #pattern in #values { #body })
        }
        Statement::If { condition, then, otherwise, .. } => {
            let (then, otherwise) = (code(then), code(otherwise));
            quote!(if #condition { #then } else { #otherwise })
        }
        Statement::Coupling(coupling) => {
            let ends = [&coupling.source].into_iter().chain(&coupling.targets).map(of_end);
            let stages = coupling.stages.iter().map(|stage| &stage.function.expr);
            quote!(#(#ends)* #((#stages);)*)
        }
    });
    statements.collect()
}
