//! From sentences to the `impl Atomic` that one would write by hand.

mod graph;
mod methods;
mod names;
mod receive;
mod scope;

use std::cell::RefCell;

use proc_macro2::{Group, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Ident;

use self::scope::Scope;
use super::check::call_on_cx;
use super::syntax::{Header, Hold, Sentences, Timing, same};
use crate::gate;
use crate::ports::Rules;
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
    rules: RefCell<Rules<'a>>,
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
    let rules = RefCell::new(Rules::new(runtime));
    let writer = Writer { header, sentences, scope, this, context, checked, is_generic, rules };

    let (docs, attributes): (Vec<_>, Vec<_>) =
        attributes.iter().partition(|attribute| attribute.path().is_ident("doc"));
    let (parameters, _, bounds) = generics.split_for_impl();
    let entries = sentences.timings.iter().map(|timing| writer.entry(timing));
    let entry_names = sentences.timings.iter().filter_map(|l| writer.entry_name(&l.phase));
    let graph = graph::constant(runtime, sentences);
    let methods = [writer.init(), writer.lambda(), writer.delta_int(), writer.delta_ext()];
    let methods = methods.into_iter().chain(writer.delta_con()).chain(writer.exit());
    let methods = methods.chain(writer.show_quantities());
    let coverage = writer.coverage().filter(|_| !is_generic);
    let phase_type = (!is_generic).then(|| writer.phase_type());
    // With this bound, a missing `#[atomic]` is reported by `__Model` alone.
    let mut assumed = generics.clone();
    if !is_generic {
        assumed
            .make_where_clause()
            .predicates
            .push(syn::parse_quote!(for<'__any> Self: #runtime::Model));
    }
    let (assumed, rules) = (&assumed.where_clause, writer.rules.borrow().to_token_stream());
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
            impl #parameters #runtime::Atomic for #model #assumed {
                #(#[doc(hidden)] #methods)*
                #graph
            }

            #phase_type
            #rules
            #coverage
        };
    }
}

impl Writer<'_> {
    /// The method that enters a phase. Being apart, a duration cannot see a rule's bindings.
    fn entry(&self, timing: &Timing) -> TokenStream {
        let Self { this, context, checked, header: Header { runtime, .. }, .. } = self;
        let (name, phase) = (self.entry_name(&timing.phase), self.phase(&timing.phase));
        let body = match &timing.hold {
            None => quote!(#context.passivate_in(#phase);),
            Some(Hold { is_until, time: duration }) => {
                let hold = if *is_until { quote!(hold_until) } else { quote!(hold_in) };
                let (view, sigma) = (self.view(), local("__sigma"));
                let at = generated_at(timing.phase.span());
                let (private, duration) = (runtime.private_at(at), self.scope.admit(duration));
                let time = quote_spanned!(at=> #private::core::primitive::f64);
                quote! {
                    #view
                    let #sigma: #time = #duration;
                    #context.#hold(#phase, #sigma);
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
        let place = self.sentences.timings.iter().position(|l| same(&l.phase, phase))?;
        Some(format_ident!("__enter_{place}"))
    }

    /// Runs a rule's block, and then enters its target.
    fn transition(&self, block: Option<&Group>, target: Option<&Ident>) -> TokenStream {
        let Self { this, context, checked, .. } = self;
        let block = block.map(|block| match call_on_cx(block.stream(), &["fail"]) {
            Some(_) => self.fallible_block(block),
            None => self.block(block),
        });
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

    /// A block whose `cx` also has `fail`.
    fn fallible_block(&self, block: &Group) -> TokenStream {
        let (context, cx, block) = (&self.context, self.scope.name("cx"), self.block(block));
        let (private, [fallible, cause]) =
            (self.header.runtime.private(), ["__fallible", "__cause"].map(local));
        quote! {
            let #fallible = #private::Fallible::new(&*#context);
            { let #cx = &#fallible; #block }
            if let #private::core::option::Option::Some(#cause) = #fallible.into_cause() {
                #context.fail(#cause);
            }
        }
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
}

/// The name of a variable that users' code cannot see.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}
