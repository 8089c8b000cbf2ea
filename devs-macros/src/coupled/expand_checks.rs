//! Writes the constants that check `unused` and `#[complete]` against the ports of the components.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Ident;

use super::ast::{Component, Role, Shape};
use super::expand::Expansion;
use crate::gate;
use crate::ports::{Direction, declared};
use crate::tokens::{mentions_generics, replace_self, text};

/// The checks of one model.
#[derive(Default)]
pub struct Checks {
    pub items: TokenStream,
    /// The statement by which `new` sets off those that depend on a generic parameter.
    pub trigger: Option<TokenStream>,
}

impl Expansion<'_> {
    /// The type whose ports `owner` has, unless they are the model's own.
    fn port_owner(&self, owner: Option<&Component>) -> Option<TokenStream> {
        let ty = match owner {
            Some(component) => self.type_of(component),
            None => {
                let (runtime, lender) =
                    (&self.model.runtime, self.model.interface.borrowed.as_ref()?);
                match mentions_generics(lender, &self.model.generics) {
                    true => quote!(#lender),
                    false => gate::model(runtime, lender),
                }
            }
        };
        Some(replace_self(ty, &self.owner.ty()))
    }

    /// As [`port_owner`](Self::port_owner), if a plain constant can name it.
    pub fn concrete_port_owner(&self, owner: Option<&Component>) -> Option<TokenStream> {
        self.port_owner(owner).filter(|ty| !mentions_generics(ty, &self.model.generics))
    }

    fn is_generic(&self, owner: Option<&Component>) -> bool {
        self.port_owner(owner).is_some_and(|ty| mentions_generics(ty, &self.model.generics))
    }

    fn usage(&self, owner: Option<&Component>) -> TokenStream {
        let (private, name) = (&self.private, owner.map_or("self", |component| &component.name));
        let [inputs, outputs] =
            [Direction::Input, Direction::Output].map(|side| match self.port_owner(owner) {
                Some(ty) => declared(&self.model.runtime, &ty, side),
                None => self.model.interface.list(side).declared(private),
            });
        let [coupled_inputs, coupled_outputs] = [Direction::Input, Direction::Output].map(|side| {
            let are_sources = Role::Source.direction(owner.is_none()) == side;
            let ends = (self.links.iter())
                .map(move |link| if are_sources { &link.coupling.source } else { link.target });
            ends.filter(|end| text(&end.owner) == name).map(|end| text(&end.port))
        });
        let unused = self.model.unused.iter().filter(|end| text(&end.owner) == name);
        let unused = unused.map(|end| text(&end.port));
        quote! {
            #private::Usage {
                owner: #name, inputs: #inputs, outputs: #outputs,
                coupled_inputs: &[#(#coupled_inputs),*], coupled_outputs: &[#(#coupled_outputs),*],
                unused: &[#(#unused),*],
            }
        }
    }

    /// The checks run in turn, after `port_checks`: a misspelt port is not reported as forgotten.
    pub fn checks(&self, port_checks: &[Ident]) -> Checks {
        let (runtime, private, model) = (&self.model.runtime, &self.private, self.model);
        let (mut early, mut late) = (TokenStream::new(), TokenStream::new());
        let mut add = |is_generic, fault, at| {
            let checks = if is_generic { &mut late } else { &mut early };
            checks.extend(gate::refuse(runtime, &fault, at));
        };
        // A coupling that was refused would count as forgotten.
        if self.owner.failure.is_some()
            || self.components().iter().any(|it| it.shape == Shape::Unknown)
        {
            return Checks::default();
        }
        for end in &model.unused {
            let (owner, port) = (model.components.find(&end.owner), text(&end.port));
            let usage = self.usage(owner);
            add(self.is_generic(owner), quote!((#usage).fault_of_unused(#port)), end.port.span());
        }
        if model.is_complete {
            let owners = || [None].into_iter().chain(self.components().iter().map(Some));
            let (name, usages) = (text(&model.name), owners().map(|owner| self.usage(owner)));
            let fault = quote!(#private::Usage::forgotten(#name, &[#(#usages),*]));
            add(owners().any(|owner| self.is_generic(owner)), fault, model.name.span());
        }
        if early.is_empty() && late.is_empty() {
            return Checks::default();
        }
        let name = Ident::new("every_port_is_accounted_for", Span::mixed_site());
        let sound = quote!(#(let _: #port_checks;)*);
        let mut items = quote!(const #name: () = { #sound #early };);
        let trigger = (!late.is_empty()).then(|| quote!(let () = Self::__PORTS_ACCOUNTED_FOR;));
        if trigger.is_some() {
            let (ty, (parameters, _, bounds)) = (self.owner.ty(), model.generics.split_for_impl());
            items.extend(quote! {
                impl #parameters #ty #bounds {
                    const __PORTS_ACCOUNTED_FOR: () = { #sound #late };
                }
            });
        }
        Checks { items, trigger }
    }
}
