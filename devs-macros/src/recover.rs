//! Parsing that goes on after a mistake, so that one bad line costs one error.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, Ident, Token, Visibility};

use crate::errors::Errors;

/// What a port or a component starts with.
#[derive(Clone)]
pub struct Head {
    pub attrs: Vec<Attribute>,
    pub vis: Visibility,
    pub name: Ident,
}

impl Head {
    /// The visibility of the entry's field: its own, or else its model's.
    pub fn vis_or<'a>(&'a self, model: &'a Visibility) -> &'a Visibility {
        if matches!(self.vis, Visibility::Inherited) { model } else { &self.vis }
    }
}

/// Removes the attribute `#[name]` from `attrs`, and tells whether it was there.
pub fn take_flag(attrs: &mut Vec<Attribute>, name: &str, errors: &mut Errors) -> bool {
    let flags: Vec<_> = attrs.extract_if(.., |attr| attr.path().is_ident(name)).collect();
    for (position, flag) in flags.iter().enumerate() {
        if position > 0 {
            errors.at(flag, format!("`#[{name}]` is given twice; remove one"));
        } else if flag.meta.require_path_only().is_err() {
            errors.at(flag, format!("`#[{name}]` takes no arguments"));
        }
    }
    !flags.is_empty()
}

/// An entry of a list that has the form `name: rest`.
pub trait Entry: Sized {
    /// What it is called, as in "port".
    const NOUN: &str;
    /// A correct entry, for messages.
    const EXAMPLE: &str;

    /// Reads what follows `name:`.
    fn parse_rest(head: Head, input: ParseStream) -> syn::Result<Self>;

    /// Makes what it can of an entry that is wrong after its name, and reports the mistake.
    fn salvage(head: Head, rest: TokenStream, errors: &mut Errors) -> Self;
}

/// Reads a list of entries that commas separate. The flag tells that none was wrong, and so that
/// no name can have been lost.
pub fn entries<T: Entry>(tokens: TokenStream, errors: &mut Errors) -> (Vec<T>, bool) {
    let (mut items, mut complete) = (Vec::new(), true);
    each_item(tokens, |input| {
        if let Ok(item) = attempt(input, whole_entry) {
            return items.push(item);
        }
        let (tokens, separator) = take_entry(input);
        if let Ok(item) = whole_entry.parse2(tokens.clone()) {
            match separator {
                Some(wrong) => errors.at(wrong, format!("expected `,` between {}s", T::NOUN)),
                None => errors
                    .at(tokens.into_iter().last(), format!("expected `,` after this {}", T::NOUN)),
            }
            return items.push(item);
        }
        complete = false;
        let split = |input: ParseStream| Ok((head::<T>(input)?, input.parse()?));
        if let Some((head, rest)) = errors.keep(split.parse2(tokens)) {
            items.push(T::salvage(head, rest, errors));
        }
    });
    (items, complete)
}

fn whole_entry<T: Entry>(input: ParseStream) -> syn::Result<T> {
    let head = head::<T>(input)?;
    input.parse::<Token![:]>()?;
    let item = T::parse_rest(head, input)?;
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
    }
    Ok(item)
}

fn head<T: Entry>(input: ParseStream) -> syn::Result<Head> {
    let start = input.span();
    let attrs = input.call(Attribute::parse_outer)?;
    let vis = input.parse()?;
    let expected = format!("expected a {}, as in `{}`", T::NOUN, T::EXAMPLE);
    Ok(Head { attrs, vis, name: name(input, start, &expected)? })
}

/// Reads a name. The error is at the token in its place, or at `before` if there is none.
pub fn name(input: ParseStream, before: Span, expected: &str) -> syn::Result<Ident> {
    let span = next_span(input, before);
    input.parse().map_err(|_| match input.fork().call(Ident::parse_any) {
        Ok(word) if !["self", "Self", "super", "crate", "_"].iter().any(|never| word == never) => {
            syn::Error::new(span, format!("`{word}` is a Rust keyword; write `r#{word}`"))
        }
        _ => syn::Error::new(span, expected),
    })
}

/// The span of the next token, or `before` at the end of the input.
pub fn next_span(input: ParseStream, before: Span) -> Span {
    if input.is_empty() { before } else { input.span() }
}

/// Takes the tokens up to the start of the next entry, with the `,` or `;` that ends them apart.
fn take_entry(input: ParseStream) -> (TokenStream, Option<TokenTree>) {
    let mut tokens = Vec::new();
    while input.peek(Token![#]) && input.peek2(syn::token::Bracket) {
        tokens.extend([next(input), next(input)].into_iter().flatten());
    }
    if let Ok(vis) = attempt(input, Visibility::parse) {
        tokens.extend(vis.into_token_stream());
    }
    tokens.extend(next(input));
    while !input.is_empty() && !starts_entry(input.cursor()) {
        tokens.extend(next(input));
    }
    let is_alone = tokens.len() == 1;
    let separator = tokens.pop_if(|last| !is_alone && (is_punct(last, ',') || is_punct(last, ';')));
    (tokens.into_iter().collect(), separator)
}

fn starts_entry(cursor: Cursor) -> bool {
    let punct =
        |cursor: Cursor| cursor.punct().map(|(punct, _)| (punct.as_char(), punct.spacing()));
    match cursor.ident() {
        Some((word, _)) if word == "pub" => true,
        Some((_, rest)) => punct(rest) == Some((':', Spacing::Alone)),
        None => matches!(punct(cursor), Some(('#', _))),
    }
}

pub fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

pub fn next(input: ParseStream) -> Option<TokenTree> {
    input.parse().ok()
}

/// Takes the tokens up to `separator`, which it consumes.
pub fn take_through(input: ParseStream, separator: char) -> TokenStream {
    std::iter::from_fn(|| next(input)).take_while(|token| !is_punct(token, separator)).collect()
}

/// Takes the next token if it is a group in `delimiter`.
pub fn group(input: ParseStream, delimiter: Delimiter) -> Option<Group> {
    let taken = input.step(|cursor| {
        let (inside, span, rest) = cursor.group(delimiter).ok_or_else(|| cursor.error(""))?;
        // Only the original remembers how its tokens were spaced.
        if let Some((TokenTree::Group(original), _)) = cursor.token_tree()
            && original.delimiter() == delimiter
        {
            return Ok((original, rest));
        }
        let mut group = Group::new(delimiter, inside.token_stream());
        group.set_span(span.join());
        Ok((group, rest))
    });
    taken.ok()
}

/// Runs `parser`, and leaves the input where it was if that fails.
pub fn attempt<T>(
    input: ParseStream,
    parser: impl Fn(ParseStream) -> syn::Result<T>,
) -> syn::Result<T> {
    let fork = input.fork();
    parser(&fork)?;
    // Tokens left over inside a group come to light only when a parse ends, so run a whole one.
    let mut taken = TokenStream::new();
    let mut cursor = input.cursor();
    while cursor < fork.cursor()
        && let Some((token, rest)) = cursor.token_tree()
    {
        taken.extend([token]);
        cursor = rest;
    }
    let value = parser.parse2(taken)?;
    input.advance_to(&fork);
    Ok(value)
}

/// Calls `item` until the tokens are used up. A token that it leaves untouched is skipped.
pub fn each_item(tokens: TokenStream, mut item: impl FnMut(ParseStream)) {
    let all = |input: ParseStream| {
        while !input.is_empty() {
            let before = input.cursor();
            item(input);
            if input.cursor() == before {
                next(input);
            }
        }
        Ok(())
    };
    let _ = all.parse2(tokens);
}

/// Parses all of `tokens`. An error at their end is put on the last token, or on `before`.
pub fn parse_all<T: Parse>(tokens: TokenStream, before: Span) -> syn::Result<T> {
    parse_all_with(T::parse, tokens, before)
}

pub fn parse_all_with<T>(
    parser: impl FnOnce(ParseStream) -> syn::Result<T>,
    tokens: TokenStream,
    before: Span,
) -> syn::Result<T> {
    let mut group = Group::new(Delimiter::Parenthesis, tokens.clone());
    group.set_span(tokens.into_iter().last().map_or(before, |last| last.span()));
    let inside = |input: ParseStream| {
        let content;
        syn::parenthesized!(content in input);
        parser(&content)
    };
    inside.parse2(TokenTree::Group(group).into())
}

/// One of syn's errors, in words that say `what` is at fault.
pub fn within(error: &syn::Error, what: &str) -> syn::Error {
    let detail = error.to_string();
    let message = if detail.starts_with("unexpected end of input") {
        format!("{what} is unfinished")
    } else if detail.starts_with("expected one of") || detail.starts_with("unexpected token") {
        format!("this does not fit in {what}")
    } else {
        format!("{detail} in {what}")
    };
    syn::Error::new(error.span(), message)
}

/// Whether two tokens are known to be on different lines.
pub fn lines_differ(first: Span, second: Span) -> bool {
    proc_macro::is_available() && first.unwrap().line() != second.unwrap().line()
}
