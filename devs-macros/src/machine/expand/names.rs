//! Phases and ports. The macro cannot see their declaration, so it has the compiler check them.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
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
        let phases = self.model_type("Phase");
        quote_spanned!(name.span()=> #phases::#name)
    }

    /// One of the types that `#[atomic]` gives the model.
    pub(super) fn model_type(&self, name: &str) -> TokenStream {
        let (runtime, name) = (&self.header.runtime, super::local(name));
        quote!(<Self as #runtime::Model>::#name)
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
        access(&self.header.runtime, bags, port, direction, &complaint)
    }

    /// Statements that fail to compile if the model declares a phase that has no lifetime.
    pub(super) fn coverage(&self) -> Option<TokenStream> {
        let lifetimes = &self.sentences.lifetimes;
        if self.sentences.may_lack(Kind::Lifetime) || lifetimes.is_empty() {
            return None;
        }
        let (runtime, private) = (&self.header.runtime, self.header.runtime.private());
        let names = lifetimes.iter().map(|lifetime| text(&lifetime.phase));
        let phases = lifetimes.iter().map(|lifetime| self.phase(&lifetime.phase));
        let at = generated_at(self.header.model.span());
        let private_here = runtime.private_at(at);
        let ty = self.model_type("Phase");
        // The constant hangs on the phase type, which is concrete even in a generic model, so
        // `cargo check` evaluates it. It does not if a misspelt phase spoils the list before it.
        Some(quote_spanned! {at=>
            trait EveryPhase: #runtime::Phase {
                const HAS_A_LIFETIME: () = {
                    let omissions = #private::Omissions::find(Self::NAMES, &[#(#names),*]);
                    if let #private::core::option::Option::Some(omissions) = omissions {
                        #private_here::core::panic!("{}", omissions.text());
                    }
                };
            }
            impl<P: #runtime::Phase> EveryPhase for P {}
            let _ = [#(#phases),*];
            let () = <#ty as EveryPhase>::HAS_A_LIFETIME;
        })
    }
}
