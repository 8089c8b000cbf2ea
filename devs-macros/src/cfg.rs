//! Settles `#[cfg]` before anything is checked or expanded.
//!
//! A macro cannot evaluate a predicate, so it invokes itself twice, under the predicate and under
//! its negation, and hands the answer on. Later stages see only what is switched on.

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, LitBool, Meta, Token, bracketed};

use crate::recover::is_punct;

const FLAGS: [&str; 2] = ["complete", "optional"];

/// The predicate and the attributes of a `#[cfg_attr]`.
fn conditional(attr: &Attribute) -> Option<(TokenStream, Punctuated<Meta, Token![,]>)> {
    let list = attr.meta.require_list().ok().filter(|list| list.path.is_ident("cfg_attr"))?;
    let mut tokens = list.tokens.clone().into_iter();
    let predicate = tokens.by_ref().take_while(|token| !is_punct(token, ',')).collect();
    Some((predicate, Punctuated::parse_terminated.parse2(tokens.collect()).ok()?))
}

/// The predicates of one macro call, and the answers known so far.
#[derive(Default)]
pub struct Conditions {
    /// Distinct predicates, in the order of first use.
    predicates: Vec<TokenStream>,
    answers: Vec<bool>,
}

impl Conditions {
    /// Splits off the `@[true false]` that a repeated invocation starts with.
    pub fn split(tokens: TokenStream) -> (Self, TokenStream) {
        let both = |input: ParseStream| Ok((Self::parse_leading(input)?, input.parse()?));
        both.parse2(tokens.clone()).unwrap_or_else(|_| (Self::default(), tokens))
    }

    fn parse_leading(input: ParseStream) -> syn::Result<Self> {
        let mut conditions = Self::default();
        if input.peek(Token![@]) && input.peek2(syn::token::Bracket) {
            input.parse::<Token![@]>()?;
            let answers;
            bracketed!(answers in input);
            while !answers.is_empty() {
                conditions.answers.push(answers.parse::<LitBool>()?.value);
            }
        }
        Ok(conditions)
    }

    /// Removes each `#[cfg]` from `attrs`, and tells whether they all hold.
    pub fn enable(&mut self, attrs: &mut Vec<Attribute>) -> bool {
        self.settle_flags(attrs);
        let mut enabled = true;
        attrs.retain(|attr| match &attr.meta {
            Meta::List(list) if list.path.is_ident("cfg") => {
                enabled &= self.holds(&list.tokens);
                false
            }
            _ => true,
        });
        enabled
    }

    /// Replaces each `#[cfg_attr]` that holds a flag of ours, which rustc would not know.
    fn settle_flags(&mut self, attrs: &mut Vec<Attribute>) {
        let is_flag = |meta: &Meta| FLAGS.iter().any(|flag| meta.path().is_ident(flag));
        for attr in std::mem::take(attrs) {
            match conditional(&attr).filter(|(_, metas)| metas.iter().any(is_flag)) {
                Some((predicate, metas)) if self.holds(&predicate) => {
                    attrs.extend(metas.into_iter().map(|meta| Attribute { meta, ..attr.clone() }));
                }
                Some(_) => {}
                None => attrs.push(attr),
            }
        }
    }

    /// An open predicate counts as true: that parse is thrown away.
    fn holds(&mut self, predicate: &TokenStream) -> bool {
        let text = predicate.to_string();
        let known = self.predicates.iter().position(|known| known.to_string() == text);
        let position = known.unwrap_or_else(|| {
            self.predicates.push(predicate.clone());
            self.predicates.len() - 1
        });
        self.answers.get(position).copied().unwrap_or(true)
    }

    /// The two invocations that settle the next open predicate, if there is one. `invoke` writes
    /// the macro call that starts with the given answers.
    pub fn ask(&self, invoke: impl Fn(TokenStream) -> TokenStream) -> Option<TokenStream> {
        let predicate = self.predicates.get(self.answers.len())?;
        let answers = &self.answers;
        let if_true = invoke(quote!(@[#(#answers)* true]));
        let if_false = invoke(quote!(@[#(#answers)* false]));
        Some(quote! {
            #[cfg(#predicate)] #if_true
            #[cfg(not(#predicate))] #if_false
        })
    }
}
