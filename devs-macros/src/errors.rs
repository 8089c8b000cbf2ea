//! Collects the mistakes of a stage, so that they are reported together.

use std::fmt::Display;

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::Ident;
use syn::ext::IdentExt;

/// The mistakes found so far, in the order of finding.
#[derive(Default)]
pub struct Errors(Vec<syn::Error>);

impl Errors {
    pub fn push(&mut self, error: syn::Error) {
        self.0.push(error);
    }

    /// Records a mistake that underlines all of `tokens`.
    pub fn at(&mut self, tokens: impl ToTokens, message: impl Display) {
        self.push(syn::Error::new_spanned(tokens, message));
    }

    /// Gives the value of `result`, or records its error.
    pub fn keep<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// A type that repeats the first mistake, if there is one. rustc shows a repeated error once,
    /// and says nothing of whatever has such a type.
    pub fn failure(&self) -> Option<syn::Type> {
        self.0.first().map(crate::gate::error_type)
    }

    /// Keeps the first item of each name, and reports the others as a repeated `what`.
    pub fn drop_repeats<T>(&mut self, items: &mut Vec<T>, what: &str, name: impl Fn(&T) -> &Ident) {
        let mut seen = std::collections::HashSet::new();
        items.retain(|item| {
            let name = name(item);
            let is_new = seen.insert(name.unraw());
            if !is_new {
                let text = name.unraw();
                self.at(name, format!("{what} `{text}` is declared twice; rename or remove one"));
            }
            is_new
        });
    }
}

impl ToTokens for Errors {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.0.iter().map(syn::Error::to_compile_error));
    }
}
