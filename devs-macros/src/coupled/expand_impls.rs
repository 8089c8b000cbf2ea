//! Writes the impls that let the runtime walk a coupled model.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Generics, Ident, Type, WherePredicate, parse_quote};

use super::ast::{Select, Shape};
use super::check_components::bounds_of;
use super::expand::Expansion;
use super::links::describe;
use crate::tokens::{mentions_generics, replace_self, text, words};

impl Expansion<'_> {
    /// The model's own bounds, and that each generic component can run. A concrete one needs no
    /// bound, and one on an optional component might be a cycle, which rustc cannot prove.
    pub fn running(&self) -> Generics {
        let (runtime, model) = (&self.model.runtime, self.owner.ty());
        let mut generics = self.written_generics();
        let mut runners = Vec::new();
        for component in self.components().iter().filter(|part| !self.model.is_recursive(part)) {
            let ty = replace_self(&component.model, &model);
            let is_parameter = ty.clone().into_iter().next().is_some_and(|first| {
                !matches!(first, TokenTree::Group(_)) && mentions_generics(first, &generics)
            });
            if component.shape == Shape::Optional && !is_parameter {
                let named = words(&ty);
                let is_model =
                    |name| bounds_of(name, &generics).iter().any(|it| words(it).contains("Model"));
                let inside = generics.type_params().map(|parameter| &parameter.ident);
                let inside = inside.filter(|name| named.contains(&text(name)) && is_model(name));
                runners.extend(inside.map(ToTokens::into_token_stream));
            } else if mentions_generics(&ty, &generics) {
                runners.push(ty);
            }
        }
        let bounds =
            runners.iter().map(|ty| -> WherePredicate { bound(ty, quote!(#runtime::Simulate)) });
        generics.make_where_clause().predicates.extend(bounds);
        generics
    }

    /// The components whose types are known.
    fn sound_components(&self) -> (Vec<&Ident>, Vec<String>, Vec<TokenStream>) {
        let sound = self.components().iter().filter(|part| part.shape != Shape::Unknown);
        sound.map(|part| (&part.head.name, text(&part.head.name), self.type_of(part))).collect()
    }

    pub fn coupled(&self) -> TokenStream {
        let Self { private, wiring, .. } = self;
        let (runtime, ty, generics) = (&self.model.runtime, self.owner.ty(), self.running());
        let (parameters, _, bounds) = generics.split_for_impl();
        let (fields, names, _) = self.sound_components();
        let (arrivals, inline, trays) = (self.arrivals(), self.inline(), self.trays_type());
        let simple = self.is_simple().then(|| {
            quote!(
                const IS_SIMPLE: ::core::primitive::bool = true;
            )
        });
        let unused = self.model.unused.iter().map(|end| describe(end, private));
        let unused = (!self.model.unused.is_empty())
            .then(|| quote!(const UNUSED: &'static [#private::End<'static>] = &[#(#unused),*];));
        let select = self.model.select.iter().map(|select| match select {
            Select::Priority(order) => {
                let order = order.iter().map(text);
                quote!(#private::Select::Order(&[#(#order),*]))
            }
            Select::Function(function) => quote!(#private::Select::Function { 0: #function }),
        });
        quote_spanned! {Span::mixed_site()=>
            #[automatically_derived]
            impl #parameters #runtime::Simulate for #ty #bounds {
                type Engine = #private::Coordinator;
            }

            #[automatically_derived]
            impl #parameters #private::Coupled for #ty #bounds {
                type Trays = #trays;
                const COUPLINGS: &'static [#private::Coupling<'static>] = __COUPLINGS;
                #unused
                #arrivals
                #simple
                #(const SELECT: ::core::option::Option<#private::Select> =
                    ::core::option::Option::Some(#select);)*

                #[inline]
                fn wiring(&self) -> &#private::Wiring {
                    &self.#wiring
                }

                #inline
                fn each<__Visitor: #private::SlotVisitor>(
                    &mut self,
                    __visitor: &mut __Visitor,
                ) -> #private::Outcome {
                    #(#private::SlotVisitor::visit(__visitor, #names, &mut self.#fields)?;)*
                    ::core::result::Result::Ok(())
                }

                fn inspect<'__model>(&'__model self, __each: &mut #private::Inspector<'_, '__model>) {
                    #(__each(#names, &self.#fields);)*
                }
            }
        }
    }

    pub fn fields(&self) -> TokenStream {
        let (private, ty) = (&self.private, self.owner.ty());
        let (fields, _, types) = self.sound_components();
        let mut generics = self.running();
        generics.params.push(parse_quote!(__Visitor));
        let mut seen = std::collections::HashSet::new();
        let bounds = (types.iter().filter(|ty| seen.insert(ty.to_string())))
            .map(|ty| bound(quote!(__Visitor), quote!(#private::FieldVisitor<#ty>)));
        let lines = self.has_delays().then(|| quote!(#private::Lines<__Visitor>));
        let of_lines = lines.iter().map(|lines| bound(&ty, lines));
        generics.make_where_clause().predicates.extend(bounds.chain(of_lines));
        let lines = lines.as_slice();
        let (parameters, _, bounds) = generics.split_for_impl();
        quote_spanned! {Span::mixed_site()=>
            #[automatically_derived]
            impl #parameters #private::Fields<__Visitor> for #ty #bounds {
                fn visit_fields(&mut self, __visitor: &mut __Visitor) {
                    #(#private::FieldVisitor::<#types>::field(__visitor, &mut self.#fields);)*
                    #(<Self as #lines>::visit_lines_mut(self, __visitor);)*
                }
            }
        }
    }

    pub fn reflect(&self) -> TokenStream {
        let (private, ty) = (&self.private, self.owner.ty());
        let mut generics = self.running();
        generics.params.push(parse_quote!(__Facet));
        let visit = quote!(#private::Visit<Self, #private::Coordinator>);
        let reflect = quote!(#private::Reflect<__Facet>);
        let mut seen = std::collections::HashSet::new();
        let parts = (self.components().iter())
            .filter(|part| part.shape != Shape::Unknown && !self.model.is_recursive(part))
            .filter(|part| seen.insert(part.model.to_token_stream().to_string()))
            .map(|part| bound(self.type_of(part), &reflect));
        let delays = self.has_delays().then(|| quote!(#private::VisitDelays<Self>));
        let own = [Some(&visit), delays.as_ref()].into_iter().flatten();
        let own = own.map(|wanted| bound(quote!(__Facet), wanted));
        generics.make_where_clause().predicates.extend(parts.chain(own));
        let delays = delays.as_slice();
        let (parameters, _, bounds) = generics.split_for_impl();
        let (fields, names, types) = self.sound_components();
        let pass = quote!(<__Facet as #private::Facet>::Pass<'__model>);
        quote_spanned! {Span::mixed_site()=>
            #[automatically_derived]
            impl #parameters #private::Parts<__Facet> for #ty #bounds {
                fn parts<'__model>(&'__model self, __pass: &mut #pass) {
                    #(<__Facet as #delays>::visit_delays(__pass, self);)*
                    #(<#types as #reflect>::enter(__pass, #names, &self.#fields);)*
                }

                fn parts_mut<'__model>(&'__model mut self, __pass: &mut #pass) {
                    #(<__Facet as #delays>::visit_delays_mut(__pass, self);)*
                    #(<#types as #reflect>::enter_mut(__pass, #names, &mut self.#fields);)*
                }
            }
        }
    }
}

/// `ty: bound`, built without parsing the user's tokens again.
pub fn bound(ty: impl ToTokens, bound: impl ToTokens) -> WherePredicate {
    WherePredicate::Type(syn::PredicateType {
        attrs: Vec::new(),
        lifetimes: None,
        bounded_ty: Type::Verbatim(ty.into_token_stream()),
        colon_token: <syn::Token![:]>::default(),
        bounds: [syn::TypeParamBound::Verbatim(bound.into_token_stream())].into_iter().collect(),
    })
}
