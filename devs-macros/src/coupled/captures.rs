//! Finds the closures that use what exists only while the model is built.
//!
//! They are compiled outside `new`, where rustc would say "cannot find value", or worse, would
//! find a function or a constant of the same name.

use std::collections::{BTreeMap, HashSet};

use proc_macro2::{Span, TokenStream, TokenTree};
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Expr, Ident, Pat, Stmt, Token};

use super::ast::Coupled;
use crate::errors::Errors;
use crate::recover::is_punct;
use crate::tokens::text;

#[derive(Clone, Copy)]
enum Origin {
    Component,
    Parameter,
    Loop,
    Variable,
}

/// The names that `new` has at some line of the `couplings` section.
#[derive(Clone, Default)]
pub struct Scope(BTreeMap<String, Binding>);

#[derive(Clone, Copy)]
struct Binding {
    origin: Origin,
    /// How many bindings of the name this one shadows.
    version: usize,
}

impl Scope {
    pub fn of(model: &Coupled) -> Self {
        let mut scope = Self::default();
        scope.bind(model.components.names(), Origin::Component);
        for parameter in &model.parameters {
            scope.bind(bound_by(&parameter.pat), Origin::Parameter);
        }
        scope
    }

    fn bind(&mut self, names: Vec<String>, origin: Origin) {
        for name in names {
            let version = self.0.get(&name).map_or(0, |shadowed| shadowed.version + 1);
            self.0.insert(name, Binding { origin, version });
        }
    }

    pub fn bind_loop(&mut self, pattern: &Pat) {
        self.bind(bound_by(pattern), Origin::Loop);
    }

    pub fn bind_statement(&mut self, statement: &Stmt) {
        if let Stmt::Local(local) = statement {
            self.bind(bound_by(&local.pat), Origin::Variable);
        }
    }

    pub fn bind_condition(&mut self, condition: &Expr) {
        match condition {
            Expr::Let(test) => self.bind(bound_by(&test.pat), Origin::Variable),
            Expr::Binary(chain) => {
                self.bind_condition(&chain.left);
                self.bind_condition(&chain.right);
            }
            _ => {}
        }
    }

    /// Whether `name` is the variable of a loop or of a `let`.
    pub fn is_variable(&self, name: &str) -> bool {
        self.0.get(name).is_some_and(|it| matches!(it.origin, Origin::Loop | Origin::Variable))
    }

    /// Which binding each of `names` refers to.
    pub fn versions(&self, names: &HashSet<String>) -> Vec<(String, usize)> {
        let used = self.0.iter().filter(|(name, _)| names.contains(*name));
        used.map(|(name, binding)| (name.clone(), binding.version)).collect()
    }

    /// Tells whether `function` takes one argument and captures nothing, and reports it if not.
    pub fn admits(&self, function: &Expr, place: &str, errors: &mut Errors) -> bool {
        if let Expr::Closure(closure) = function
            && closure.inputs.len() != 1
        {
            let syn::ExprClosure { inputs_begin, inputs, inputs_end, .. } = closure;
            let message = format!("{place} passes one argument to its closure; write `|name| ...`");
            errors.at(quote::quote!(#inputs_begin #inputs #inputs_end), message);
            return false;
        }
        let mut search = Search::default();
        search.visit_expr(function);
        for Use { name, span, is_called } in search.free {
            let what = match self.0.get(&name).map(|binding| binding.origin) {
                None if name == "self" => "`self`".to_owned(),
                None => continue,
                // A component cannot be called, so this is a function of the same name.
                Some(Origin::Component) if is_called => continue,
                Some(Origin::Component) => format!("the component `{name}`"),
                Some(Origin::Parameter) => format!("the parameter `{name}`"),
                Some(Origin::Loop) => format!("the loop variable `{name}`"),
                Some(Origin::Variable) => format!("the variable `{name}`"),
            };
            let message = format!(
                "{place} cannot capture {what}: it runs during the simulation and sees only its \
                 argument; use a constant, carry the value in the message, or do this in a component"
            );
            errors.push(syn::Error::new(span, message));
            return false;
        }
        true
    }
}

/// The variables that `pattern` binds.
pub fn bound_by(pattern: &Pat) -> Vec<String> {
    struct Names(Vec<String>);
    impl Visit<'_> for Names {
        fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
            // `None` and constants parse as bindings.
            let name = text(&pattern.ident);
            self.0.extend((!name.starts_with(char::is_uppercase)).then_some(name));
            visit::visit_pat_ident(self, pattern);
        }

        fn visit_expr(&mut self, _: &Expr) {}
    }
    let mut names = Names(Vec::new());
    names.visit_pat(pattern);
    names.0
}

/// The variables that `statements` use and do not bind.
pub fn free_names(statements: &TokenStream) -> HashSet<String> {
    let mut search = Search::default();
    if let Ok(block) = syn::parse2(quote::quote!({ #statements })) {
        search.visit_block(&block);
    }
    search.free.into_iter().filter(|name| !name.is_called).map(|name| name.name).collect()
}

struct Use {
    name: String,
    span: Span,
    is_called: bool,
}

/// Collects the names that an expression uses and does not bind.
#[derive(Default)]
struct Search {
    bound: Vec<String>,
    free: Vec<Use>,
}

impl Search {
    fn note(&mut self, name: String, span: Span, is_called: bool) {
        if !self.bound.contains(&name) {
            self.free.push(Use { name, span, is_called });
        }
    }

    fn scoped(&mut self, inside: impl FnOnce(&mut Self)) {
        let outer = self.bound.len();
        inside(self);
        self.bound.truncate(outer);
    }

    fn format_string(&mut self, literal: &syn::LitStr, named: &[String]) {
        for field in literal.value().replace("{{", "").split('{').skip(1) {
            let field = field.split('}').next().unwrap_or_default();
            let (argument, format) = field.split_once(':').unwrap_or((field, ""));
            let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
            let widths = format.split_inclusive('$').filter_map(|part| {
                let word = part.strip_suffix('$')?.rsplit(|letter| !is_word(letter)).next()?;
                Some(word.trim_start_matches('0'))
            });
            for name in widths.chain([argument.trim()]).map(str::to_owned) {
                if !named.contains(&name) {
                    self.note(name, literal.span(), false);
                }
            }
        }
    }
}

fn variable(expr: &Expr) -> Option<&Ident> {
    match expr {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

impl Visit<'_> for Search {
    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            _ if variable(expr).is_some() => {
                variable(expr)
                    .into_iter()
                    .for_each(|name| self.note(text(name), name.span(), false));
            }
            Expr::Call(call) => {
                match variable(&call.func) {
                    Some(name) => self.note(text(name), name.span(), true),
                    None => self.visit_expr(&call.func),
                }
                call.args.iter().for_each(|argument| self.visit_expr(argument));
            }
            Expr::Let(test) => {
                self.visit_expr(&test.expr);
                self.visit_pat(&test.pat);
            }
            Expr::ForLoop(repeat) => {
                self.visit_expr(&repeat.expr);
                self.scoped(|inner| {
                    inner.visit_pat(&repeat.pat);
                    inner.visit_block(&repeat.body);
                });
            }
            Expr::If(branch) => {
                self.scoped(|inner| {
                    inner.visit_expr(&branch.cond);
                    inner.visit_block(&branch.then_branch);
                });
                branch.else_branch.iter().for_each(|(_, otherwise)| self.visit_expr(otherwise));
            }
            Expr::Closure(_) | Expr::While(_) => {
                self.scoped(|inner| visit::visit_expr(inner, expr))
            }
            _ => visit::visit_expr(self, expr),
        }
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.bound.push(text(&pattern.ident));
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.scoped(|inner| visit::visit_arm(inner, arm));
    }

    fn visit_block(&mut self, block: &syn::Block) {
        self.scoped(|inner| visit::visit_block(inner, block));
    }

    fn visit_local(&mut self, local: &syn::Local) {
        local.init.iter().for_each(|init| self.visit_local_init(init));
        self.visit_pat(&local.pat);
    }

    /// An item cannot capture, though its name hides one from outside.
    fn visit_item(&mut self, item: &syn::Item) {
        if let syn::Item::Fn(function) = item {
            self.bound.push(text(&function.sig.ident));
        }
    }

    /// Only the standard macros are known to take expressions. rustc finds what others capture.
    fn visit_macro(&mut self, call: &syn::Macro) {
        const FORMATTING: [&str; 15] = [
            "format",
            "format_args",
            "print",
            "println",
            "eprint",
            "eprintln",
            "write",
            "writeln",
            "panic",
            "unreachable",
            "assert",
            "assert_eq",
            "assert_ne",
            "debug_assert",
            "todo",
        ];
        let Some(name) = call.path.segments.last().map(|last| text(&last.ident)) else { return };
        let formats = FORMATTING.contains(&name.as_str());
        if name == "matches" {
            let parts = |input: syn::parse::ParseStream| {
                let value: Expr = input.parse()?;
                input.parse::<Token![,]>()?;
                let pattern = Pat::parse_multi_with_leading_vert(input)?;
                let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse::<Expr>());
                input.parse::<TokenStream>()?;
                Ok((value, pattern, guard.transpose()?))
            };
            if let Ok((value, pattern, guard)) = call.parse_body_with(parts) {
                self.visit_expr(&value);
                self.scoped(|inner| {
                    inner.visit_pat(&pattern);
                    guard.iter().for_each(|guard| inner.visit_expr(guard));
                });
            }
        } else if formats || name == "vec" || name == "dbg" {
            let comma = || proc_macro2::Punct::new(',', proc_macro2::Spacing::Alone).into();
            let list = call.tokens.clone().into_iter();
            let list =
                list.map(|token: TokenTree| if is_punct(&token, ';') { comma() } else { token });
            let parser = Punctuated::<Expr, Token![,]>::parse_terminated;
            let arguments = syn::parse::Parser::parse2(parser, list.collect()).unwrap_or_default();
            let mut named = Vec::new();
            let mut template = None;
            for argument in &arguments {
                match argument {
                    Expr::Assign(pair) if formats => {
                        named.extend(variable(&pair.left).map(text));
                        self.visit_expr(&pair.right);
                    }
                    Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(literal), .. }) if formats => {
                        template.get_or_insert(literal);
                    }
                    _ => self.visit_expr(argument),
                }
            }
            template.into_iter().for_each(|template| self.format_string(template, &named));
        }
    }
}
