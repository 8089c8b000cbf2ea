//! Lets users' code see `self` and `cx`, wherever `macro_rules!` assembled it from.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;

use crate::tokens::is_operation;

/// The hygiene that every `self` and `cx` of one machine is given.
#[derive(Clone, Copy)]
pub struct Scope(pub Span);

impl Scope {
    pub fn name(self, name: &str) -> Ident {
        Ident::new(name, self.0)
    }

    /// Users' code, fit to stand in a generated method.
    pub fn admit(self, code: impl ToTokens) -> TokenStream {
        code.into_token_stream().into_iter().map(|token| self.admit_token(token)).collect()
    }

    fn admit_token(self, token: TokenTree) -> TokenTree {
        match token {
            TokenTree::Ident(mut name) if is_provided(&name) => {
                name.set_span(name.span().resolved_at(self.0));
                name.into()
            }
            TokenTree::Group(group) if self.must_change(&group) => {
                // The compiler forgets the invisible group around a `$fragment` that went through
                // a procedural macro, and would read `$sum * 2.0` as `a + b * 2.0`.
                let binds_loosely = group.delimiter() == Delimiter::None && is_operation(&group);
                let (delimiter, span) = match binds_loosely {
                    true => (Delimiter::Parenthesis, Span::call_site().located_at(group.span())),
                    false => (group.delimiter(), group.span()),
                };
                let mut admitted = Group::new(delimiter, self.admit(group.stream()));
                admitted.set_span(span);
                admitted.into()
            }
            other => other,
        }
    }

    /// A group that is rebuilt forgets where its two delimiters are, which blurs error messages.
    fn must_change(self, group: &Group) -> bool {
        // Stable Rust compares spans only by their debug text.
        let is_foreign =
            |span: Span| format!("{span:?}") != format!("{:?}", span.resolved_at(self.0));
        group.delimiter() == Delimiter::None
            || group.stream().into_iter().any(|token| match token {
                TokenTree::Ident(name) => is_provided(&name) && is_foreign(name.span()),
                TokenTree::Group(inner) => self.must_change(&inner),
                _ => false,
            })
    }
}

fn is_provided(name: &Ident) -> bool {
    name == "self" || name == "cx"
}
