//! Reaches a port of another model, whose declaration the macro cannot see.

use proc_macro2::TokenStream;
use quote::quote_spanned;
use syn::Ident;

use super::Direction;
use crate::runtime::Runtime;
use crate::tokens::generated_at;

/// What rustc says when a trait that stands for a rule is not implemented.
pub struct Complaint {
    pub message: String,
    pub label: String,
    pub note: String,
}

impl quote::ToTokens for Complaint {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { message, label, note } = self;
        tokens.extend(quote::quote! {
            #[diagnostic::on_unimplemented(message = #message, label = #label, note = #note)]
        });
    }
}

/// The place `ports.port`, where the variable `ports` refers to a model's inputs or outputs. A
/// port of the other direction gets `complaint`, and an unknown one gets rustc's suggestions.
pub fn access(
    runtime: &Runtime,
    ports: &Ident,
    port: &Ident,
    direction: Direction,
    complaint: &Complaint,
) -> TokenStream {
    let private = runtime.private();
    let (rule, kind) = match direction {
        Direction::Input => ("AnInput", "Receives"),
        Direction::Output => ("AnOutput", "Sends"),
    };
    let (rule, kind) = (Ident::new(rule, port.span()), Ident::new(kind, port.span()));
    let declarations = quote_spanned! {generated_at(port.span())=>
        #[allow(unused_imports)]
        use #private::NoDirectory as _;

        #complaint
        trait #rule {
            type Verdict;
            fn verdict(&self) -> Self::Verdict;
        }

        #[diagnostic::do_not_recommend]
        impl<T: #private::#kind> #rule for T {
            type Verdict = #private::Found;
            #[inline(always)]
            fn verdict(&self) -> #private::Found { #private::Found }
        }
    };
    let entry = quote_spanned!(generated_at(port.span())=> #ports.__directory()[0]);
    let verdict = quote_spanned!(port.span()=> #rule::verdict(&#entry.#port));
    quote_spanned!(generated_at(port.span())=> ({ #declarations #verdict }).pass(#ports).#port)
}
