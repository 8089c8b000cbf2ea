//! Writes what `#[atomic]` adds to a struct.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{DeriveInput, Ident, Type};

use super::{Options, Phase};
use crate::ports::{Owner, default_doc};
use crate::tokens::{generated_vis, text};

const DEFAULT_PHASES: [&str; 2] = ["Passive", "Active"];

pub fn additions(model: &DeriveInput, options: &Options, failure: Option<Type>) -> TokenStream {
    let DeriveInput { attrs, vis, ident: name, generics, .. } = model;
    let Options { runtime, interface, phases, lacks_phases } = options;
    let owner =
        Owner { runtime, attrs, vis: generated_vis(vis), name, generics, interface, failure };
    let phase = owner.item_name("Phase");
    let defaults = DEFAULT_PHASES
        .map(|name| Phase { attrs: Vec::new(), name: Ident::new(name, Span::call_site()) });
    let phases = match owner.failure.as_ref().filter(|_| *lacks_phases) {
        Some(failure) => {
            let vis = &owner.vis;
            quote!(#vis type #phase = #failure;)
        }
        None => phase_enum(&owner, &phase, if phases.is_empty() { &defaults } else { phases }),
    };
    let model = owner.model(&phase.to_token_stream());
    quote!(#phases #model)
}

fn phase_enum(owner: &Owner, name: &Ident, phases: &[Phase]) -> TokenStream {
    let Owner { runtime, vis, .. } = owner;
    let summary = format!("The phases of `{}`. It starts in the first.", text(owner.name));
    let lints = owner.lints();
    let variants = phases.iter().map(|Phase { attrs, name }| {
        let doc = default_doc(attrs, &format!("The phase `{}`.", text(name)));
        quote!(#doc #(#attrs)* #name)
    });
    let names: Vec<_> = phases.iter().map(|phase| &phase.name).collect();
    let texts: Vec<_> = phases.iter().map(|phase| text(&phase.name)).collect();
    let impls = owner.anonymous(&quote! {
        #[automatically_derived]
        impl #runtime::Phase for #name {
            const ALL: &'static [Self] = &[#(Self::#names),*];
            const NAMES: &'static [&'static ::core::primitive::str] = &[#(#texts),*];

            fn name(self) -> &'static ::core::primitive::str {
                match self { #(Self::#names => #texts),* }
            }
        }
    });
    quote! {
        #[doc = #summary]
        #lints
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug,
            ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash,
        )]
        #vis enum #name { #(#variants),* }
        #impls
    }
}
