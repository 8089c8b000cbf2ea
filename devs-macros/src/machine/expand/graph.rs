//! The graph as data, for diagrams.

use proc_macro2::TokenStream;
use quote::quote;

use crate::machine::syntax::{Exit, Output, Reaction, Sentences, Timing, same};
use crate::runtime::Runtime;
use crate::tokens::text;

pub fn constant(runtime: &Runtime, sentences: &Sentences) -> Option<TokenStream> {
    let private = runtime.private();
    let option = quote!(#private::core::option::Option);
    let optional = |text: Option<String>| match text {
        Some(text) => quote!(#option::Some(#text)),
        None => quote!(#option::None),
    };

    let source_text = |code: &TokenStream| sentences.source.of(code);
    let start = text(&sentences.timings.iter().find(|l| l.start.is_some())?.phase);
    let phases = sentences.timings.iter().map(|Timing { phase, hold, .. }| {
        let keyword = hold.as_ref().map(|hold| hold.keyword().to_string()).unwrap_or_default();
        let (name, time) =
            (text(phase), optional(hold.as_ref().map(|hold| source_text(&hold.time))));
        let outputs = sentences.outputs.iter().filter(|output| same(&output.phase, phase));
        let ports = outputs.clone().map(|output| text(&output.port));
        let sendings = outputs.map(|Output { sends_all, guard, .. }| {
            let guard = optional(guard.as_ref().map(source_text));
            quote!(#private::GraphOutput { sends_all: #sends_all, guard: #guard })
        });
        quote! {
            #private::GraphPhase {
                name: #name, lifetime: #time, keyword: #keyword,
                outputs: &[#(#ports),*], sendings: &[#(#sendings),*],
            }
        }
    });

    let exits = sentences.exits.iter().map(|Exit { position, phase, target, guard, .. }| {
        (position, phase, [Some(text(target)), None, None, guard.as_ref().map(source_text)])
    });
    let reactions = sentences.reactions.iter().map(|rule| {
        let Reaction { position, phase, target, port, pattern, guard, .. } = rule;
        let pattern = pattern.as_ref().map(|pattern| source_text(&pattern.tokens));
        let guard = guard.as_ref().map(source_text);
        (position, phase, [target.as_ref().map(text), Some(text(port)), pattern, guard])
    });
    let mut rules: Vec<_> = exits.chain(reactions).collect();
    rules.sort_by_key(|&(position, ..)| position);
    let rules = rules.into_iter().map(|(_, from, parts)| {
        let (from, [to, port, pattern, guard]) = (text(from), parts.map(optional));
        quote! {
            #private::GraphRule { from: #from, to: #to, port: #port, pattern: #pattern, guard: #guard }
        }
    });

    let receives_first = !sentences.ties.is_empty();
    Some(quote! {
        const GRAPH: #option<&'static #private::MachineGraph> = #option::Some(&#private::MachineGraph {
            start: #start,
            receives_first: #receives_first,
            phases: &[#(#phases),*],
            rules: &[#(#rules),*],
        });
    })
}
