//! The path by which generated code reaches `devs_runtime`.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::{Path, Token};

/// The runtime crate: `::devs_runtime`, unless a `crate = path` option names it otherwise.
#[derive(Clone, Default)]
pub struct Runtime(pub Option<Path>);

impl Runtime {
    /// Reads the `crate = path;` that may open a function-like macro.
    pub fn parse_leading(input: ParseStream) -> syn::Result<Self> {
        if !input.peek(Token![crate]) {
            return Ok(Self::default());
        }
        let keyword: Token![crate] = input.parse()?;
        let rest = || {
            input.parse::<Token![=]>()?;
            let path = Path::parse_mod_style(input)?;
            input.parse::<Token![;]>()?;
            syn::Result::Ok(Self(Some(path)))
        };
        let form = "expected `crate = path;`, with the path to `devs_runtime`";
        rest().map_err(|_| syn::Error::new(keyword.span, form))
    }

    /// The hidden module that holds what generated code calls.
    pub fn private(&self) -> TokenStream {
        quote!(#self::__private)
    }

    /// The same path shown at `span`, so that an error in a call points at the user's token.
    pub fn private_at(&self, span: Span) -> TokenStream {
        let relocate = |mut token: proc_macro2::TokenTree| {
            token.set_span(token.span().located_at(span));
            token
        };
        self.private().into_iter().map(relocate).collect()
    }
}

impl ToTokens for Runtime {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match &self.0 {
            Some(path) => path.to_tokens(tokens),
            None => tokens.extend(quote!(::devs_runtime)),
        }
    }
}
