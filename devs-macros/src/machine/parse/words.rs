//! A cursor over one sentence, whose errors show the sentence's form.

use std::fmt::Display;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::Ident;

use crate::machine::syntax::Mention;
use crate::ports::Direction;

pub fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if ident == word)
}

pub fn is_punct(token: Option<&TokenTree>, mark: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == mark)
}

pub fn is_group(token: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    matches!(token, Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
}

pub struct Words<'a> {
    tokens: &'a [TokenTree],
    at: usize,
    /// How a sentence of this kind is written.
    pub form: &'static str,
    pub mentions: Vec<Mention>,
}

impl<'a> Words<'a> {
    pub fn new(tokens: &'a [TokenTree]) -> Self {
        Self { tokens, at: 0, form: "", mentions: Vec::new() }
    }

    pub fn rest(&self) -> &'a [TokenTree] {
        &self.tokens[self.at..]
    }

    pub fn peek(&self) -> Option<&'a TokenTree> {
        self.rest().first()
    }

    pub fn read_so_far(&self) -> TokenStream {
        self.tokens[..self.at].iter().cloned().collect()
    }

    /// An error on the next token, or on the last if the sentence breaks off.
    pub fn error(&self, message: impl Display) -> syn::Error {
        let token = self.peek().or(self.tokens.last());
        syn::Error::new(token.map_or_else(Span::call_site, TokenTree::span), message)
    }

    pub fn expected(&self, what: impl Display) -> syn::Error {
        let place = match (self.peek(), self.tokens.last()) {
            (None, Some(TokenTree::Ident(last))) => format!(" after `{last}`"),
            (None, _) => " after this".to_owned(),
            (Some(_), _) => String::new(),
        };
        self.error(format!("expected {what}{place}\nthe form is `{}`", self.form))
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let found = is_word(self.peek(), word);
        self.at += usize::from(found);
        found
    }

    pub fn eat_punct(&mut self, mark: char) -> bool {
        let found = is_punct(self.peek(), mark);
        self.at += usize::from(found);
        found
    }

    /// Reads the space-separated words of `phrase`.
    pub fn expect(&mut self, phrase: &str) -> syn::Result<()> {
        let mut missing = phrase;
        for word in phrase.split(' ') {
            if !self.eat(word) {
                return Err(self.expected(format!("`{missing}`")));
            }
            missing = missing[word.len()..].trim_start();
        }
        Ok(())
    }

    /// Reads the name of a port of that direction, or else of a phase.
    pub fn name(&mut self, port: Option<Direction>) -> syn::Result<Ident> {
        let name = self.peek().and_then(|token| syn::parse2::<Ident>(token.clone().into()).ok());
        let Some(name) = name else { return Err(self.lacks_name(port)) };
        self.mentions.push(Mention { port, name: Some(name.clone()) });
        self.at += 1;
        Ok(name)
    }

    pub fn lacks_name(&mut self, port: Option<Direction>) -> syn::Error {
        self.mentions.push(Mention { port, name: None });
        self.expected(port.map_or("a phase".to_owned(), |port| format!("an {} port", port.noun())))
    }

    pub fn group(&mut self, delimiter: Delimiter) -> Option<&'a Group> {
        match self.peek()? {
            TokenTree::Group(group) if group.delimiter() == delimiter => {
                self.at += 1;
                Some(group)
            }
            _ => None,
        }
    }

    /// Reads up to the next `;`, or to the first place where `stops` holds of what has been
    /// taken and what is left.
    pub fn until(&mut self, stops: impl Fn(&[TokenTree], &[TokenTree]) -> bool) -> TokenStream {
        let from = self.at;
        while self.peek().is_some()
            && !is_punct(self.peek(), ';')
            && !stops(&self.tokens[from..self.at], self.rest())
        {
            self.at += 1;
        }
        self.tokens[from..self.at].iter().cloned().collect()
    }
}
