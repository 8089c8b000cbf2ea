//! Types that stop a cascade of errors.
//!
//! rustc says nothing of a type that depends on a constant that failed to compile. So a check goes
//! into the length of an array, and generated code names the user's type by way of that array.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Type;

use crate::runtime::Runtime;

/// A type that reports `error`, once however often it is repeated.
pub fn error_type(error: &syn::Error) -> Type {
    let first = error.clone().into_iter().take(1).map(|error| error.to_compile_error());
    Type::Verbatim(quote!(<[(); #(#first)*] as ::core::iter::IntoIterator>::Item))
}

/// `ty`, if it is a model. It must name no generic parameter.
pub fn model(runtime: &Runtime, ty: &impl ToTokens) -> TokenStream {
    let private = runtime.private();
    quote!(<[(); <#ty as #private::IsModel>::CHECK] as #private::Gate<#ty>>::Passed)
}

/// `ty`, if it is a model that can run. It must name no generic parameter.
pub fn runner(runtime: &Runtime, ty: &impl ToTokens) -> TokenStream {
    let (private, span) = (runtime.private(), syn::spanned::Spanned::span(&ty.to_token_stream()));
    // An error in the second check is shown at the brackets of the first.
    let model = quote::quote_spanned! {span=>
        <[(); <#ty as #private::IsModel>::CHECK] as #private::Gate<#ty>>::Passed
    };
    quote!(<[(); <#model as #private::HasBehaviour>::CHECK] as #private::Gate<#ty>>::Passed)
}
