//! Types that stop a cascade of errors.
//!
//! rustc says nothing of a type that depends on a constant that failed to compile. So a check goes
//! into the length of an array, and generated code names the user's type by way of that array.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Type};

use crate::runtime::Runtime;
use crate::tokens::generated_at;

/// A type that reports `error`, once however often it is repeated.
pub fn error_type(error: &syn::Error) -> Type {
    let first = error.clone().into_iter().take(1).map(|error| error.to_compile_error());
    Type::Verbatim(quote!(<[(); #(#first)*] as ::core::iter::IntoIterator>::Item))
}

/// `ty`, if it is a model. It must name no generic parameter.
pub fn model(runtime: &Runtime, ty: &impl ToTokens) -> TokenStream {
    passed(runtime, ty, &requirement(runtime, "AsModel", ty), Span::call_site())
}

/// `ty`, if it is a model that can run. It must name no generic parameter.
pub fn runner(runtime: &Runtime, ty: &impl ToTokens) -> TokenStream {
    // An error in the second check is shown at the brackets of the first.
    let span = ty.to_token_stream().span();
    let model = passed(runtime, ty, &requirement(runtime, "AsModel", ty), span);
    passed(runtime, ty, &requirement(runtime, "AsRunner", &model), Span::call_site())
}

/// A type that exists if `ty` meets the runtime's requirement `name`. The error is shown at `ty`.
pub fn requirement(runtime: &Runtime, name: &str, ty: &impl ToTokens) -> TokenStream {
    let tokens = ty.to_token_stream();
    let (first, last) = (tokens.span(), tokens.clone().into_iter().last().span());
    let path = runtime.private().into_iter().map(|mut token| {
        // A path of the user's keeps its hygiene, for `$crate`.
        token.set_span(if runtime.0.is_some() { token.span().located_at(first) } else { first });
        token
    });
    let (name, end) = (Ident::new(name, first), quote_spanned!(last=> >));
    quote_spanned!(first=> #(#path)*::#name<#tokens #end)
}

/// `ty`, if the type `checked` exists.
fn passed(runtime: &Runtime, ty: &impl ToTokens, checked: &TokenStream, at: Span) -> TokenStream {
    let private = runtime.private();
    let check = quote!(::core::mem::size_of::<#checked>());
    quote_spanned!(at=> <[(); #check] as #private::Gate<#ty>>::Passed)
}

/// A statement of a constant that fails at `at` if `fault`, an `Option` of a text, holds one.
pub fn refuse(runtime: &Runtime, fault: &TokenStream, at: Span) -> TokenStream {
    // The editor shows rustc's verdict, and would only be slowed by working it out again.
    if crate::editor::is_asking() {
        return TokenStream::new();
    }
    let at = generated_at(at);
    let private = runtime.private_at(at);
    quote_spanned! {at=>
        if let #private::core::option::Option::Some(__fault) = #fault {
            #private::core::panic!("{}", __fault.as_str());
        }
    }
}
