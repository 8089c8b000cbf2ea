//! The methods of `Atomic`, apart from the external transition.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;

use super::{Writer, local};
use crate::machine::syntax::{Header, Motion, Output, Shown, Timing, same};
use crate::tokens::generated_at;

impl Writer<'_> {
    pub(super) fn init(&self) -> TokenStream {
        let Self { this, context, checked, header: Header { runtime, .. }, .. } = self;
        let start = self.sentences.timings.iter().find(|timing| timing.start.is_some());
        let entry = self.transition(None, start.map(|start| &start.phase));
        // A generic model can be checked only from within, and only once it is built.
        let coverage = self.coverage().filter(|_| self.is_generic).into_iter();
        quote! {
            fn init(&mut #this, #context: &mut #runtime::Context<#checked>) {
                #(const #coverage;)*
                #entry
            }
        }
    }

    pub(super) fn lambda(&self) -> TokenStream {
        let Self { this, context, checked, header: Header { runtime, .. }, .. } = self;
        let (bags, private) = (local("__output"), runtime.private());
        let send = |Output { guard, sends_all, port, message, .. }: &Output| {
            let at = generated_at(port.span());
            let message = match message {
                Some(message) => self.scope.admit(message),
                None => quote_spanned!(at=> ()),
            };
            let bag = self.output_bag(&bags, port);
            let bag = quote_spanned!(at=> ({ let #bags = &mut *#bags; &mut #bag }));
            let send = match sends_all {
                // As an iterator, since a `for` over an `Option` would raise a lint.
                true => quote_spanned! {at=>
                    for __message in #private::core::iter::IntoIterator::into_iter(#message) {
                        #bag.send(__message);
                    }
                },
                false => quote_spanned!(at=> #bag.send(#message);),
            };
            let guard = self.guard(guard.as_ref());
            quote_spanned!(at=> #guard { #send })
        };
        let arms = self.sentences.timings.iter().filter_map(|Timing { phase, .. }| {
            let outputs = self.sentences.outputs.iter().filter(|o| same(&o.phase, phase));
            let sends: Vec<_> = outputs.map(send).collect();
            let phase = self.phase(phase);
            (!sends.is_empty()).then(|| quote!(#phase => { #(#sends)* }))
        });
        let body = self.by_phase(arms);
        quote! {
            #[inline]
            fn lambda(&#this, #context: &#runtime::Context<#checked>, #bags: &mut <#checked as #runtime::Model>::Output) {
                #body
            }
        }
    }

    pub(super) fn delta_int(&self) -> TokenStream {
        let Self { this, context, checked, header: Header { runtime, .. }, .. } = self;
        let body = self.by_phase(self.sentences.exits.iter().map(|exit| {
            let (phase, guard) = (self.phase(&exit.phase), self.guard(exit.guard.as_ref()));
            let transition = self.transition(exit.block.as_ref(), Some(&exit.target));
            quote!(#phase #guard => { #transition })
        }));
        quote! {
            #[inline]
            fn delta_int(&mut #this, #context: &mut #runtime::Context<#checked>) {
                #body
            }
        }
    }

    pub(super) fn delta_con(&self) -> Option<TokenStream> {
        let Self { this, context, checked, header: Header { runtime, .. }, .. } = self;
        let (private, bags) = (runtime.private(), local("__input"));
        self.sentences.ties.first().map(|_| quote! {
            #[inline]
            fn delta_con(&mut #this, #context: &mut #runtime::Context<#checked>, #bags: &<#checked as #runtime::Model>::Input) {
                #private::receive_first::<#checked>(#this, #context, #bags);
            }
        })
    }

    pub(super) fn show_quantities(&self) -> Option<TokenStream> {
        let Self { this, context, checked, header: Header { runtime, .. }, .. } = self;
        let (view, show) = (self.view(), local("__show"));
        let calls = self.sentences.shown.iter().map(|Shown { name, value, motion }| {
            let (at, name, value) =
                (generated_at(name.span()), name.unraw().to_string(), self.scope.admit(value));
            let Some(Motion { slope, acceleration, time }) = motion else {
                return quote_spanned!(at=> #show.value(#name, #value););
            };
            let time = self.scope.admit(time);
            let rates = [slope, acceleration]
                .map(|rate| rate.as_ref().map_or(quote!(0.0), |it| self.scope.admit(it)));
            quote_spanned!(at=> #show.at(#time).accelerating(#name, #value, #(#rates),*);)
        });
        (!self.sentences.shown.is_empty()).then(|| quote! {
            fn show_quantities(&#this, #context: &#runtime::Context<#checked>, #show: &mut #runtime::Quantities) {
                #view
                #(#calls)*
            }
        })
    }

    pub(super) fn exit(&self) -> Option<TokenStream> {
        let Self { this, context, checked, header: Header { runtime, .. }, .. } = self;
        let (view, block) = (self.view(), self.block(self.sentences.ends.first()?.block.as_ref()?));
        Some(quote! {
            fn exit(&mut #this, #context: &#runtime::Context<#checked>) {
                #view
                #block
            }
        })
    }
}
