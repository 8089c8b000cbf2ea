//! A machine as it was written. Users' code stays tokens.

use proc_macro2::{Group, Span, TokenStream};
use syn::ext::IdentExt;
use syn::{Attribute, Generics, Ident, Pat, Type};

use super::source::Source;
use crate::runtime::Runtime;

/// All that comes before the sentences.
pub struct Header {
    pub runtime: Runtime,
    pub attributes: Vec<Attribute>,
    /// The `impl` keyword, whose hygiene `self` and `cx` take.
    pub keyword: Span,
    pub generics: Generics,
    pub model: Type,
}

/// The sentences by kind, each kind in the order of writing.
#[derive(Default)]
pub struct Sentences {
    pub lifetimes: Vec<Lifetime>,
    pub outputs: Vec<Output>,
    pub exits: Vec<Exit>,
    pub reactions: Vec<Reaction>,
    /// What the sentences that could not be read set out to say.
    pub unread: Vec<Kind>,
    pub source: Source,
}

impl Sentences {
    /// Whether something found missing may stand in a sentence that could not be read.
    pub fn may_lack(&self, kind: Kind) -> bool {
        self.unread.iter().any(|&unread| unread == kind || unread == Kind::Unknown)
    }

    pub fn lifetime_of(&self, phase: &Ident) -> Option<&Lifetime> {
        self.lifetimes.iter().find(|lifetime| same(&lifetime.phase, phase))
    }

    pub fn exits_of<'a>(&'a self, phase: &'a Ident) -> impl Iterator<Item = &'a Exit> {
        self.exits.iter().filter(move |exit| same(&exit.phase, phase))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Lifetime,
    Output,
    Exit,
    Reaction,
    Unknown,
}

/// `[to start] passivate in P;` or `[to start] hold in P for duration;`
pub struct Lifetime {
    /// The words `to start`.
    pub start: Option<TokenStream>,
    pub phase: Ident,
    /// `None` for a passive phase.
    pub duration: Option<TokenStream>,
}

/// `after P output port[(message)];`
pub struct Output {
    pub phase: Ident,
    pub port: Ident,
    pub message: Option<TokenStream>,
}

/// `from P [if guard] go to Q`
pub struct Exit {
    /// The sentence without its ending, for errors to underline.
    pub words: TokenStream,
    /// The place among all `from` and `when` rules.
    pub position: usize,
    pub phase: Ident,
    pub guard: Option<TokenStream>,
    pub target: Ident,
    pub block: Option<Group>,
}

/// `when in P and receive [all] port[(pattern)] [if guard] (go to Q | stay)`
pub struct Reaction {
    /// The sentence without its ending, for errors to underline.
    pub words: TokenStream,
    /// The place among all `from` and `when` rules.
    pub position: usize,
    pub phase: Ident,
    pub takes_all: bool,
    pub port: Ident,
    pub pattern: Option<Pattern>,
    pub guard: Option<TokenStream>,
    /// `None` for `stay`.
    pub target: Option<Ident>,
    pub block: Option<Group>,
}

pub struct Pattern {
    pub tokens: TokenStream,
    pub tree: Pat,
}

/// Whether two names are one, as `r#on` and `on` are.
pub fn same(a: &Ident, b: &Ident) -> bool {
    a.unraw() == b.unraw()
}
