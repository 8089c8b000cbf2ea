//! Has rustc check the ports of other models, whose declarations a macro cannot see.
//!
//! Each rule is a trait of its own, because only then can its message name the ports.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Ident;

use super::Direction;
use crate::runtime::Runtime;
use crate::tokens::{generated_at, text};

/// What rustc says when a rule is broken.
#[derive(Clone, PartialEq, Eq, Hash)]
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

/// The rules of one model. As tokens, it is their declarations.
pub struct Rules<'a> {
    runtime: &'a Runtime,
    declared: HashMap<Complaint, String>,
    names: HashSet<String>,
    items: TokenStream,
}

impl<'a> Rules<'a> {
    pub fn new(runtime: &'a Runtime) -> Self {
        Self { runtime, declared: HashMap::new(), names: HashSet::new(), items: TokenStream::new() }
    }

    /// rustc shows the trait's name, so that is a `claim` in the modeller's words.
    fn declare(
        &mut self,
        mut claim: String,
        complaint: &Complaint,
        items: impl FnOnce(Ident) -> TokenStream,
    ) -> &str {
        self.declared.entry(complaint.clone()).or_insert_with(|| {
            if !self.names.insert(claim.clone()) {
                claim = format!("{claim}_{}", self.names.len());
                while !self.names.insert(claim.clone()) {
                    claim.push('_');
                }
            }
            let items = items(Ident::new(&claim, Span::mixed_site()));
            self.items.extend(quote!(#complaint #items));
            claim
        })
    }

    /// The place `ports.port`, where the variable `ports` refers to the inputs or the outputs of
    /// `owner`. A port of the other direction gets `complaint`; an unknown one, rustc's suggestions.
    pub fn port(
        &mut self,
        ports: &Ident,
        (owner, port): (&str, &Ident),
        direction: Direction,
        complaint: &Complaint,
    ) -> TokenStream {
        let (runtime, private) = (self.runtime, self.runtime.private());
        let claim = format!("{owner}_{}_is_an_{}", text(port), direction.noun());
        let rule = self.declare(claim, complaint, |rule| {
            let only = Ident::new(&format!("{}Port", direction.type_name()), Span::call_site());
            let allowed = [
                quote!(impl #rule for #private::#only),
                quote!(impl #rule for #private::InputAndOutput),
                quote!(impl<__Message> #rule for #runtime::Bag<__Message>),
            ];
            quote! {
                trait #rule {
                    type Verdict: ::core::default::Default;

                    #[inline(always)]
                    fn verdict(&self) -> Self::Verdict {
                        ::core::default::Default::default()
                    }
                }
                #(#[diagnostic::do_not_recommend] #allowed { type Verdict = #private::Found; })*
            }
        });
        let rule = Ident::new(rule, port.span());
        let entry = Ident::new("__entry", port.span());
        let verdict = quote_spanned!(port.span()=> #rule::verdict(#entry));
        quote_spanned! {generated_at(port.span())=>
            ({ let #entry = &#ports.__directory()[0].#port; #verdict }).pass(#ports).#port
        }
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
        let rule = self.declare(claim, complaint, |rule| {
            quote! {
                // `Taken` keeps rustc from advising a `&` that would make the two types equal.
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
        tokens.extend(quote!(#[allow(unused_imports)] use #private::NoDirectory as _; #items));
    }
}

/// [`Rules::port`] of the model itself, with the rule declared in place.
pub fn access(
    runtime: &Runtime,
    ports: &Ident,
    port: &Ident,
    direction: Direction,
    complaint: &Complaint,
) -> TokenStream {
    let mut rules = Rules::new(runtime);
    let bag = rules.port(ports, ("port", port), direction, complaint);
    let borrow = if direction == Direction::Input { quote!(&) } else { quote!(&mut) };
    quote_spanned!(generated_at(port.span())=> (*{ #rules #borrow #bag }))
}
