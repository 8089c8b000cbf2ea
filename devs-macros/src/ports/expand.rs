//! Writes the two port structs of a model.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Attribute, Generics, Ident, Type, Visibility, parse_quote};

use super::{Direction, Interface, generics};
use crate::gate;
use crate::runtime::Runtime;
use crate::tokens::{
    generated_at, hidden_field, mentions_generics, replace_self, source_text, text,
};

/// What the items made for a model need to know of it.
pub struct Owner<'a> {
    pub runtime: &'a Runtime,
    pub attrs: &'a [Attribute],
    pub vis: Visibility,
    pub name: &'a Ident,
    pub generics: &'a Generics,
    pub interface: &'a Interface,
    /// A type that silences rustc, if the macro has reported a mistake.
    pub failure: Option<Type>,
}

impl Owner<'_> {
    /// The model's type, with its parameters, in the form that also fits an expression.
    pub fn ty(&self) -> TokenStream {
        let (name, (_, arguments, _)) = (self.name, self.generics.split_for_impl());
        let arguments = arguments.as_turbofish();
        quote!(#name #arguments)
    }

    /// The name of an item made for the model, such as `ProcessorInput`.
    pub fn item_name(&self, suffix: &str) -> Ident {
        format_ident!("{}{suffix}", self.name, span = generated_at(self.name.span()))
    }

    /// The model's lint levels, which hold for all that is made of it. An `expect` need not come
    /// true in each item.
    pub fn lints(&self) -> TokenStream {
        let levels = self.attrs.iter().filter_map(|attr| {
            let list = attr.meta.require_list().ok()?;
            let lints = &list.tokens;
            match list.path.get_ident()?.to_string().as_str() {
                "allow" | "expect" => Some(quote!(#[allow(#lints)])),
                "warn" | "deny" | "forbid" => Some(attr.to_token_stream()),
                _ => None,
            }
        });
        levels.collect()
    }

    /// Wraps items that need no name, so that their helpers stay out of the user's module.
    pub fn anonymous(&self, items: &TokenStream) -> TokenStream {
        let lints = self.lints();
        let deprecated = self.attrs.iter().any(|attr| attr.path().is_ident("deprecated"));
        let deprecated = deprecated.then(|| quote!(#[allow(deprecated)]));
        let lifetimes =
            self.generics.lifetimes().next().map(|_| quote!(#[allow(single_use_lifetimes)]));
        quote!(#lints #deprecated #lifetimes const _: () = { #items };)
    }

    /// The port structs, and the `impl Model` that names them and `phase`.
    pub fn model(&self, phase: &TokenStream) -> TokenStream {
        let runtime = self.runtime;
        let sides = [Direction::Input, Direction::Output].map(|side| PortStruct::new(self, side));
        let [input, output] = sides.each_ref().map(PortStruct::ty);
        let (declarations, impls): (Vec<_>, Vec<_>) = match &self.interface.borrowed {
            Some(lender) => sides.iter().map(|side| (side.alias(lender), quote!())).unzip(),
            None => sides.iter().map(|side| (side.declaration(), side.impls())).unzip(),
        };
        let directory = self.interface.borrowed.is_none().then(|| self.directory(&sides));
        let (parameters, _, bounds) = self.generics.split_for_impl();
        let model = self.ty();
        let impls = self.anonymous(&quote! {
            #(#impls)*
            #directory

            #[automatically_derived]
            impl #parameters #runtime::Model for #model #bounds {
                type Input = #input;
                type Output = #output;
                type Phase = #phase;
            }
        });
        quote!(#(#declarations)* #impls)
    }

    /// The items that [`super::access`] consults. They fail to compile if a port is at fault, after
    /// which rustc says nothing of the couplings.
    fn directory(&self, sides: &[PortStruct; 2]) -> TokenStream {
        let (private, vis) = (self.runtime.private(), &self.vis);
        let Interface { inputs, outputs, .. } = self.interface;
        let mut seen = std::collections::HashSet::new();
        let checks: Vec<_> = (sides.iter().flat_map(|side| &side.messages))
            .filter(|message| !mentions_generics(message, self.generics))
            .filter(|message| seen.insert(source_text(message)))
            .map(|message| gate::requirement(self.runtime, "AsMessage", message))
            .collect();
        let lost = self.failure.as_ref().filter(|_| inputs.incomplete || outputs.incomplete);
        let lost = lost.iter();
        let items = sides.iter().map(|side| {
            let (ty, (parameters, _, bounds)) = (side.ty(), side.generics.split_for_impl());
            let ports = self.interface.list(side.direction).declared(&private);
            quote! {
                impl #parameters #ty #bounds {
                    #[doc(hidden)]
                    #vis const __PORTS: #private::Declared = [#ports; __SOUND][0];

                    #[doc(hidden)]
                    #[inline(always)]
                    #vis fn __sound(&self) -> [#private::Found; __SOUND] {
                        [#private::Found; __SOUND]
                    }
                }
            }
        });
        let all_ports = crate::editor::is_asking().then(|| self.all_ports(&sides[1]));
        quote! {
            #all_ports
            const __SOUND: ::core::primitive::usize = { #(let _: #checks;)* #(let _: #lost;)* 1 };
            #(#items)*
        }
    }

    /// A struct with a field for each port of either direction, which the editor offers in `unused`.
    fn all_ports(&self, outputs: &PortStruct) -> TokenStream {
        let ports = self.interface.inputs.ports.iter().chain(&self.interface.outputs.ports);
        let mut names: Vec<_> = ports.map(|port| port.head.name.clone()).collect();
        names.iter_mut().for_each(|name| name.set_span(Span::call_site()));
        names.sort();
        names.dedup();
        let (ty, (parameters, _, bounds)) = (outputs.ty(), outputs.generics.split_for_impl());
        quote! {
            pub struct __AllPorts { #(pub #names: (),)* }

            impl #parameters #ty #bounds {
                #[doc(hidden)]
                pub fn __with_inputs(&self) -> __AllPorts { ::core::unreachable!() }
            }
        }
    }
}

struct PortStruct<'a> {
    owner: &'a Owner<'a>,
    direction: Direction,
    name: Ident,
    generics: Generics,
    /// The type of each port's messages.
    messages: Vec<TokenStream>,
    /// The field for the parameters that no port uses, with its type.
    marker: Option<(Ident, TokenStream)>,
}

impl<'a> PortStruct<'a> {
    fn new(owner: &'a Owner, direction: Direction) -> Self {
        let model = owner.ty();
        let ports = owner.interface.list(direction).ports.iter();
        let messages: Vec<_> = ports.map(|port| replace_self(&port.message, &model)).collect();
        let lender = &owner.interface.borrowed;
        let types = quote!(#(#messages,)* #lender);
        let generics = generics::needed_by(&types, &generics::without_self(owner.generics, &model));
        let is_port = |name: &Ident| owner.interface.list(direction).find(name).is_some();
        let marker =
            generics::marker(&generics, &types).map(|ty| (hidden_field("__marker", is_port), ty));
        let name = owner.item_name(direction.type_name());
        Self { owner, direction, name, generics, messages, marker }
    }

    fn ty(&self) -> TokenStream {
        let (name, (_, arguments, _)) = (&self.name, self.generics.split_for_impl());
        quote!(#name #arguments)
    }

    fn summary(&self) -> String {
        format!("The {} ports of `{}`.", self.direction.noun(), text(self.owner.name))
    }

    fn alias(&self, lender: &Type) -> TokenStream {
        let (Owner { runtime, vis, .. }, name) = (self.owner, &self.name);
        let (summary, lints) = (self.summary(), self.owner.lints());
        let Generics { params, where_clause, .. } = &self.generics;
        let side = Ident::new(self.direction.type_name(), Span::call_site());
        let alias = |lender: TokenStream| {
            quote! {
                #[doc = #summary]
                #lints
                #[allow(type_alias_bounds)]
                #vis type #name<#params> #where_clause = <#lender as #runtime::Model>::#side;
            }
        };
        let plain = alias(lender.to_token_stream());
        if mentions_generics(lender, &self.generics) {
            return plain;
        }
        let checked = alias(gate::model(runtime, lender));
        quote!(#[cfg(doc)] #plain #[cfg(not(doc))] #checked)
    }

    fn declaration(&self) -> TokenStream {
        let (Owner { runtime, vis, .. }, name) = (self.owner, &self.name);
        let (summary, lints) = (self.summary(), self.owner.lints());
        let ports = &self.owner.interface.list(self.direction).ports;
        let fields = ports.iter().zip(&self.messages).map(|(port, message)| {
            let (attrs, name, vis) = (&port.head.attrs, &port.head.name, port.head.vis_or(vis));
            let noun = self.direction.noun();
            let doc = default_doc(attrs, &format!("The {noun} port `{}`.", text(name)));
            quote!(#doc #(#attrs)* #vis #name: #runtime::Bag<#message>,)
        });
        let marker = self.marker.as_ref().map(|(name, ty)| quote!(#name: #ty));
        let Generics { params, where_clause, .. } = &self.generics;
        quote! {
            #[doc = #summary]
            #lints
            #vis struct #name<#params> #where_clause { #(#fields)* #marker }
        }
    }

    fn impls(&self) -> TokenStream {
        let (runtime, ty, messages) = (self.owner.runtime, self.ty(), &self.messages);
        let list = self.owner.interface.list(self.direction);
        let names: Vec<_> = list.ports.iter().map(|port| &port.head.name).collect();
        let texts = list.names();
        let readers = list.ports.iter().map(|port| match port.optional {
            true => quote!(__optional_port),
            false => quote!(port),
        });
        let title = text(&self.name);
        let marker =
            self.marker.as_ref().map(|(name, _)| quote!(#name: ::core::marker::PhantomData));
        let (parameters, _, bounds) = self.generics.split_for_impl();

        let mut visiting = self.generics.clone();
        visiting.params.push(parse_quote!(__Visitor));
        let visiting = visiting.split_for_impl().0;
        let inherited = self.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let inherited = quote!(#(#inherited,)*);

        // rustc takes any field on trust if the struct dereferences to the failure.
        let lost = self.owner.failure.iter().filter(|_| list.incomplete);
        quote_spanned! {Span::mixed_site()=>
            #[automatically_derived]
            impl #parameters ::core::default::Default for #ty #bounds {
                #[inline]
                fn default() -> Self {
                    Self { #(#names: ::core::default::Default::default(),)* #marker }
                }
            }

            // With `for<>`, a bound on a concrete type may be false.
            #[automatically_derived]
            impl #parameters ::core::fmt::Debug for #ty
            where #inherited #(for<'__any> #runtime::Bag<#messages>: ::core::fmt::Debug,)*
            {
                fn fmt(&self, __out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __out.debug_struct(#title) #(.field(#texts, &self.#names))* .finish()
                }
            }

            #[automatically_derived]
            impl #visiting #runtime::VisitPorts<__Visitor> for #ty
            where #inherited #(__Visitor: #runtime::PortVisitor<#messages>,)*
            {
                #[inline]
                fn visit(&self, __visitor: &mut __Visitor) {
                    #(#runtime::PortVisitor::<#messages>::#readers(__visitor, #texts, &self.#names);)*
                }

                #[inline]
                fn visit_mut(&mut self, __visitor: &mut __Visitor) {
                    #(#runtime::PortVisitor::<#messages>::port_mut(
                        __visitor, #texts, &mut self.#names,
                    );)*
                }
            }

            #(impl #parameters ::core::ops::Deref for #ty #bounds {
                type Target = #lost;
                fn deref(&self) -> &Self::Target { ::core::unreachable!() }
            })*
        }
    }
}

/// `fallback` as a doc comment, unless `attrs` hold one.
pub fn default_doc(attrs: &[Attribute], fallback: &str) -> Option<TokenStream> {
    let is_comment =
        |attr: &Attribute| attr.path().is_ident("doc") && attr.meta.require_name_value().is_ok();
    (!attrs.iter().any(is_comment)).then(|| quote!(#[doc = #fallback]))
}
