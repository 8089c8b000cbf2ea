//! Checks what needs no types, and drops each coupling that is wrong or switched off.

use std::collections::HashSet;

use quote::ToTokens;
use syn::{Expr, Ident};

use super::ast::{
    Components, Coupled, Coupling, End, Function, Members, Reads, Role, Select, StageKind,
    Statement,
};
use super::captures::Scope;
use crate::errors::Errors;
use crate::ports::Interface;
use crate::tokens::{text, words};

pub fn check(model: &mut Coupled, errors: &mut Errors) {
    model.interface.check(&model.generics, errors);
    super::check_components::check(model, errors);
    super::check_fallible::check(model, errors);
    let scope = Scope::of(model);
    let Coupled { name, interface, components, couplings, select, unused, reads, .. } = model;
    let mut checker = Checker { name, interface, components, reads, errors };
    checker.block(couplings, scope.clone(), HashSet::new());
    checker.unused(unused);
    if let Some(Select::Priority(order)) = select {
        checker.priority(order);
    }
    select.take_if(|select| match select {
        Select::Function(function) => !scope.admits_select(function, errors),
        Select::Priority(_) => false,
    });
}

pub struct Checker<'a> {
    pub name: &'a Ident,
    pub interface: &'a Interface,
    pub components: &'a Components,
    reads: &'a mut Reads,
    pub errors: &'a mut Errors,
}

/// A coupling from one source to one target.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Link {
    text: String,
    /// The variables in its indices, each with the number of times that it has been bound.
    variables: Vec<(String, usize)>,
}

impl Checker<'_> {
    /// `made` holds the couplings that are made whenever this block runs.
    fn block(&mut self, block: &mut Vec<Statement>, mut scope: Scope, mut made: HashSet<Link>) {
        // Plain lines go first: one in an `if` repeats them even if it stands above them.
        let mut scopes = Vec::new();
        block.retain_mut(|statement| {
            match statement {
                Statement::Coupling(coupling) => return self.coupling(coupling, &scope, &mut made),
                Statement::Rust(statement) => scope.bind_statement(statement),
                Statement::For { .. } | Statement::If { .. } => scopes.push(scope.clone()),
            }
            true
        });
        let is_nested = |statement: &&mut Statement| {
            matches!(statement, Statement::For { .. } | Statement::If { .. })
        };
        for (statement, outer) in block.iter_mut().filter(is_nested).zip(scopes) {
            let mut inner = outer.clone();
            // A `continue` or a `break` may keep the outer couplings from being made.
            let made =
                |body: &[Statement]| if leaves(body) { HashSet::new() } else { made.clone() };
            match statement {
                Statement::For { pattern, body, .. } => {
                    inner.bind_loop(pattern);
                    let made = made(body);
                    self.block(body, inner, made);
                }
                Statement::If { condition, then, otherwise, .. } => {
                    inner.bind_condition(condition);
                    let (made_then, made_otherwise) = (made(then), made(otherwise));
                    self.block(then, inner, made_then);
                    self.block(otherwise, outer, made_otherwise);
                }
                _ => {}
            }
        }
    }

    fn coupling(
        &mut self,
        coupling: &mut Coupling,
        scope: &Scope,
        made: &mut HashSet<Link>,
    ) -> bool {
        let mut sound = self.end(&coupling.source, Role::Source, scope);
        sound &= self.delays(coupling);
        for stage in coupling.stages.iter_mut().filter(|stage| stage.kind != StageKind::Delay) {
            sound &= self.function(&mut stage.function, &format!("`.{}`", stage.keyword), scope);
        }
        for mut target in std::mem::take(&mut coupling.targets) {
            if self.target(&mut target, scope)
                && sound
                && self.pair(coupling, &target)
                && self.is_new(coupling, &target, scope, made)
            {
                coupling.targets.push(target);
            }
        }
        !coupling.targets.is_empty()
    }

    fn delays(&mut self, coupling: &Coupling) -> bool {
        let mut delays = coupling.stages.iter().filter(|stage| stage.kind == StageKind::Delay);
        let (stage, message) = match (delays.next(), delays.next()) {
            (_, Some(second)) => (second, "a coupling has one `.delay`; give it the sum"),
            (Some(only), _) if matches!(only.function.expr, Expr::Closure(_)) => (
                only,
                "a delay is a number that `new` computes, the same for each message; for a delay \
                 that varies, pass the messages through a component",
            ),
            (Some(only), _) if is_at_most_zero(&only.function.expr) => {
                (only, "a delay must be above zero; a coupling with no `.delay` takes no time")
            }
            _ => return true,
        };
        self.errors.at(&stage.keyword, message);
        false
    }

    fn target(&mut self, target: &mut End, scope: &Scope) -> bool {
        let mut sound = self.end(target, Role::Target, scope);
        if let Some(Members::Addressed(address)) = target.index.as_mut().map(|it| &mut it.members) {
            sound &= self.function(address, "an address", scope);
        }
        if let Some(unpack) = &mut target.unpack {
            sound &= self.function(&mut unpack.function, "`.map`", scope);
        }
        sound
    }

    fn function(&mut self, function: &mut Function, place: &str, scope: &Scope) -> bool {
        self.errors.keep(scope.admit(function, place, self.components, self.reads)).is_some()
    }

    fn is_new(
        &mut self,
        coupling: &Coupling,
        target: &End,
        scope: &Scope,
        made: &mut HashSet<Link>,
    ) -> bool {
        let indices = [&coupling.source, target].map(|end| end.index.as_ref().map(|it| &it.tokens));
        let variables = scope.versions(&words(quote::quote!(#(#indices)*)));
        let text = coupling.text(target);
        let spaced = text.parse().map_or_else(|_| text.clone(), crate::tokens::evenly_spaced);
        let is_new = made.insert(Link { text: spaced, variables });
        if !is_new {
            let why = "so each message would arrive twice; remove one";
            self.errors.at(target, format!("the coupling `{text}` is made twice, {why}"));
        }
        is_new
    }

    fn pair(&mut self, coupling: &Coupling, target: &End) -> bool {
        let source = &coupling.source;
        let (owner, is_late) =
            (text(&source.owner), coupling.delay().is_some() && !source.is_own());
        if owner != text(&target.owner) || source.index.is_some() || is_late {
            return true;
        }
        let message = if source.is_own() {
            format!(
                "`{}` cannot go straight to `{}`: a coupled model has no behaviour of its own; \
                 pass the messages through a component",
                source.text(),
                target.text()
            )
        } else {
            format!(
                "`{owner}` cannot be coupled to itself with no `.delay(...)`; keep the value in \
                 its state, or pass it through another component"
            )
        };
        self.errors.at(target, message);
        false
    }
}

/// Whether `expr` is a number, written out, that is zero or negative.
fn is_at_most_zero(expr: &Expr) -> bool {
    let number = expr.to_token_stream().to_string().replace([' ', '_'], "");
    let is_written_out = number.trim_start_matches('-').starts_with(|it: char| it.is_ascii_digit());
    is_written_out && number.trim_end_matches("f64").parse::<f64>().is_ok_and(|it| it <= 0.0)
}

/// Whether `block` may jump past the rest of the loop that it is in.
fn leaves(block: &[Statement]) -> bool {
    block.iter().any(|statement| match statement {
        Statement::Rust(statement) => {
            let words = words(statement);
            words.contains("continue") || words.contains("break")
        }
        Statement::If { then, otherwise, .. } => leaves(then) || leaves(otherwise),
        Statement::Coupling(_) | Statement::For { .. } => false,
    })
}
