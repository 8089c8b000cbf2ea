//! Keeps a copy of each parameter that a coupling reads, and brings it to the closures.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::visit_mut::{self, VisitMut};
use syn::{Ident, Pat, PatIdent, PatType};

use super::ast::Shape;
use super::captures::length;
use super::expand::Expansion;
use super::uses::bound_by;
use crate::tokens::text;

/// What `new` does with its parameters.
pub struct Keeping {
    pub parameters: Vec<PatType>,
    /// The statements that come first in `new`.
    pub prelude: TokenStream,
    /// The field in the struct's literal.
    pub field: Option<TokenStream>,
    /// An item that the prelude needs.
    pub rule: Option<TokenStream>,
}

impl Expansion<'_> {
    fn is_kept(&self, parameter: &PatType) -> bool {
        bound_by(&parameter.pat).iter().any(|name| self.model.reads.names.contains(&text(name)))
    }

    fn kept(&self) -> impl Iterator<Item = &PatType> {
        self.model.parameters.iter().filter(|parameter| self.is_kept(parameter))
    }

    /// The type of the field. A model that reads no parameter has none.
    pub fn kept_type(&self) -> Option<TokenStream> {
        let (private, types) = (&self.private, self.kept().map(|parameter| &parameter.ty));
        self.kept().next().map(|_| quote!(#private::Kept<(#(#types,)*)>))
    }

    pub fn kept_field(&self) -> Option<TokenStream> {
        let field = self.model.hidden_field("__parameters");
        self.kept_type().map(|ty| quote!(#field: #ty,))
    }

    /// The copies are made first, since a component's value may move the parameter.
    pub fn keeping(&self) -> Keeping {
        let (private, field) = (&self.private, self.model.hidden_field("__parameters"));
        let rule = Ident::new("CloneAsAParameter", Span::mixed_site());
        let mut parameters = self.model.parameters.clone();
        let (mut copies, mut patterns) = (Vec::new(), TokenStream::new());
        for parameter in parameters.iter_mut().filter(|parameter| self.is_kept(parameter)) {
            let name = match &*parameter.pat {
                Pat::Ident(PatIdent { ident, by_ref: None, subpat: None, .. }) => ident.clone(),
                pattern => {
                    let whole = format_ident!("__whole{}", copies.len(), span = Span::mixed_site());
                    patterns.extend(quote!(#[allow(unused_variables)] let #pattern = #whole;));
                    *parameter.pat = Pat::Verbatim(quote!(#whole));
                    whole
                }
            };
            let ty = &parameter.ty;
            copies.push(quote!(<#ty as #rule>::copy(&#name)));
        }
        if copies.is_empty() {
            return Keeping { parameters, prelude: patterns, field: None, rule: None };
        }
        let kept = Ident::new("__kept", Span::mixed_site());
        Keeping {
            parameters,
            prelude: quote!(let #kept = #private::Kept((#(#copies,)*)); #patterns),
            field: Some(quote!(#field: #kept,)),
            rule: Some(clone_rule(&rule)),
        }
    }

    /// Binds what the closures read: each name to a reference, and each length to its value.
    pub fn context(&self) -> TokenStream {
        let field = self.model.hidden_field("__parameters");
        let names = self.kept().enumerate().map(|(position, parameter)| {
            let (mut pattern, position) = (parameter.pat.clone(), syn::Index::from(position));
            let names = bound_by(&pattern);
            ByReference(&names).visit_pat_mut(&mut pattern);
            quote_spanned! {Span::mixed_site()=>
                let #pattern = self.#field.0.#position;
                #(let _ = #names;)*
            }
        });
        let lengths = self.model.reads.lengths.iter().map(|&position| {
            let (array, length) =
                (&self.components()[position], length(position, Span::mixed_site()));
            let (private, field) = (&self.private, &array.head.name);
            match array.shape {
                Shape::Array => {
                    quote_spanned!(Span::mixed_site()=> let #length = self.#field.len();)
                }
                _ => quote!(let #length: ::core::primitive::usize = #private::missing();),
            }
        });
        names.chain(lengths).collect()
    }
}

/// Declares `rule`, a trait that is `Clone` with an error of its own.
fn clone_rule(rule: &Ident) -> TokenStream {
    quote! {
        #[diagnostic::on_unimplemented(
            message = "a coupling reads this parameter, but `{Self}` is not `Clone`",
            label = "the model keeps a copy of this",
            note = "make the type `Clone`, or pass it in an `Rc` or an `Arc`"
        )]
        trait #rule: ::core::marker::Sized {
            fn copy(_: &Self) -> Self;
        }

        #[diagnostic::do_not_recommend]
        impl<__Value: ::core::clone::Clone> #rule for __Value {
            fn copy(__value: &Self) -> Self {
                ::core::clone::Clone::clone(__value)
            }
        }
    }
}

/// Makes a pattern bind these names by reference.
struct ByReference<'a>(&'a [Ident]);

impl VisitMut for ByReference<'_> {
    fn visit_pat_ident_mut(&mut self, binding: &mut PatIdent) {
        if self.0.contains(&binding.ident) {
            (binding.by_ref, binding.mutability) = (Some(Default::default()), None);
        }
        visit_mut::visit_pat_ident_mut(self, binding);
    }
}
