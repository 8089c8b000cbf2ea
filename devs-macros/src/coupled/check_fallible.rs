//! Finds a `?` or a `self` in the code that `new` runs, where rustc would speak of code of ours.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprField, ExprTry, Ident, Member};

use super::ast::{Coupled, Members, Shape, StageKind, Statement};
use super::std_macros::each_argument;
use crate::errors::Errors;
use crate::ports::Complaint;
use crate::tokens::{generated_at, words};

/// The trait that a `?` asks for in the value of an optional component. rustc shows its name.
const RULE: &str = "gives_an_option";

pub fn check(model: &mut Coupled, errors: &mut Errors) {
    let mut search = Search { errors, place: Place::New };
    for part in &mut model.components.list {
        search.place = if part.shape == Shape::Optional { Place::Optional } else { Place::New };
        part.value.iter_mut().for_each(|value| search.visit_expr_mut(value));
    }
    search.place = Place::New;
    search.block(&mut model.couplings);
}

/// The declaration of the rule, if the checked `value` of an optional component needs it.
pub fn rule_for(value: &Expr) -> Option<TokenStream> {
    let rule = Ident::new(RULE, Span::mixed_site());
    let complaint = Complaint {
        message: "`new` cannot fail, so `?` cannot return the error of a `{Self}`".into(),
        label: "here `?` takes only an `Option`, and a `None` leaves the component out".into(),
        note: "do what may fail before `new` and pass the result as a parameter, or use \
               `.expect(...)`"
            .into(),
    };
    words(value).contains(RULE).then(|| {
        quote_spanned! {Span::mixed_site()=>
            #complaint
            trait #rule<__Value> {
                fn option(self) -> ::core::option::Option<__Value>;
            }

            #[diagnostic::do_not_recommend]
            impl<__Value> #rule<__Value> for ::core::option::Option<__Value> {
                fn option(self) -> Self {
                    self
                }
            }
        }
    })
}

/// Where a `?` returns from.
#[derive(Clone, Copy)]
enum Place {
    New,
    /// The value of an optional component, which a `None` leaves out.
    Optional,
    /// A closure of the user's.
    Closure,
}

/// Reports each mistake, and puts in its place what raises no further error.
struct Search<'a> {
    errors: &'a mut Errors,
    place: Place,
}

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
        let outer = self.place;
        if matches!(expr, Expr::Closure(_) | Expr::Async(_)) {
            self.place = Place::Closure;
        }
        visit_mut::visit_expr_mut(self, expr);
        self.place = outer;
        match (&*expr, outer) {
            (Expr::Try(ExprTry { expr: fallible, question_token, .. }), Place::New) => {
                self.errors.at(
                    question_token,
                    "`new` cannot fail, so `?` has nowhere to return to; do what may fail before \
                     `new` and pass the result as a parameter, or use `.expect(...)`",
                );
                *expr = Expr::Verbatim(quote!(#fallible.unwrap()));
            }
            (Expr::Try(ExprTry { attrs, expr: fallible, question_token }), Place::Optional) => {
                let at = generated_at(question_token.span);
                let rule = Ident::new(RULE, at);
                let option = quote_spanned!(at=> #rule::option(#fallible));
                *expr = Expr::Verbatim(quote!(#(#attrs)* #option #question_token));
            }
            (Expr::Field(ExprField { base, member: Member::Named(name), .. }), _) if matches!(&**base, Expr::Path(base) if base.path.is_ident("self")) =>
            {
                let message = format!(
                    "`new` runs this before there is a `self`; if `{name}` is a parameter or a \
                     component, write it without `self.`"
                );
                let error = syn::Error::new_spanned(base, message);
                let silencer = error.to_compile_error();
                self.errors.push(error);
                *expr = Expr::Verbatim(quote!((#silencer)));
            }
            _ => {}
        }
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        each_argument(call, |argument| self.visit_expr_mut(argument));
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}
