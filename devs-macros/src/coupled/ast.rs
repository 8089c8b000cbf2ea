//! What a `coupled!` call says, after `#[cfg]`.

use std::collections::BTreeSet;

use proc_macro2::{Span, TokenStream};
use syn::{
    Attribute, Expr, Generics, Ident, Pat, PatType, Stmt, Token, Type, Visibility, WherePredicate,
};

use crate::ports::{Direction, Interface};
use crate::recover::Head;
use crate::runtime::Runtime;
use crate::tokens::{hidden_field, source_text, text};

pub struct Coupled {
    pub runtime: Runtime,
    pub attrs: Vec<Attribute>,
    pub vis: Visibility,
    pub keyword: Token![struct],
    pub name: Ident,
    pub generics: Generics,
    pub parameters: Vec<PatType>,
    pub interface: Interface,
    pub components: Components,
    pub couplings: Vec<Statement>,
    pub select: Option<Select>,
    /// Whether the model is `#[complete]`.
    pub is_complete: bool,
    pub unused: Vec<End>,
    /// What the closures of the couplings read. The check fills it in.
    pub reads: Reads,
    /// The bounds that only `new` and running may see. The check moves them here.
    pub running_bounds: Vec<WherePredicate>,
    /// For the editor, in the order of reading.
    pub mentions: Vec<Mention>,
}

#[derive(Default)]
pub struct Reads {
    /// The names that parameters bind.
    pub names: BTreeSet<String>,
    /// The positions of the arrays whose lengths are read.
    pub lengths: BTreeSet<usize>,
}

/// A place where a name was looked for, with the name if it was there.
pub enum Mention {
    Component(Option<Ident>),
    /// A port in `unused` has no role.
    Port {
        owner: Ident,
        role: Option<Role>,
        name: Option<Ident>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Source,
    Target,
}

impl Role {
    /// The direction of the ports that can stand in this role: a component's, or the model's own.
    pub fn direction(self, is_own: bool) -> Direction {
        if (self == Self::Source) == is_own { Direction::Input } else { Direction::Output }
    }
}

impl Coupled {
    /// The name for a field of ours, which no component has.
    pub fn hidden_field(&self, base: &str) -> Ident {
        hidden_field(base, |name| self.components.find(name).is_some())
    }

    /// Whether `component` has the type of the model itself.
    pub fn is_recursive(&self, component: &Component) -> bool {
        let Type::Path(path) = &component.model else { return false };
        let segments = &path.path.segments;
        segments.len() == 1
            && [text(&self.name).as_str(), "Self"].contains(&&*text(&segments[0].ident))
    }
}

#[derive(Default)]
pub struct Components {
    pub list: Vec<Component>,
    /// The components that `#[cfg]` has switched off.
    pub disabled: Vec<Ident>,
    /// A syntax error may have swallowed a component.
    pub incomplete: bool,
}

impl Components {
    pub fn position(&self, name: &Ident) -> Option<usize> {
        let name = text(name);
        self.list.iter().position(|component| component.name == name)
    }

    pub fn find(&self, name: &Ident) -> Option<&Component> {
        self.position(name).map(|position| &self.list[position])
    }

    pub fn names(&self) -> Vec<String> {
        self.list.iter().map(|component| component.name.clone()).collect()
    }
}

pub struct Component {
    pub head: Head,
    /// The name as text, which is quicker to compare.
    pub name: String,
    pub shape: Shape,
    /// The type of the model: the `T` of `[T]` and `Option<T>`.
    pub model: Type,
    /// The type as written.
    pub declared: Type,
    /// `None` if it is wrong, which has been reported.
    pub value: Option<Expr>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Single,
    Optional,
    Array,
    /// The type is wrong, which has been reported.
    Unknown,
}

pub enum Select {
    Priority(Vec<Ident>),
    Function(Box<Expr>),
}

pub enum Statement {
    Coupling(Box<Coupling>),
    For {
        keyword: Token![for],
        pattern: Box<Pat>,
        values: Box<Expr>,
        body: Vec<Self>,
    },
    If {
        keyword: Token![if],
        condition: Box<Expr>,
        then: Vec<Self>,
        otherwise: Vec<Self>,
    },
    /// `let`, `continue`, `break` or a macro call.
    Rust(Box<Stmt>),
}

/// One line of the `couplings` section.
pub struct Coupling {
    pub source: End,
    pub stages: Vec<Stage>,
    pub targets: Vec<End>,
}

/// One side of a coupling, such as `workers[i].job`.
pub struct End {
    /// A component, or `self`.
    pub owner: Ident,
    pub index: Option<Index>,
    pub port: Ident,
    /// The `.map` of an addressed target.
    pub unpack: Option<Stage>,
}

impl End {
    pub fn is_own(&self) -> bool {
        self.owner == "self"
    }

    pub fn members(&self) -> Option<&Members> {
        self.index.as_ref().map(|index| &index.members)
    }

    pub fn text(&self) -> String {
        let index = self.index.as_ref().map(|index| format!("[{}]", source_text(&index.tokens)));
        format!("{}{}.{}", text(&self.owner), index.unwrap_or_default(), text(&self.port))
    }
}

impl quote::ToTokens for End {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { owner, port, .. } = self;
        tokens.extend(quote::quote!(#owner.#port));
    }
}

pub struct Index {
    pub members: Members,
    pub tokens: TokenStream,
    /// The brackets.
    pub span: Span,
}

pub enum Members {
    All,
    One(Box<Expr>),
    Addressed(Box<Function>),
}

/// An address, a map or a filter.
pub struct Function {
    pub expr: Expr,
    /// Whether it reads a parameter or a length. The check finds that out.
    pub captures: bool,
}

impl Function {
    pub fn new(mut expr: Expr) -> Self {
        while let Expr::Group(group) = expr {
            expr = *group.expr;
        }
        Self { expr, captures: false }
    }

    /// Whether it has a second argument, for the clock and the sender.
    pub fn takes_at(&self) -> bool {
        matches!(&self.expr, Expr::Closure(closure) if closure.inputs.len() == 2)
    }
}

/// A `.map(..)`, a `.filter(..)` or a `.delay(..)`, whose function is the duration.
pub struct Stage {
    pub kind: StageKind,
    pub keyword: Ident,
    pub function: Function,
    pub tokens: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StageKind {
    Map,
    Filter,
    Delay,
}

impl Stage {
    fn text(&self) -> String {
        format!(".{}({})", self.keyword, source_text(&self.tokens))
    }
}

impl Coupling {
    pub fn delay(&self) -> Option<&Expr> {
        let stage = self.stages.iter().find(|stage| stage.kind == StageKind::Delay);
        stage.map(|stage| &stage.function.expr)
    }

    /// The coupling to one of its targets, as written.
    pub fn text(&self, target: &End) -> String {
        let stages: String = self.stages.iter().map(Stage::text).collect();
        let unpack = target.unpack.as_ref().map(Stage::text).unwrap_or_default();
        format!("{}{stages} -> {}{unpack}", self.source.text(), target.text())
    }
}
