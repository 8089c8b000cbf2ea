//! Phases and ports. The macro cannot see their declaration, so it has the compiler check them.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Ident;
use syn::spanned::Spanned;

use super::Writer;
use crate::gate;
use crate::machine::syntax::Kind;
use crate::ports::{Direction, PortUse};
use crate::tokens::{generated_at, source_text, text};

impl Writer<'_> {
    /// Every use takes the name from the sentence that times the phase, so a name that the model
    /// lacks is reported once.
    pub(super) fn phase(&self, phase: &Ident) -> TokenStream {
        let name = self.sentences.timing_of(phase).map_or(phase, |timing| &timing.phase);
        let (runtime, phases) = (&self.header.runtime, phases(name.span()));
        match self.is_generic {
            true => quote_spanned!(name.span()=> <Self as #runtime::Model>::Phase::#name),
            false => quote_spanned!(name.span()=> #phases::#name),
        }
    }

    /// The phases that the model declares, and those that the machine describes, as constants.
    fn phase_names(&self) -> TokenStream {
        let (runtime, model) = (&self.header.runtime, &self.checked);
        let names = self.sentences.timings.iter().map(|timing| text(&timing.phase));
        quote!(<<#model as #runtime::Model>::Phase as #runtime::Phase>::NAMES, &[#(#names),*])
    }

    /// The type of the phases, unless the model lacks several. That is then one error.
    pub(super) fn phase_type(&self) -> TokenStream {
        let (runtime, model) = (&self.header.runtime, &self.header.model);
        let (private, name, names) = (runtime.private(), source_text(model), self.phase_names());
        let fault = quote!(#private::undeclared_phases(#name, #names));
        let check = gate::refuse(runtime, &fault, model.span());
        let phase = quote!(<__Model as #runtime::Model>::Phase);
        let phases = phases(Span::mixed_site());
        quote!(type #phases = <[(); { #check 0 }] as #private::Gate<#phase>>::Passed;)
    }

    /// The messages on an input port, as a slice.
    pub(super) fn input_bag(&self, bags: &Ident, port: &Ident) -> TokenStream {
        let bag = self.bag(bags, port, Direction::Input, "`receive` takes an input");
        quote_spanned!(generated_at(port.span())=> &*#bag)
    }

    pub(super) fn output_bag(&self, bags: &Ident, port: &Ident) -> TokenStream {
        self.bag(bags, port, Direction::Output, "`output` takes an output")
    }

    fn bag(&self, bags: &Ident, port: &Ident, direction: Direction, rule: &str) -> TokenStream {
        let (name, owner) = (text(port), source_text(&self.header.model));
        let (wanted, found) = (direction.noun(), direction.opposite().noun());
        let reversed = format!(
            "`{name}` is an {found} of `{owner}`, but {rule}\n\
             name a port from `{wanted}s(...)`, or declare `{name}` there too"
        );
        let model = (!self.is_generic).then(|| self.checked.clone());
        let mut bags = bags.clone();
        bags.set_span(generated_at(port.span()));
        self.rules.borrow_mut().port(&bags, &PortUse { owner, model, port, direction, reversed })
    }

    /// A constant expression that fails if the model declares a phase that no sentence times.
    pub(super) fn coverage(&self) -> Option<TokenStream> {
        let timings = &self.sentences.timings;
        if self.sentences.may_lack(Kind::Timing) || timings.is_empty() {
            return None;
        }
        let (runtime, names) = (&self.header.runtime, self.phase_names());
        let private = runtime.private();
        let check = gate::refuse(
            runtime,
            &quote!(#private::omitted_phases(#names)),
            self.header.model.span(),
        );
        let phases = timings.iter().map(|timing| self.phase(&timing.phase));
        // A misspelt phase spoils the list, so the right spelling is not reported as left out.
        Some(quote!({ let _ = [#(#phases),*]; #check }))
    }
}

/// rustc shows this name in an error.
fn phases(span: Span) -> Ident {
    Ident::new("phases_of_the_machine", span)
}
