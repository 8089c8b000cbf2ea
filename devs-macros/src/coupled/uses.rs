//! Finds the names that users' code takes from outside itself.

use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Ident, Pat, Token};

use super::std_macros::{FORMATTING, each_argument, is_named};
use crate::tokens::text;

/// The variables that `pattern` binds.
pub fn bound_by(pattern: &Pat) -> Vec<Ident> {
    struct Names(Vec<Ident>);
    impl Visit<'_> for Names {
        fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
            // `None` and constants parse as bindings.
            let is_variable = !text(&pattern.ident).starts_with(char::is_uppercase);
            self.0.extend(is_variable.then(|| pattern.ident.clone()));
            visit::visit_pat_ident(self, pattern);
        }

        fn visit_expr(&mut self, _: &Expr) {}
    }
    let mut names = Names(Vec::new());
    names.visit_pat(pattern);
    names.0
}

/// The variables that `statements` use and do not bind.
pub fn free_variables(statements: &TokenStream) -> Vec<Use> {
    let mut free = Vec::new();
    if let Ok(mut block) = syn::parse2(quote::quote!({ #statements })) {
        search(&mut block, |found| {
            free.extend(matches!(found.form, Form::Value | Form::Text).then_some(found));
            None
        });
    }
    free
}

/// Shows `on_use` each name that `code` uses and does not bind, and puts what that gives in the
/// name's place.
pub fn search(code: &mut Expr, mut on_use: impl FnMut(Use) -> Option<Expr>) {
    Search { bound: Vec::new(), on_use: &mut on_use }.visit_expr_mut(code);
}

pub struct Use {
    pub name: Ident,
    pub form: Form,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Value,
    Called,
    /// In `name.len()`. If this is not replaced as a whole, the name is shown again as a value.
    Length,
    /// In a format string, where it cannot be replaced.
    Text,
}

struct Search<'a> {
    bound: Vec<String>,
    on_use: &'a mut dyn FnMut(Use) -> Option<Expr>,
}

impl Search<'_> {
    fn note(&mut self, name: &Ident, form: Form) -> Option<Expr> {
        let is_free = !self.bound.contains(&text(name));
        is_free.then(|| (self.on_use)(Use { name: name.clone(), form })).flatten()
    }

    fn variable(&mut self, expr: &mut Expr, form: Form) {
        match variable(expr).map(|name| self.note(name, form)) {
            Some(Some(replacement)) => *expr = replacement,
            Some(None) => {}
            None => self.visit_expr_mut(expr),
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
                if !named.contains(&name)
                    && let Ok(mut name) = Ident::parse_any.parse_str(&name)
                {
                    name.set_span(literal.span());
                    self.note(&name, Form::Text);
                }
            }
        }
    }

    fn matches(&mut self, call: &mut syn::Macro) {
        let parts = |input: ParseStream| {
            let value: Expr = input.parse()?;
            input.parse::<Token![,]>()?;
            let pattern = Pat::parse_multi_with_leading_vert(input)?;
            let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse::<Expr>());
            let guard = guard.transpose()?;
            input.parse::<Option<Token![,]>>()?;
            Ok((value, pattern, guard))
        };
        let Ok((mut value, mut pattern, mut guard)) = call.parse_body_with(parts) else { return };
        self.visit_expr_mut(&mut value);
        self.scoped(|inner| {
            inner.visit_pat_mut(&mut pattern);
            guard.iter_mut().for_each(|guard| inner.visit_expr_mut(guard));
        });
        let guard = guard.iter();
        call.tokens = quote::quote!(#value, #pattern #(if #guard)*);
    }

    fn arguments(&mut self, call: &mut syn::Macro) {
        let formats = is_named(call, &FORMATTING);
        let (mut named, mut template) = (Vec::new(), None);
        each_argument(call, |argument| match argument {
            Expr::Assign(pair) if formats => {
                named.extend(variable(&pair.left).map(text));
                self.visit_expr_mut(&mut pair.right);
            }
            Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(literal), .. }) if formats => {
                template.get_or_insert_with(|| literal.clone());
            }
            _ => self.visit_expr_mut(argument),
        });
        template.iter().for_each(|template| self.format_string(template, &named));
    }
}

fn variable(expr: &Expr) -> Option<&Ident> {
    match expr {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

impl VisitMut for Search<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            _ if variable(expr).is_some() => self.variable(expr, Form::Value),
            Expr::Call(call) => {
                self.variable(&mut call.func, Form::Called);
                call.args.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
            }
            Expr::MethodCall(call) if call.method == "len" && call.args.is_empty() => {
                match variable(&call.receiver).and_then(|name| self.note(name, Form::Length)) {
                    Some(length) => *expr = length,
                    None => self.visit_expr_mut(&mut call.receiver),
                }
            }
            Expr::Let(test) => {
                self.visit_expr_mut(&mut test.expr);
                self.visit_pat_mut(&mut test.pat);
            }
            Expr::ForLoop(repeat) => {
                self.visit_expr_mut(&mut repeat.expr);
                self.scoped(|inner| {
                    inner.visit_pat_mut(&mut repeat.pat);
                    inner.visit_block_mut(&mut repeat.body);
                });
            }
            Expr::If(branch) => {
                self.scoped(|inner| {
                    inner.visit_expr_mut(&mut branch.cond);
                    inner.visit_block_mut(&mut branch.then_branch);
                });
                branch.else_branch.iter_mut().for_each(|(_, other)| self.visit_expr_mut(other));
            }
            Expr::Closure(_) | Expr::While(_) => {
                self.scoped(|inner| visit_mut::visit_expr_mut(inner, expr));
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    /// `Job { size }` needs its colon once `size` is replaced.
    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        self.visit_expr_mut(&mut field.expr);
        if variable(&field.expr).is_none() {
            field.colon_token.get_or_insert_default();
        }
    }

    fn visit_pat_ident_mut(&mut self, pattern: &mut syn::PatIdent) {
        self.bound.push(text(&pattern.ident));
        visit_mut::visit_pat_ident_mut(self, pattern);
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        self.scoped(|inner| visit_mut::visit_arm_mut(inner, arm));
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        self.scoped(|inner| visit_mut::visit_block_mut(inner, block));
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        local.init.iter_mut().for_each(|init| self.visit_local_init_mut(init));
        self.visit_pat_mut(&mut local.pat);
    }

    /// An item cannot capture, though its name hides one from outside.
    fn visit_item_mut(&mut self, item: &mut syn::Item) {
        if let syn::Item::Fn(function) = item {
            self.bound.push(text(&function.sig.ident));
        }
    }

    /// rustc finds what other macros than the standard ones capture.
    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        if is_named(call, &["matches"]) { self.matches(call) } else { self.arguments(call) }
    }
}
