//! The parts that sentences share: phases, users' code and endings.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::parse::Parser;
use syn::{Expr, Ident, Pat};

use super::words::{Words, is_group, is_punct, is_word};
use crate::machine::syntax::Pattern;

pub fn phase(words: &mut Words) -> syn::Result<Ident> {
    let path: Vec<_> = (words.rest().iter())
        .enumerate()
        .take_while(|&(at, token)| match at % 3 {
            0 => matches!(token, TokenTree::Ident(_)),
            _ => is_punct(Some(token), ':'),
        })
        .map(|(_, token)| token.clone())
        .collect();
    if let [_, _, .., TokenTree::Ident(name)] = path.as_slice() {
        let message =
            format!("write `{name}` alone: a machine knows the phases of its own model only");
        return Err(syn::Error::new_spanned(TokenStream::from_iter(path), message));
    }
    words.name(None)
}

/// What stands in the parentheses after a port, if anything does.
pub fn argument(words: &mut Words) -> Option<TokenStream> {
    let mut tokens: Vec<_> = words.group(Delimiter::Parenthesis)?.stream().into_iter().collect();
    tokens.pop_if(|last| is_punct(Some(last), ','));
    (!tokens.is_empty()).then(|| tokens.into_iter().collect())
}

pub fn pattern(tokens: TokenStream) -> syn::Result<Pattern> {
    match Pat::parse_multi_with_leading_vert.parse2(tokens.clone()) {
        Ok(tree) => Ok(Pattern { tokens, tree }),
        Err(_) => Err(syn::Error::new_spanned(
            tokens,
            "expected one pattern for the message, such as `job`, `(x, y)` or `Some(n)`",
        )),
    }
}

pub fn guard(words: &mut Words) -> syn::Result<Option<TokenStream>> {
    if !words.eat("if") {
        return Ok(None);
    }
    let tokens = words.until(|_, rest| opens_move(rest));
    if !tokens.is_empty() && !opens_move(words.rest()) {
        return Err(words.expected("`go to` to follow the guard"));
    }
    expression(tokens, "a condition", words).map(Some)
}

/// What follows the `if` of an output. It may hold the word `output` itself.
pub fn output_guard(words: &mut Words) -> syn::Result<TokenStream> {
    let is_whole =
        |guard: &[TokenTree]| syn::parse2::<Expr>(guard.iter().cloned().collect()).is_ok();
    let tokens = words.until(|guard, rest| is_word(rest.first(), "output") && is_whole(guard));
    if !is_word(words.peek(), "output") {
        return Err(words.expected("a condition, and then `output`"));
    }
    Ok(tokens)
}

/// Whether `tokens` begin with `go to`, or with a `stay` that only the sentence's ending follows.
pub fn opens_move(tokens: &[TokenTree]) -> bool {
    let mut after = tokens.iter().skip(1).peekable();
    if is_word(tokens.first(), "go") {
        return is_word(after.next(), "to");
    }
    after.next_if(|token| is_group(Some(token), Delimiter::Brace));
    is_word(tokens.first(), "stay") && after.all(|token| is_punct(Some(token), ';'))
}

/// Makes sure that `tokens` are an expression, or they would spoil all the code around them.
pub fn expression(tokens: TokenStream, what: &str, words: &Words) -> syn::Result<TokenStream> {
    if tokens.is_empty() {
        return Err(words.expected(what));
    }
    if syn::parse2::<Expr>(tokens.clone()).is_err() {
        let message = format!("expected {what}, but this is not one whole Rust expression");
        return Err(syn::Error::new_spanned(tokens, message));
    }
    Ok(tokens)
}

pub fn semicolon(words: &Words) -> syn::Result<()> {
    if is_punct(words.peek(), ';') {
        Ok(())
    } else if is_group(words.peek(), Delimiter::Brace) {
        Err(words
            .error("only `from`, `when` and `to end` take a block; end this sentence with `;`"))
    } else {
        Err(words.expected("`;`"))
    }
}

pub fn ending(words: &mut Words) -> syn::Result<Option<Group>> {
    let block = words.group(Delimiter::Brace);
    match words.peek() {
        None if block.is_some() => Ok(block.cloned()),
        next if is_punct(next, ';') => Ok(block.cloned()),
        next if is_word(next, "if") => Err(words.error("put the guard before `go to` or `stay`")),
        _ if block.is_some() => Err(words.error("the block ends the sentence; remove this")),
        _ => Err(words.expected("`;` or a block")),
    }
}
