//! What the tests of the stages share.

use proc_macro2::TokenTree;
use quote::ToTokens;

use crate::errors::Errors;

/// The text of each error.
pub fn messages(errors: &Errors) -> Vec<String> {
    let text = |token| match token {
        TokenTree::Group(call) => syn::parse2::<syn::LitStr>(call.stream()).ok(),
        _ => None,
    };
    errors.to_token_stream().into_iter().filter_map(text).map(|text| text.value()).collect()
}
