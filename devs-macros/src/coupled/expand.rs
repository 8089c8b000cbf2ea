//! Writes the struct of a coupled model, and the impls that let the runtime walk it.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Generics, Ident, Type, WherePredicate, parse_quote};

use super::ast::{Component, Coupled, Select, Shape};
use super::links::{Link, links};
use crate::ports::{Owner, default_doc};
use crate::tokens::{mentions_generics, replace_self, text, words};

/// A checked model, with what the parts of its expansion share.
pub struct Expansion<'a> {
    pub model: &'a Coupled,
    pub owner: Owner<'a>,
    pub links: Vec<Link<'a>>,
    /// The path of the runtime's hidden module.
    pub private: TokenStream,
    /// The name of the field that holds the tables.
    pub wiring: Ident,
}

pub fn items(model: &Coupled, failure: Option<Type>) -> TokenStream {
    let Coupled { runtime, attrs, vis, name, generics, interface, .. } = model;
    let mut wiring = Ident::new("__wiring", Span::mixed_site());
    while model.components.find(&wiring).is_some() {
        wiring = format_ident!("{wiring}_");
    }
    let expansion = Expansion {
        model,
        owner: Owner { runtime, attrs, vis, name, generics, interface, failure },
        links: links(&model.couplings),
        private: runtime.private(),
        wiring,
    };
    let (declaration, ports) = (expansion.declaration(), expansion.owner.model(&quote!(())));
    let impls =
        [expansion.constructor(), expansion.routes(), expansion.coupled(), expansion.reflect()];
    let impls = expansion.owner.anonymous(&impls.into_iter().collect());
    quote!(#declaration #ports #impls)
}

impl Expansion<'_> {
    pub fn components(&self) -> &[Component] {
        &self.model.components.list
    }

    fn declaration(&self) -> TokenStream {
        let Coupled { runtime, attrs, vis, name, generics, .. } = self.model;
        let Self { private, wiring, .. } = self;
        let fields = self.components().iter().map(|Component { head, shape, model, .. }| {
            let (attrs, name, vis) = (&head.attrs, &head.name, head.vis_or(vis));
            let doc = default_doc(attrs, &format!("The component `{}`.", text(name)));
            let ty = match shape {
                Shape::Single => quote!(#runtime::Single<#model>),
                Shape::Array => quote!(#runtime::Array<#model>),
                Shape::Optional => {
                    quote!(::core::option::Option<#private::Box<#runtime::Single<#model>>>)
                }
                Shape::Unknown => quote!(#model),
            };
            // A public model may well be made of private ones.
            quote!(#doc #(#attrs)* #[allow(private_interfaces)] #vis #name: #ty,)
        });
        let marker = self.marker().into_iter();
        let Generics { params, where_clause, .. } = generics;
        let attrs = attrs.iter().map(|attr| match attr.meta.require_list() {
            Ok(syn::MetaList { path, tokens, .. }) if path.is_ident("expect") => {
                quote!(#[allow(#tokens)])
            }
            _ => attr.to_token_stream(),
        });
        let keyword = self.model.keyword;
        quote_spanned! {name.span()=>
            #(#attrs)*
            #vis #keyword #name<#params> #where_clause {
                #(#fields)*
                #(__marker: #marker,)*
                #wiring: #private::Wiring,
            }
        }
    }

    /// Stands for the generic parameters that only ports or `new` use.
    pub fn marker(&self) -> Option<TokenStream> {
        let others = self.components().iter().filter(|part| !self.is_recursive(part));
        let types = others.map(|part| &part.model);
        crate::ports::marker(&self.model.generics, &quote!(#(#types)*))
    }

    fn is_recursive(&self, component: &Component) -> bool {
        let Type::Path(path) = &component.model else { return false };
        let segments = &path.path.segments;
        segments.len() == 1
            && (segments[0].ident == "Self" || text(&segments[0].ident) == text(&self.model.name))
    }

    /// The model's own bounds, and that each generic component can run. A concrete one needs no
    /// bound, and one on an optional component might be a cycle, which rustc cannot prove.
    fn running(&self) -> Generics {
        let (runtime, model) = (&self.model.runtime, self.owner.ty());
        let mut generics = self.model.generics.clone();
        let mut runners = Vec::new();
        for component in self.components().iter().filter(|part| !self.is_recursive(part)) {
            let ty = replace_self(&component.model, &model);
            let is_parameter = ty.clone().into_iter().next().is_some_and(|first| {
                !matches!(first, proc_macro2::TokenTree::Group(_))
                    && mentions_generics(first, &generics)
            });
            if component.shape == Shape::Optional && !is_parameter {
                let named = words(&ty);
                let inside = model_parameters(&self.model.generics);
                let inside = inside.filter(|name| named.contains(&text(name)));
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
    fn sound_components(&self) -> (Vec<&Ident>, Vec<String>, Vec<&Type>) {
        let sound = self.components().iter().filter(|part| part.shape != Shape::Unknown);
        sound.map(|part| (&part.head.name, text(&part.head.name), &part.model)).collect()
    }

    fn coupled(&self) -> TokenStream {
        let Self { private, wiring, .. } = self;
        let (runtime, ty, generics) = (&self.model.runtime, self.owner.ty(), self.running());
        let (parameters, _, bounds) = generics.split_for_impl();
        let (fields, names, _) = self.sound_components();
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
                const COUPLINGS: &'static [#private::Coupling<'static>] = __COUPLINGS;
                #(const SELECT: ::core::option::Option<#private::Select> =
                    ::core::option::Option::Some(#select);)*

                #[inline]
                fn wiring(&self) -> &#private::Wiring {
                    &self.#wiring
                }

                #[inline]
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

                #[inline(always)]
                fn route_outputs(
                    &mut self,
                    __output: &mut Self::Output,
                    __step: &#private::Step,
                ) -> #private::Outcome {
                    #private::Routes::outputs(self, __output, __step)
                }

                #[inline(always)]
                fn route_inputs(
                    &mut self,
                    __input: &Self::Input,
                    __step: &#private::Step,
                ) -> #private::Outcome {
                    #private::Routes::inputs(self, __input, __step)
                }
            }
        }
    }

    fn reflect(&self) -> TokenStream {
        let (private, ty) = (&self.private, self.owner.ty());
        let mut generics = self.running();
        generics.params.push(parse_quote!(__Facet));
        let visit = quote!(#private::Visit<Self, #private::Coordinator>);
        let reflect = quote!(#private::Reflect<__Facet>);
        let mut seen = std::collections::HashSet::new();
        let parts = (self.components().iter())
            .filter(|part| part.shape != Shape::Unknown && !self.is_recursive(part))
            .filter(|part| seen.insert(part.model.to_token_stream().to_string()))
            .map(|part| bound(&part.model, &reflect));
        generics
            .make_where_clause()
            .predicates
            .extend(parts.chain([bound(quote!(__Facet), &visit)]));
        let (parameters, _, bounds) = generics.split_for_impl();
        let (fields, names, types) = self.sound_components();
        let pass = quote!(<__Facet as #private::Facet>::Pass<'__model>);
        quote_spanned! {Span::mixed_site()=>
            #[automatically_derived]
            impl #parameters #reflect for #ty #bounds {
                fn enter<'__model, __Slot: #private::Slot<Model = Self>>(
                    __pass: &mut #pass,
                    __name: &'__model ::core::primitive::str,
                    __slot: &'__model __Slot,
                ) {
                    <__Facet as #visit>::visit(__pass, __name, __slot);
                }

                fn enter_mut<'__model, __Slot: #private::Slot<Model = Self>>(
                    __pass: &mut #pass,
                    __name: &'__model ::core::primitive::str,
                    __slot: &'__model mut __Slot,
                ) {
                    <__Facet as #visit>::visit_mut(__pass, __name, __slot);
                }

                fn enter_parts<'__model>(&'__model self, __pass: &mut #pass) {
                    #(<#types as #reflect>::enter(__pass, #names, &self.#fields);)*
                }

                fn enter_parts_mut<'__model>(&'__model mut self, __pass: &mut #pass) {
                    #(<#types as #reflect>::enter_mut(__pass, #names, &mut self.#fields);)*
                }
            }
        }
    }
}

/// `ty: bound`, built without parsing the user's tokens again.
fn bound(ty: impl ToTokens, bound: impl ToTokens) -> WherePredicate {
    WherePredicate::Type(syn::PredicateType {
        attrs: Vec::new(),
        lifetimes: None,
        bounded_ty: Type::Verbatim(ty.into_token_stream()),
        colon_token: <syn::Token![:]>::default(),
        bounds: [syn::TypeParamBound::Verbatim(bound.into_token_stream())].into_iter().collect(),
    })
}

/// The type parameters that are bound by `Model`.
fn model_parameters(generics: &Generics) -> impl Iterator<Item = &Ident> {
    generics.type_params().filter_map(|parameter| {
        let clauses = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let mut bounds = clauses.filter_map(|predicate| match predicate {
            WherePredicate::Type(it)
                if parameter.ident == it.bounded_ty.to_token_stream().to_string() =>
            {
                Some(&it.bounds)
            }
            _ => None,
        });
        let names_model = |bounds| words(bounds).contains("Model");
        (names_model(&parameter.bounds) || bounds.any(names_model)).then_some(&parameter.ident)
    })
}
