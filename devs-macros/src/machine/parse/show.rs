//! The sentence that names a quantity.

use proc_macro2::{TokenStream, TokenTree};
use syn::Expr;

use super::parts::{expression, semicolon};
use super::words::{Words, is_punct};
use crate::machine::syntax::{Motion, Shown};

const NO_RATE: &str =
    "`at` is for a quantity that moves\ngive this one a `slope`, or remove the `at`";
const NO_TIME: &str = "a quantity that moves needs the time at which it had this value\n\
    add `, at self.since`, with a field that is set to `cx.now()` whenever the value is set\n\
    or add `, at cx.now()`, if the value is computed from `cx.now()` or `cx.sigma()`";

pub fn show(words: &mut Words) -> syn::Result<Shown> {
    words.form = "show name = value[, slope rate][, acceleration rate][, at time];";
    words.expect("show")?;
    let Some(TokenTree::Ident(name)) = words.peek() else {
        return Err(words.expected("a name for the quantity"));
    };
    words.eat(&name.to_string());
    if !words.eat_punct('=') {
        return Err(words.expected("`=`"));
    }
    let value = number(words)?;
    let mut clauses = [None, None, None];
    while words.eat_punct(',') {
        let mut open = clauses.iter_mut().zip(["slope", "acceleration", "at"]);
        let Some((clause, _)) = open.find(|(clause, word)| clause.is_none() && words.eat(word))
        else {
            return Err(words.expected("`slope`, `acceleration` or `at`, once each"));
        };
        *clause = Some(number(words)?);
    }
    semicolon(words)?;
    let motion = match clauses {
        [None, None, None] => None,
        [None, None, Some(_)] => return Err(syn::Error::new(name.span(), NO_RATE)),
        [_, _, None] => return Err(syn::Error::new(name.span(), NO_TIME)),
        [slope, acceleration, Some(time)] => Some(Motion { slope, acceleration, time }),
    };
    Ok(Shown { name: name.clone(), value, motion })
}

/// It may hold commas itself, as between type arguments.
fn number(words: &mut Words) -> syn::Result<TokenStream> {
    let is_whole =
        |taken: &[TokenTree]| syn::parse2::<Expr>(taken.iter().cloned().collect()).is_ok();
    let tokens = words.until(|taken, rest| is_punct(rest.first(), ',') && is_whole(taken));
    expression(tokens, "a number", words)
}
