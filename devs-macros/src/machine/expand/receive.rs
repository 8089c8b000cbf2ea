//! The external transition: port by port, message by message.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Ident;

use super::{Writer, local};
use crate::machine::syntax::{Header, Reaction, Timing, same};
use crate::tokens::{generated_at, text};

impl Writer<'_> {
    pub(super) fn delta_ext(&self) -> TokenStream {
        let Self { this, context, checked, header: Header { runtime, .. }, .. } = self;
        let bags = local("__input");
        let mut ports: Vec<&Ident> = Vec::new();
        for Reaction { port, .. } in &self.sentences.reactions {
            if !ports.iter().any(|known| same(known, port)) {
                ports.push(port);
            }
        }
        let (private, names) = (runtime.private(), ports.iter().map(|port| text(port)));
        let locals: Vec<_> = (0..ports.len()).map(|at| local(&format!("__bag_{at}"))).collect();
        let found: Vec<_> = ports.iter().map(|port| self.input_bag(&bags, port)).collect();
        let loops = ports.iter().zip(&locals).map(|(port, bag)| self.port(bag, port));
        quote! {
            #[inline]
            fn delta_ext(&mut #this, #context: &mut #runtime::Context<#checked>, #bags: &<#checked as #runtime::Model>::Input) {
                #(let #locals = #found;)*
                #private::unruled::<#checked>(#this, #context, #bags, &[#(#names),*], &[#(#locals.len()),*]);
                #(#loops)*
            }
        }
    }

    /// The loop over one port's bag. A rule that takes a message continues it, and a rule that
    /// takes all that are left ends it. So only an unmatched message reaches its end.
    fn port(&self, bag: &Ident, port: &Ident) -> TokenStream {
        let Self { this, context, checked, header: Header { runtime, .. }, .. } = self;
        let rules: Vec<_> =
            self.sentences.reactions.iter().filter(|r| same(&r.port, port)).collect();
        let [left, all, one, tail] = ["__left", "__all", "__one", "__tail"].map(local);
        let mut offers = Vec::new();
        let mut arms = Vec::new();
        for Timing { phase, .. } in &self.sentences.timings {
            let rules: Vec<_> = rules.iter().copied().filter(|r| same(&r.phase, phase)).collect();
            let mut tries = Vec::new();
            for run in rules.chunk_by(|a, b| a.takes_all == b.takes_all) {
                tries.push(if run.iter().any(|rule| rule.takes_all) {
                    // A bag that these rules refuse is not offered again, one message shorter.
                    let offered = local(&format!("__offered_{}", offers.len()));
                    let attempt = self.first_match(&all, run, &quote!(break;));
                    offers.push(quote!(let mut #offered = false;));
                    quote!(if !#offered { #offered = true; #attempt })
                } else {
                    self.first_match(&one, run, &quote!(continue;))
                });
            }
            let phase = self.phase(phase);
            arms.extend((!tries.is_empty()).then(|| quote!(#phase => { #(#tries)* })));
        }
        let (private, name, body) =
            (runtime.private(), text(port), self.by_phase(arms.into_iter()));
        let body =
            quote!(#body #private::unmatched::<#checked, _>(#this, #context, #name, #bag, #one););
        let checks = rules.chunk_by(|a, b| a.position == b.position);
        let checks = checks.filter_map(|copies| self.hidden_in_each(copies, bag));
        if offers.is_empty() {
            // A `for` would let a pattern decide the type of a misspelt port, and raise a second error.
            let each = quote!(while let [#one, #tail @ ..] = #left { #left = #tail; #body });
            return quote!(#(#checks)* let mut #left = #bag; #each);
        }
        quote! {
            #(#checks)*
            let mut #left = #bag;
            #(#offers)*
            while let #all @ [#one, #tail @ ..] = #left {
                #left = #tail;
                #body
            }
        }
    }

    /// The rule once for each of its phases.
    fn copies(&self, rule: &Reaction) -> impl Iterator<Item = &Reaction> {
        self.sentences.reactions.iter().filter(move |copy| copy.position == rule.position)
    }

    fn pattern(&self, rule: &Reaction) -> TokenStream {
        match &rule.pattern {
            Some(pattern) => self.scope.admit(&pattern.tokens),
            // Clippy would ask for `()` in place of `_` on a port of bare signals.
            None => quote_spanned!(rule.port.span()=> __any),
        }
    }

    /// Dead code that fails if the patterns of earlier rules hide a rule in each of its phases.
    /// They are numbered, so that a range stands for them all, and counts as one pattern.
    fn hidden_in_each(&self, copies: &[&Reaction], bag: &Ident) -> Option<TokenStream> {
        let [rule, _, ..] = copies else { return None };
        let numbered = |numbers: TokenStream, rule: &Reaction| {
            let pattern = self.pattern(rule);
            quote_spanned!(rule.port.span()=> (#numbers, #pattern))
        };
        let mut arms = Vec::new();
        for (number, copy) in copies.iter().enumerate() {
            let earlier = self.sentences.reactions.iter().filter(|other| {
                other.position < rule.position
                    && (other.takes_all, other.guard.is_none()) == (rule.takes_all, true)
                    && same(&other.phase, &copy.phase)
                    && same(&other.port, &rule.port)
            });
            let earlier: Vec<_> = earlier.map(|other| numbered(quote!(#number), other)).collect();
            earlier.first()?;
            arms.push(quote!(#(#earlier => {})*));
        }
        let (last, lint) = (copies.len() - 1, never_hidden(rule));
        let subject = if rule.takes_all { quote!(#bag) } else { quote!(&(#bag)[0]) };
        let pattern = numbered(quote!(0..=#last), rule);
        Some(quote! {
            #[allow(unused_variables, unreachable_patterns)]
            if false {
                match (#last, #subject) { #(#arms)* #lint #pattern => {} _ => {} }
            }
        })
    }

    /// Runs the first of `rules` that matches `subject`, and then `leave`.
    fn first_match(
        &self,
        subject: &Ident,
        rules: &[&Reaction],
        leave: &TokenStream,
    ) -> TokenStream {
        let mut may_be_hidden = false;
        let arms = rules.iter().map(|rule| {
            // Only the compiler knows that `0..=9` covers `5`.
            let lint = may_be_hidden.then(|| match self.copies(rule).count() {
                1 => never_hidden(rule),
                _ => quote!(#[allow(unreachable_patterns)]),
            });
            may_be_hidden |= rule.guard.is_none();
            let pattern = self.pattern(rule);
            let guard = self.guard(rule.guard.as_ref());
            let transition = self.transition(rule.block.as_ref(), rule.target.as_ref());
            quote!(#lint #pattern #guard => { #transition #leave })
        });
        let mut subject = subject.clone();
        if let Some(first) = rules.first() {
            subject.set_span(generated_at(first.port.span()));
        }
        quote!(match #subject { #(#arms)* _ => {} })
    }
}

fn never_hidden(rule: &Reaction) -> TokenStream {
    quote_spanned! {generated_at(rule.port.span())=>
        #[deny(unreachable_patterns, reason = "an earlier rule always matches first, \
            so this rule never runs; put the narrower rule first, or remove one")]
    }
}
