//! Writes the struct of a coupled model, and gathers the rest of its expansion.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{Generics, Ident, Type};

use super::ast::{Component, Coupled, Shape};
use super::links::{Link, links};
use crate::gate;
use crate::ports::{Owner, Rules, default_doc};
use crate::tokens::{generated_vis, mentions_generics, replace_self, text, words};

/// A checked model, with what the parts of its expansion share.
pub struct Expansion<'a> {
    pub model: &'a Coupled,
    pub owner: Owner<'a>,
    pub links: Vec<Link<'a>>,
    /// The path of the runtime's hidden module.
    pub private: TokenStream,
    /// The name of the field that holds the tables.
    pub wiring: Ident,
    /// By the text of a component's type.
    aliases: HashMap<String, Ident>,
}

pub fn items(model: &Coupled, failure: Option<Type>) -> TokenStream {
    let Coupled { runtime, attrs, vis, name, generics, interface, .. } = model;
    let wiring = model.hidden_field("__wiring");
    let mut expansion = Expansion {
        model,
        owner: Owner {
            runtime,
            attrs,
            vis: generated_vis(vis),
            name,
            generics,
            interface,
            failure,
        },
        links: links(&model.couplings),
        private: runtime.private(),
        wiring,
        aliases: HashMap::new(),
    };
    let aliases = expansion.name_types();
    let (declaration, ports) = (expansion.declaration(), expansion.owner.model(&quote!(())));
    let mut rules = Rules::new(runtime);
    let routes = expansion.routes(&mut rules);
    let checks = expansion.checks(rules.port_checks());
    // The editor completes users' code only if no copy of it as text comes before.
    let impls = [
        aliases,
        expansion.constructor(checks.trigger.as_ref()),
        routes,
        rules.into_token_stream(),
        checks.items,
        expansion.coupled(),
        expansion.trays(),
        expansion.reflect(),
        expansion.delays(),
        if cfg!(feature = "fields") { expansion.fields() } else { TokenStream::new() },
    ];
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
        let fields = self.components().iter().map(|component| {
            let Component { head, shape, model, .. } = component;
            let (attrs, name, vis) = (&head.attrs, &head.name, head.vis_or(vis));
            let doc = default_doc(attrs, &format!("The component `{}`.", text(name)));
            let field = |model: TokenStream| {
                let ty = match shape {
                    Shape::Single => quote!(#runtime::Single<#model>),
                    Shape::Array => quote!(#runtime::Array<#model>),
                    Shape::Optional => {
                        quote!(::core::option::Option<#private::Box<#runtime::Single<#model>>>)
                    }
                    Shape::Unknown => model,
                };
                // A public model may well be made of private ones.
                quote!(#doc #(#attrs)* #[allow(private_interfaces)] #vis #name: #ty,)
            };
            let plain = field(model.to_token_stream());
            if !self.is_gated(component) {
                return plain;
            }
            let checked = field(gate::runner(runtime, model));
            quote!(#[cfg(doc)] #plain #[cfg(not(doc))] #checked)
        });
        let marker = self.marker().map(|(name, ty)| quote!(#name: #ty,));
        let (kept, lines) = (self.kept_field(), self.line_fields());
        let Generics { params, where_clause, .. } = generics;
        let attrs = attrs.iter().map(|attr| match attr.meta.require_list() {
            Ok(syn::MetaList { path, tokens, .. }) if path.is_ident("expect") => {
                quote!(#[allow(#tokens)])
            }
            _ => attr.to_token_stream(),
        });
        let keyword = self.model.keyword;
        quote! {
            #(#attrs)*
            #vis #keyword #name<#params> #where_clause {
                #(#fields)*
                #marker
                #kept
                #lines
                #wiring: #private::Wiring,
            }
        }
    }

    /// The model's generics, with every bound that was written.
    pub fn written_generics(&self) -> Generics {
        let mut generics = self.model.generics.clone();
        generics.make_where_clause().predicates.extend(self.model.running_bounds.iter().cloned());
        generics
    }

    /// The field that stands for the generic parameters that only ports or `new` use.
    pub fn marker(&self) -> Option<(Ident, TokenStream)> {
        let others = self.components().iter().filter(|part| !self.model.is_recursive(part));
        let types = others.map(|part| &part.model);
        let ty = crate::ports::marker(&self.model.generics, &quote!(#(#types)*))?;
        Some((self.model.hidden_field("__marker"), ty))
    }

    /// Whether the type of `component` can be checked on its own, by [`gate::runner`].
    pub fn is_gated(&self, component: &Component) -> bool {
        let ty = replace_self(&component.model, &self.owner.ty());
        component.shape != Shape::Unknown
            && !mentions_generics(&ty, &self.model.generics)
            && !words(ty).contains(&text(&self.model.name))
    }

    /// How the impls name the type of `component`.
    pub fn type_of(&self, component: &Component) -> TokenStream {
        let alias = self.aliases.get(&component.model.to_token_stream().to_string());
        alias.map_or_else(|| component.model.to_token_stream(), ToTokens::to_token_stream)
    }

    /// Gives each checked type a name, so that the check is compiled once for all the impls.
    fn name_types(&mut self) -> TokenStream {
        let mut items = TokenStream::new();
        for component in &self.model.components.list {
            let key = component.model.to_token_stream().to_string();
            if self.is_gated(component) && !self.aliases.contains_key(&key) {
                let alias = format_ident!("__Component{}", self.aliases.len());
                let ty = gate::runner(&self.model.runtime, &component.model);
                items.extend(quote!(type #alias = #ty;));
                self.aliases.insert(key, alias);
            }
        }
        items
    }
}
