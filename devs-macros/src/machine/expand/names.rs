//! Phases and ports. The macro cannot see their declaration, so it has the compiler check them.

use proc_macro2::TokenStream;
use quote::quote_spanned;
use syn::Ident;
use syn::spanned::Spanned;

use super::Writer;
use crate::machine::syntax::Kind;
use crate::ports::{Complaint, Direction, access};
use crate::tokens::{generated_at, source_text, text};

impl Writer<'_> {
    /// Every use takes the name from the phase's lifetime, so a name that the model lacks is
    /// reported once.
    pub(super) fn phase(&self, phase: &Ident) -> TokenStream {
        let name = self.sentences.lifetime_of(phase).map_or(phase, |lifetime| &lifetime.phase);
        let (runtime, model) = (&self.header.runtime, &self.checked);
        quote_spanned!(name.span()=> <#model as #runtime::Model>::Phase::#name)
    }

    /// The messages on an input port, as a slice.
    pub(super) fn input_bag(&self, bags: &Ident, port: &Ident) -> TokenStream {
        let bag = self.bag(bags, port, Direction::Input, "`receive` takes an input");
        quote_spanned!(generated_at(port.span())=> &*#bag)
    }

    pub(super) fn output_bag(&self, bags: &Ident, port: &Ident) -> TokenStream {
        self.bag(bags, port, Direction::Output, "`output` takes an output")
    }

    fn bag(&self, bags: &Ident, port: &Ident, direction: Direction, label: &str) -> TokenStream {
        let (name, model) = (text(port), source_text(&self.header.model).replace(['{', '}'], ""));
        let (wanted, found) = (direction.noun(), direction.opposite().noun());
        let complaint = Complaint {
            message: format!("`{name}` is an {found} of `{model}`, not an {wanted}"),
            label: label.to_owned(),
            note: format!("name a port from `{wanted}s(...)`, or declare `{name}` there too"),
        };
        let mut bags = bags.clone();
        bags.set_span(generated_at(port.span()));
        access(&self.header.runtime, &bags, port, direction, &complaint)
    }

    /// A constant expression that fails if the model declares a phase that has no lifetime.
    pub(super) fn coverage(&self) -> Option<TokenStream> {
        let lifetimes = &self.sentences.lifetimes;
        if self.sentences.may_lack(Kind::Lifetime) || lifetimes.is_empty() {
            return None;
        }
        let at = generated_at(self.header.model.span());
        let (runtime, private) = (&self.header.runtime, self.header.runtime.private_at(at));
        let names = lifetimes.iter().map(|lifetime| text(&lifetime.phase));
        let phases = lifetimes.iter().map(|lifetime| self.phase(&lifetime.phase));
        let model = &self.checked;
        // A misspelt phase spoils the list, so the right spelling is not reported as left out.
        Some(quote_spanned! {at=> {
            let _ = [#(#phases),*];
            let __declared = <<#model as #runtime::Model>::Phase as #runtime::Phase>::NAMES;
            let __omissions = #private::Omissions::find(__declared, &[#(#names),*]);
            if let #private::core::option::Option::Some(__omissions) = __omissions {
                #private::core::panic!("{}", __omissions.text());
            }
        }})
    }
}
