//! A machine as it was written. Users' code stays tokens.

use proc_macro2::{Group, Span, TokenStream};
use syn::ext::IdentExt;
use syn::{Attribute, Generics, Ident, Pat, Type};

use super::source::Source;
use crate::ports::Direction;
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
    pub timings: Vec<Timing>,
    pub outputs: Vec<Output>,
    pub exits: Vec<Exit>,
    pub reactions: Vec<Reaction>,
    pub ends: Vec<End>,
    pub shown: Vec<Shown>,
    /// The words of each `on a tie receive first`.
    pub ties: Vec<TokenStream>,
    /// For the editor, in the order of reading.
    pub mentions: Vec<Mention>,
    /// What the sentences that could not be read set out to say.
    pub unread: Vec<Kind>,
    pub source: Source,
}

impl Sentences {
    /// Whether something found missing may stand in a sentence that could not be read.
    pub fn may_lack(&self, kind: Kind) -> bool {
        self.unread.iter().any(|&unread| unread == kind || unread == Kind::Unknown)
    }

    pub fn timing_of(&self, phase: &Ident) -> Option<&Timing> {
        self.timings.iter().find(|timing| same(&timing.phase, phase))
    }

    pub fn exits_of<'a>(&'a self, phase: &'a Ident) -> impl Iterator<Item = &'a Exit> {
        self.exits.iter().filter(move |exit| same(&exit.phase, phase))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Timing,
    Output,
    Exit,
    Reaction,
    End,
    Tie,
    Show,
    Unknown,
}

/// A place where a name was looked for, with the name if it was there.
pub struct Mention {
    /// `None` for a phase.
    pub port: Option<Direction>,
    pub name: Option<Ident>,
}

/// `[to start] passivate in P;` or `[to start] hold in P (for duration | until time);`
pub struct Timing {
    /// The words `to start`.
    pub start: Option<TokenStream>,
    pub phase: Ident,
    /// `None` for a passive phase.
    pub hold: Option<Hold>,
}

pub struct Hold {
    /// Whether `time` is a deadline, and not a duration.
    pub is_until: bool,
    pub time: TokenStream,
}

impl Hold {
    pub fn keyword(&self) -> &'static str {
        if self.is_until { "until" } else { "for" }
    }
}

/// `show name = value[, slope rate][, acceleration rate][, at time];`
pub struct Shown {
    pub name: Ident,
    pub value: TokenStream,
    pub motion: Option<Motion>,
}

/// The rates of a quantity, and the time at which it had them and its value.
pub struct Motion {
    pub slope: Option<TokenStream>,
    pub acceleration: Option<TokenStream>,
    pub time: TokenStream,
}

/// `to end { ... }`
pub struct End {
    pub words: TokenStream,
    pub block: Option<Group>,
}

/// `after P [if guard] output [all] port[(message)];`
pub struct Output {
    pub phase: Ident,
    pub guard: Option<TokenStream>,
    pub sends_all: bool,
    pub port: Ident,
    pub message: Option<TokenStream>,
}

/// `from P [if guard] go to Q`
pub struct Exit {
    /// The sentence without its ending, for errors to underline.
    pub words: TokenStream,
    /// The place among all sentences.
    pub position: usize,
    pub phase: Ident,
    pub guard: Option<TokenStream>,
    pub target: Ident,
    pub block: Option<Group>,
}

/// `when in P and receive [all] port[(pattern)] [if guard] (go to Q | stay)`
///
/// A rule for several phases is kept once for each, and the copies share a position.
#[derive(Clone)]
pub struct Reaction {
    /// The sentence without its ending, for errors to underline.
    pub words: TokenStream,
    /// The place among all sentences.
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

#[derive(Clone)]
pub struct Pattern {
    pub tokens: TokenStream,
    pub tree: Pat,
}

/// Whether two names are one, as `r#on` and `on` are.
pub fn same(a: &Ident, b: &Ident) -> bool {
    a.unraw() == b.unraw()
}
