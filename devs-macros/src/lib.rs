//! The procedural macros of `devs-runtime`. Depend on that crate, which re-exports them.

mod atomic;
mod cfg;
mod coupled;
#[allow(dead_code)]
mod errors;
mod ports;
mod recover;
#[allow(dead_code)]
mod runtime;
mod suggest;
mod tokens;

use proc_macro::TokenStream;

/// Declares the ports and phases of an atomic model.
#[proc_macro_attribute]
pub fn atomic(options: TokenStream, item: TokenStream) -> TokenStream {
    atomic::expand(options.into(), item.into()).into()
}

/// Declares a coupled model.
#[proc_macro]
pub fn coupled(input: TokenStream) -> TokenStream {
    coupled::expand(input.into()).into()
}
