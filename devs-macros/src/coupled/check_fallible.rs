//! Finds a `?` in the code that `new` runs, where rustc would speak of a closure of ours.

use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprTry};

use super::ast::{Coupled, Members, Shape, StageKind, Statement};
use super::std_macros::each_argument;
use crate::errors::Errors;

pub fn check(model: &mut Coupled, errors: &mut Errors) {
    let mut search = Search(errors);
    // In the value of an optional component, `?` on `None` leaves the component out.
    let components = model.components.list.iter_mut().filter(|part| part.shape != Shape::Optional);
    components.flat_map(|part| &mut part.value).for_each(|value| search.visit_expr_mut(value));
    search.block(&mut model.couplings);
}

/// Reports each `?`, and puts `.unwrap()` in its place.
struct Search<'a>(&'a mut Errors);

impl Search<'_> {
    fn block(&mut self, block: &mut [Statement]) {
        for statement in block {
            match statement {
                Statement::Rust(statement) => self.visit_stmt_mut(statement),
                Statement::For { values, body, .. } => {
                    self.visit_expr_mut(values);
                    self.block(body);
                }
                Statement::If { condition, then, otherwise, .. } => {
                    self.visit_expr_mut(condition);
                    self.block(then);
                    self.block(otherwise);
                }
                Statement::Coupling(coupling) => {
                    let delays =
                        coupling.stages.iter_mut().filter(|it| it.kind == StageKind::Delay);
                    delays.for_each(|delay| self.visit_expr_mut(&mut delay.function.expr));
                    let ends = std::iter::once(&mut coupling.source).chain(&mut coupling.targets);
                    for index in ends.flat_map(|end| &mut end.index) {
                        if let Members::One(index) = &mut index.members {
                            self.visit_expr_mut(index);
                        }
                    }
                }
            }
        }
    }
}

impl VisitMut for Search<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if matches!(expr, Expr::Closure(_) | Expr::Async(_)) {
            return;
        }
        visit_mut::visit_expr_mut(self, expr);
        if let Expr::Try(ExprTry { expr: fallible, question_token, .. }) = expr {
            self.0.at(
                question_token,
                "`new` cannot fail, so `?` has nowhere to return to; do what may fail before `new` \
                 and pass the result as a parameter, or use `.expect(...)`",
            );
            *expr = Expr::Verbatim(quote::quote!(#fallible.unwrap()));
        }
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        each_argument(call, |argument| self.visit_expr_mut(argument));
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}
