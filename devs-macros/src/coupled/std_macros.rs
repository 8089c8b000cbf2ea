//! Looks inside the standard macros, the only ones that are known to take expressions.

use proc_macro2::Punct;
use quote::quote;
use syn::parse::ParseStream;
use syn::{Expr, Macro};

use crate::tokens::text;

#[rustfmt::skip]
pub const FORMATTING: [&str; 14] = [
    "format", "format_args", "print", "println", "eprint", "eprintln", "write", "writeln",
    "panic", "unreachable", "todo", "assert", "assert_eq", "assert_ne",
];

pub fn is_named(call: &Macro, names: &[&str]) -> bool {
    let name = call.path.segments.last().map(|last| text(&last.ident)).unwrap_or_default();
    names.contains(&name.strip_prefix("debug_").unwrap_or(&name))
}

/// Lets `edit` change each expression that a standard macro is given.
pub fn each_argument(call: &mut Macro, mut edit: impl FnMut(&mut Expr)) {
    if !is_named(call, &FORMATTING) && !is_named(call, &["vec", "dbg"]) {
        return;
    }
    let list = |input: ParseStream| {
        let mut arguments: Vec<(Expr, Option<Punct>)> = Vec::new();
        while !input.is_empty() {
            let argument = input.parse()?;
            arguments.push((argument, (!input.is_empty()).then(|| input.parse()).transpose()?));
        }
        Ok(arguments)
    };
    let Ok(mut arguments) = call.parse_body_with(list) else { return };
    arguments.iter_mut().for_each(|(argument, _)| edit(argument));
    call.tokens = arguments.iter().map(|(argument, mark)| quote!(#argument #mark)).collect();
}
