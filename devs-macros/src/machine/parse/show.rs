//! The sentence that names a quantity.

use proc_macro2::{TokenStream, TokenTree};
use syn::Expr;

use super::parts::{expression, semicolon};
use super::words::{Words, is_punct};
use crate::machine::syntax::Shown;

pub fn show(words: &mut Words) -> syn::Result<Shown> {
    words.form = "show name = value[, slope rate][, acceleration rate];";
    words.expect("show")?;
    let Some(TokenTree::Ident(name)) = words.peek() else {
        return Err(words.expected("a name for the quantity"));
    };
    words.eat(&name.to_string());
    if !words.eat_punct('=') {
        return Err(words.expected("`=`"));
    }
    let value = number(words)?;
    let mut rates = [None, None];
    while words.eat_punct(',') {
        let mut open = rates.iter_mut().zip(["slope", "acceleration"]);
        let Some((rate, _)) = open.find(|(rate, word)| rate.is_none() && words.eat(word)) else {
            return Err(words.expected("`slope` or `acceleration`, once each"));
        };
        *rate = Some(number(words)?);
    }
    semicolon(words)?;
    let [slope, acceleration] = rates;
    Ok(Shown { name: name.clone(), value, slope, acceleration })
}

/// It may hold commas itself, as between type arguments.
fn number(words: &mut Words) -> syn::Result<TokenStream> {
    let is_whole =
        |taken: &[TokenTree]| syn::parse2::<Expr>(taken.iter().cloned().collect()).is_ok();
    let tokens = words.until(|taken, rest| is_punct(rest.first(), ',') && is_whole(taken));
    expression(tokens, "a number", words)
}
