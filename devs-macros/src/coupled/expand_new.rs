//! Writes `new`, which builds the components and runs the `couplings` section once.

use std::collections::HashSet;
use std::slice::Iter;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use syn::Ident;
use syn::spanned::Spanned;

use super::ast::{Component, End, Members, Shape, Statement};
use super::expand::Expansion;
use super::expand_kept::Keeping;
use super::links::Link;
use super::uses::{bound_by, free_variables};
use crate::recover::is_punct;
use crate::tokens::{rewrite, text};

impl Expansion<'_> {
    pub fn constructor(&self, checks: Option<&TokenStream>) -> TokenStream {
        let (generics, vis) = (self.written_generics(), &self.owner.vis);
        let Keeping { parameters, prelude, field: kept, rule } = self.keeping();
        let (Self { private, wiring, .. }, ty) = (self, self.owner.ty());
        let (generics, _, bounds) = generics.split_for_impl();
        let summary =
            format!("Builds a `{}`, with its components and couplings.", text(self.owner.name));
        let fields = self.components().iter().map(|component| &component.head.name);
        let locals: Vec<_> = (0..self.components().len()).map(local).collect();
        let values = self.components().iter().map(|component| self.build(component));
        let marker = self.marker().map(|(name, _)| quote!(#name: ::core::marker::PhantomData,));
        let tables = self.links.iter().filter(|link| link.table.is_some()).count();
        let (script, lines) = (self.script(), self.new_lines(local));
        // What a dropped line used is not unused.
        let lenient = self.owner.failure.as_ref().map(|_| quote!(#[allow(unused)]));
        quote_spanned! {Span::mixed_site()=>
            #rule

            impl #generics #ty #bounds {
                #[doc = #summary]
                #[must_use]
                #lenient
                #vis fn new(#(#parameters),*) -> Self {
                    #checks
                    #prelude
                    let mut __site = #private::Site::enter::<Self>();
                    #(let #locals = #values;)*
                    let __wiring = #private::wire(#tables, |__wiring| { #script });
                    Self { #lines #(#fields: #locals,)* #marker #kept #wiring: __wiring }
                }
            }
        }
    }

    /// Each component is built in a call of its own, so that the temporaries of the others are
    /// not on the stack at every level of a recursive model.
    fn build(&self, component: &Component) -> TokenStream {
        let Component { head, shape, declared, value, .. } = component;
        let (private, name, ty) = (&self.private, text(&head.name), self.type_of(component));
        let Some(value) = value else { return quote!(#private::missing()) };
        let build = match shape {
            Shape::Array => {
                // The call is spelt at the value, so that an error underlines no more than that.
                let (at, site) = (value.span(), Ident::new("__site", Span::mixed_site()));
                let call = quote_spanned!(at=> __array_of::<#ty>(&mut #site, ::core::iter::IntoIterator::into_iter(#value)));
                quote!(use #private::array_of as __array_of; #call)
            }
            Shape::Optional => {
                let rule = super::check_fallible::rule_for(value);
                quote_spanned! {Span::mixed_site()=>
                    #rule
                    let __value: #declared = #value;
                    #private::optional::<#ty>(__value)
                }
            }
            Shape::Single => quote_spanned! {Span::mixed_site()=>
                let __value: #declared = #value;
                #private::single::<#ty>(__value)
            },
            Shape::Unknown => quote!(let _: #ty = #value; #private::missing()),
        };
        let begin = if *shape == Shape::Array { quote!(begin_array) } else { quote!(begin) };
        quote_spanned!(Span::mixed_site()=> #private::apart(|| { __site.#begin(#name); #build }))
    }

    /// The `couplings` section as Rust that fills the tables.
    fn script(&self) -> TokenStream {
        let parameters = self.model.parameters.iter();
        let parameters: HashSet<_> =
            parameters.flat_map(|it| bound_by(&it.pat)).map(|it| text(&it)).collect();
        let body = self.block(&self.model.couplings, &mut self.links.iter());
        let used: HashSet<_> = free_variables(&body).iter().map(|it| text(&it.name)).collect();
        let mut bindings = TokenStream::new();
        let mut hidden = Vec::new();
        for (position, component) in self.components().iter().enumerate() {
            let (name, local) = (&component.head.name, local(position));
            if parameters.contains(&text(name)) {
                hidden.extend((component.shape == Shape::Array).then_some((name, local)));
            } else if used.contains(&text(name)) {
                let mut name = name.clone();
                // To the editor, the declaration means the field alone.
                name.set_span(name.span().located_at(Span::call_site()));
                bindings.extend(quote!(let #name = &#local;));
            }
        }
        let body = rewrite(body, &|tokens| lengths(tokens, &hidden));
        quote!(#bindings #body)
    }

    fn block(&self, block: &[Statement], links: &mut Iter<Link>) -> TokenStream {
        let statements = block.iter().map(|statement| match statement {
            Statement::Rust(statement) => quote!(#statement),
            Statement::For { keyword, pattern, values, body } => {
                let body = self.block(body, links);
                quote!(#keyword #pattern in #values { #body })
            }
            Statement::If { keyword, condition, then, otherwise } => {
                let (then, otherwise) = (self.block(then, links), self.block(otherwise, links));
                quote!(#keyword #condition { #then } else { #otherwise })
            }
            Statement::Coupling(coupling) => {
                let tabled = links.take(coupling.targets.len());
                let (tables, targets): (Vec<_>, Vec<_>) =
                    tabled.filter_map(|link| Some((link.table?, self.pick(link.target)))).unzip();
                if tables.is_empty() {
                    return TokenStream::new();
                }
                let source = self.pick(&coupling.source);
                if let Some(delay) = coupling.delay() {
                    return quote_spanned! {Span::mixed_site()=>
                        let __source = #source;
                        let __delay: ::core::primitive::f64 = #delay;
                        #(__wiring.link_with_delay(#tables, __source, #targets, __delay);)*
                    };
                }
                quote_spanned! {Span::mixed_site()=>
                    let __source = #source;
                    #(__wiring.link(#tables, __source, #targets);)*
                }
            }
        });
        statements.collect()
    }

    fn pick(&self, end: &End) -> TokenStream {
        let private = &self.private;
        match (end.members(), self.model.components.position(&end.owner).map(local)) {
            (Some(Members::One(index)), Some(array)) => {
                quote!(#private::Pick { index: #index, len: #array.len() })
            }
            _ => quote!(#private::Pick::WHOLE),
        }
    }
}

fn local(position: usize) -> Ident {
    format_ident!("__component{position}", span = Span::mixed_site())
}

/// Where a parameter has the name of an array, `name.len()` is still the array's length.
fn lengths(mut tokens: Vec<TokenTree>, arrays: &[(&Ident, Ident)]) -> TokenStream {
    for position in 0..tokens.len() {
        let is_field = matches!(&tokens[..position], [.., before, dot] if is_punct(dot, '.') && !is_punct(before, '.'));
        if let [TokenTree::Ident(name), dot, TokenTree::Ident(method), ..] = &tokens[position..]
            && is_punct(dot, '.')
            && method == "len"
            && !is_field
            && let Some((_, local)) = arrays.iter().find(|(array, _)| text(array) == text(name))
        {
            tokens[position] = local.clone().into();
        }
    }
    tokens.into_iter().collect()
}
