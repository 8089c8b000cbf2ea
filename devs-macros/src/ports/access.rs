//! Has rustc check the ports of other models, whose declarations a macro cannot see.
//!
//! Each rule is an item of its own, because only then can its message name the ports.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Ident;

use super::Direction;
use crate::gate;
use crate::runtime::Runtime;
use crate::tokens::{generated_at, text};

/// What rustc says when a type breaks a rule.
pub struct Complaint {
    pub message: String,
    pub label: String,
    pub note: String,
}

impl ToTokens for Complaint {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { message, label, note } = self;
        tokens.extend(quote! {
            #[diagnostic::on_unimplemented(message = #message, label = #label, note = #note)]
        });
    }
}

/// A port that is named where one of `direction` must stand.
pub struct PortUse<'a> {
    /// What errors call the port's model.
    pub owner: String,
    /// The type of that model, if a constant can name it.
    pub model: Option<TokenStream>,
    pub port: &'a Ident,
    pub direction: Direction,
    /// The error if the port has the other direction.
    pub reversed: String,
}

/// The ports that `model` declares in one direction, as a constant.
pub fn declared(runtime: &Runtime, model: &TokenStream, direction: Direction) -> TokenStream {
    let side = Ident::new(direction.type_name(), Span::call_site());
    quote!(<<#model as #runtime::Model>::#side>::__PORTS)
}

/// The rules of one model. As tokens, it is their declarations.
pub struct Rules<'a> {
    runtime: &'a Runtime,
    /// The name of each rule, by its error.
    declared: HashMap<String, String>,
    names: HashSet<String>,
    port_checks: Vec<Ident>,
    items: TokenStream,
}

impl<'a> Rules<'a> {
    pub fn new(runtime: &'a Runtime) -> Self {
        let (declared, names, port_checks, items) = Default::default();
        Self { runtime, declared, names, port_checks, items }
    }

    /// rustc shows the item's name, so that is a `claim` in the modeller's words.
    fn declare(
        &mut self,
        mut claim: String,
        error: &str,
        items: impl FnOnce(Ident) -> TokenStream,
    ) -> &str {
        self.declared.entry(error.to_owned()).or_insert_with(|| {
            if !self.names.insert(claim.clone()) {
                claim = format!("{claim}_{}", self.names.len());
                while !self.names.insert(claim.clone()) {
                    claim.push('_');
                }
            }
            self.items.extend(items(Ident::new(&claim, Span::mixed_site())));
            claim
        })
    }

    /// The types that fail to compile if a port is misnamed.
    pub fn port_checks(&self) -> &[Ident] {
        &self.port_checks
    }

    /// The place `ports.port`, where the variable `ports` refers to the inputs or the outputs of
    /// the port's model. If no constant can name that, a wrong port is an unknown field.
    pub fn port(&mut self, ports: &Ident, usage: &PortUse) -> TokenStream {
        let PortUse { owner, model, port, direction, reversed } = usage;
        let (runtime, private, at) =
            (self.runtime, self.runtime.private(), generated_at(port.span()));
        let Some(model) = model else {
            return quote_spanned!(at=> #ports.__sound()[0].pass(#ports).#port);
        };
        let (name, noun) = (text(port), direction.noun());
        let word: String =
            owner.chars().filter(|it| it.is_ascii_alphabetic() || *it == '_').collect();
        let (claim, mut is_new) = (format!("{word}_{name}_is_an_{noun}"), false);
        let rule = self.declare(claim, reversed, |rule| {
            is_new = true;
            let [wanted, opposite] =
                [*direction, direction.opposite()].map(|side| declared(runtime, model, side));
            let fault = quote! {
                (#private::PortUse {
                    owner: #owner, port: #name, direction: #noun,
                    wanted: #wanted, opposite: #opposite, reversed: #reversed,
                }).fault()
            };
            let check = gate::refuse(runtime, &fault, port.span());
            quote!(type #rule = <[(); { #check 0 }] as #private::Gate<#private::Found>>::Passed;)
        });
        let rule = Ident::new(rule, Span::mixed_site());
        self.port_checks.extend(is_new.then(|| rule.clone()));
        quote_spanned!(at=> #rule::FOUND.pass(#ports).#port)
    }

    /// `&mut bag`, if it takes the type that the expression `sent` names, and else `complaint`,
    /// in which `{Sent}` is that type and `{Self}` is the bag's.
    pub fn matching(
        &mut self,
        claim: String,
        (sent, bag): (&TokenStream, &TokenStream),
        at: Span,
        complaint: &Complaint,
    ) -> TokenStream {
        let (runtime, private) = (self.runtime, self.runtime.private());
        let rule = self.declare(claim, &complaint.message, |rule| {
            quote! {
                // `Taken` keeps rustc from advising a `&` that would make the two types equal.
                #complaint
                trait #rule<Sent, Taken = Self>: ::core::marker::Sized {
                    fn bag(_: #private::Offer<'_, Sent, Self>) -> &mut #runtime::Bag<Sent>;
                }

                impl<__Message> #rule<__Message> for __Message {
                    #[inline(always)]
                    fn bag(__offer: #private::Offer<'_, Self, Self>) -> &mut #runtime::Bag<Self> {
                        __offer.1
                    }
                }
            }
        });
        // Given one type before the other, rustc would infer the second and report a plain mismatch.
        let (rule, offer) = (Ident::new(rule, at), Ident::new("__offer", at));
        let call = quote_spanned!(at=> #rule::<_>::bag(#offer));
        quote_spanned!(generated_at(at)=> { let #offer = (#sent, &mut #bag); #call })
    }
}

impl ToTokens for Rules<'_> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (private, items) = (self.runtime.private(), &self.items);
        tokens.extend(quote!(#[allow(unused_imports)] use #private::Undeclared as _; #items));
    }
}
