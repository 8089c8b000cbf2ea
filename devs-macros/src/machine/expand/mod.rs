//! From sentences to the `impl Atomic` that one would write by hand.

mod graph;
mod names;
mod receive;
mod scope;

use proc_macro2::{Group, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::Ident;

use self::scope::Scope;
use super::syntax::{Header, Lifetime, Output, Sentences, same};
use crate::gate;
use crate::recover::is_punct;
use crate::tokens::{generated_at, source_text};

/// Writes the code of one machine.
struct Writer<'a> {
    header: &'a Header,
    sentences: &'a Sentences,
    scope: Scope,
    /// The `self` that users' code sees.
    this: Ident,
    /// The context that can schedule, which users' code does not see.
    context: Ident,
    /// The model's type. If that is no model, the compiler says nothing of code that uses this.
    checked: TokenStream,
    is_generic: bool,
}

pub fn behaviour(header: &Header, sentences: &Sentences) -> TokenStream {
    let Header { runtime, attributes, keyword, generics, model } = header;
    let scope = Scope(*keyword);
    let (this, context) = (scope.name("self"), local("__context"));
    let elides_lifetime = ["'_", "&"].iter().any(|mark| source_text(model).contains(mark));
    let is_generic = !generics.params.is_empty() || elides_lifetime;
    let gate = (!is_generic).then(|| gate::model(runtime, model)).into_iter();
    let (checked, owner) = match is_generic {
        true => (quote!(Self), quote!(#model)),
        false => (quote!(__Model), quote!(__Model)),
    };
    let writer = Writer { header, sentences, scope, this, context, checked, is_generic };

    let (docs, attributes): (Vec<_>, Vec<_>) =
        attributes.iter().partition(|attribute| attribute.path().is_ident("doc"));
    let (parameters, _, bounds) = generics.split_for_impl();
    let entries = sentences.lifetimes.iter().map(|lifetime| writer.entry(lifetime));
    let entry_names = sentences.lifetimes.iter().filter_map(|l| writer.entry_name(&l.phase));
    let graph = graph::constant(runtime, sentences);
    let methods = [writer.init(), writer.lambda(), writer.delta_int(), writer.delta_ext()];
    let coverage = writer.coverage().filter(|_| !is_generic);
    quote! {
        #(#attributes)*
        const _: () = {
            #(type __Model = #gate;)*

            trait __Entries: #runtime::Model {
                #(fn #entry_names(&mut self, _: &mut #runtime::Context<Self>);)*
            }

            impl #parameters __Entries for #owner #bounds {
                #(#entries)*
            }

            // For `__Model`, this impl would conflict with those of every dependent crate.
            #(#docs)*
            impl #parameters #runtime::Atomic for #model #bounds {
                #graph
                #(#[doc(hidden)] #methods)*
            }

            #coverage
        };
    }
}

impl Writer<'_> {
    /// The method that enters a phase. Being apart, a duration cannot see a rule's bindings.
    fn entry(&self, lifetime: &Lifetime) -> TokenStream {
        let Self { this, context, checked, header: Header { runtime, .. }, .. } = self;
        let (name, phase) = (self.entry_name(&lifetime.phase), self.phase(&lifetime.phase));
        let body = match &lifetime.duration {
            None => quote!(#context.passivate_in(#phase);),
            Some(duration) => {
                let (view, sigma) = (self.view(), local("__sigma"));
                let at = generated_at(lifetime.phase.span());
                let (private, duration) = (runtime.private_at(at), self.scope.admit(duration));
                let time = quote_spanned!(at=> #private::core::primitive::f64);
                quote! {
                    #view
                    let #sigma: #time = #duration;
                    #context.hold_in(#phase, #sigma);
                }
            }
        };
        quote! {
            #[inline]
            fn #name(&mut #this, #context: &mut #runtime::Context<#checked>) {
                #body
            }
        }
    }

    fn entry_name(&self, phase: &Ident) -> Option<Ident> {
        let place = self.sentences.lifetimes.iter().position(|l| same(&l.phase, phase))?;
        Some(format_ident!("__enter_{place}"))
    }

    /// Runs a rule's block, and then enters its target.
    fn transition(&self, block: Option<&Group>, target: Option<&Ident>) -> TokenStream {
        let Self { this, context, checked, .. } = self;
        let block = block.map(|block| self.block(block));
        let entry = target.and_then(|target| self.entry_name(target)).into_iter();
        quote! {
            #block
            #(<#checked>::#entry(#this, #context);)*
        }
    }

    /// In a closure, `return` ends the block alone, and cannot skip the move or later messages.
    fn block(&self, block: &Group) -> TokenStream {
        let (at, code) = (generated_at(block.span_open()), self.scope.admit(block));
        let tokens: Vec<_> = block.stream().into_iter().collect();
        if matches!(&tokens[..], [.., before, last] if is_punct(last, '.') && !is_punct(before, '.'))
        {
            // The compiler reports the dot of a half-typed `self.`, and goes on as if it were not
            // there. It should not add that the value is unwanted, or has been moved.
            let private = self.header.runtime.private();
            return quote!(if true { let _ = #code; #private::core::unreachable!() });
        }
        quote_spanned!(at=> (|| -> () #code)();)
    }

    /// Binds the read-only `cx`.
    fn view(&self) -> TokenStream {
        let (context, cx) = (&self.context, self.scope.name("cx"));
        quote! {
            let #cx = &*#context;
            let _ = #cx;
        }
    }

    fn guard(&self, guard: Option<&TokenStream>) -> Option<TokenStream> {
        guard.map(|guard| self.scope.admit(guard)).map(|guard| quote!(if #guard))
    }

    /// A `match` on the current phase, in which the phases that `arms` leave out do nothing.
    fn by_phase(&self, arms: impl Iterator<Item = TokenStream>) -> TokenStream {
        let (view, context) = (self.view(), &self.context);
        quote! {
            #view
            match #context.phase() {
                #(#arms)*
                _ => {}
            }
        }
    }

    fn init(&self) -> TokenStream {
        let Self { this, context, checked, header: Header { runtime, .. }, .. } = self;
        let start = self.sentences.lifetimes.iter().find(|lifetime| lifetime.start.is_some());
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

    fn lambda(&self) -> TokenStream {
        let Self { this, context, checked, header: Header { runtime, .. }, .. } = self;
        let bags = local("__output");
        let send = |Output { port, message, .. }: &Output| {
            let at = generated_at(port.span());
            let message = match message {
                Some(message) => self.scope.admit(message),
                None => quote_spanned!(at=> ()),
            };
            let bag = self.output_bag(&bags, port);
            quote_spanned!(at=> { let #bags = &mut *#bags; #bag.send(#message); })
        };
        let arms = self.sentences.lifetimes.iter().filter_map(|Lifetime { phase, .. }| {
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

    fn delta_int(&self) -> TokenStream {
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
}

/// The name of a variable that users' code cannot see.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}
