//! Decides what a closure may use of all that exists while the model is built.
//!
//! Closures are compiled outside `new`, where rustc would say "cannot find value", or worse, would
//! find a function or a constant of the same name. There a parameter's name is bound to a
//! reference to the model's copy, so each use of it is made to look through that.

use std::collections::{BTreeMap, HashSet};

use quote::{format_ident, quote, quote_spanned};
use syn::{Expr, Ident, Pat, Stmt};

use super::ast::{Components, Coupled, Function, Reads, Shape};
use super::uses::{Form, Use, bound_by, search};
use crate::errors::Errors;
use crate::ports::is_elided;
use crate::tokens::{generated_at, text};

#[derive(Clone, Copy)]
enum Origin {
    Component,
    Parameter,
    /// A parameter whose type no field can have.
    Fleeting,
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
        let components = model.components.list.iter().map(|component| component.head.name.clone());
        scope.bind(components.collect(), Origin::Component);
        for parameter in &model.parameters {
            let origin =
                if is_elided(&parameter.ty) { Origin::Fleeting } else { Origin::Parameter };
            scope.bind(bound_by(&parameter.pat), origin);
        }
        scope
    }

    fn bind(&mut self, names: Vec<Ident>, origin: Origin) {
        for name in names.iter().map(text) {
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

    fn origin(&self, name: &Ident) -> Option<Origin> {
        self.0.get(&text(name)).map(|binding| binding.origin)
    }

    /// What `found` is, in words, if it exists only in `new`.
    fn describe(&self, Use { name, form }: &Use) -> Option<String> {
        let noun = match self.origin(name) {
            None => return (name == "self").then(|| "`self`".to_owned()),
            // A component cannot be called, so this is a function of the same name.
            Some(Origin::Component) if *form == Form::Called => return None,
            Some(Origin::Component) => "component",
            Some(Origin::Parameter | Origin::Fleeting) => "parameter",
            Some(Origin::Loop) => "loop variable",
            Some(Origin::Variable) => "variable",
        };
        Some(format!("the {noun} `{}`", text(name)))
    }

    /// Tells whether the function of `select` takes one argument and captures nothing.
    pub fn admits_select(&self, function: &Expr, errors: &mut Errors) -> bool {
        let mut fault =
            arity(function, 1, "`select` passes one argument to its closure; write `|name| ...`");
        search(&mut function.clone(), |found| {
            if let Some(what) = self.describe(&found) {
                let message = format!(
                    "`select` cannot capture {what}: it sees only its argument; use a constant, or \
                     list the components in `select {{ ... }}`"
                );
                fault.get_or_insert_with(|| syn::Error::new(found.name.span(), message));
            }
            None
        });
        errors.keep(fault.map_or(Ok(()), Err)).is_some()
    }

    /// Makes `function` fit to run outside `new`, and adds to `reads` what it needs there.
    pub fn admit(
        &self,
        function: &mut Function,
        place: &str,
        components: &Components,
        reads: &mut Reads,
    ) -> syn::Result<()> {
        let forms = "write `|message| ...`, or `|message, at| ...` for the clock and the sender";
        let mut fault =
            arity(&function.expr, 2, &format!("{place} passes one or two arguments; {forms}"));
        let (mut expr, mut captures) = (function.expr.clone(), false);
        search(&mut expr, |found| {
            let (name, at) = (&found.name, generated_at(found.name.span()));
            if found.form == Form::Length {
                let is_array = |at: &usize| {
                    matches!(components.list[*at].shape, Shape::Array | Shape::Unknown)
                };
                let array = components.position(name).filter(is_array);
                let array = array.filter(|_| !self.is_variable(&text(name)))?;
                reads.lengths.insert(array);
                captures = true;
                let length = length(array, at);
                return Some(Expr::Verbatim(quote!(#length)));
            }
            let what = self.describe(&found)?;
            let why = match self.origin(name) {
                Some(Origin::Parameter) => {
                    reads.names.insert(text(name));
                    captures = true;
                    return Some(Expr::Verbatim(quote_spanned!(at=> (*#name))));
                }
                Some(Origin::Fleeting) => {
                    "the model keeps a copy of it, so its type can be neither a plain reference nor \
                     `impl Trait`; take an owned value, or name the type in the model's generics"
                }
                Some(Origin::Loop) => {
                    "it runs during the simulation, when the loop is over; for the index of the \
                     member that sent a message, write `|message, at|` and `at.sender()`"
                }
                None => {
                    "name a parameter of the model, or the length of an array, without `self.`, as \
                     in `n` or `workers.len()`"
                }
                _ => {
                    "it runs during the simulation, and sees only its arguments, the model's \
                     parameters and the lengths of its arrays, as in `workers.len()`"
                }
            };
            let message = format!("{place} cannot capture {what}: {why}");
            fault.get_or_insert_with(|| syn::Error::new(name.span(), message));
            None
        });
        if captures {
            // A parameter that is itself the function is called where it lies.
            if let Expr::Path(_) = function.expr {
                let at = generated_at(syn::spanned::Spanned::span(&function.expr));
                expr = Expr::Verbatim(quote_spanned!(at=> |__message| #expr(__message)));
            }
            *function = Function { expr, captures };
        }
        fault.map_or(Ok(()), Err)
    }
}

/// The variable that holds the length of the array at `position`.
pub fn length(position: usize, span: proc_macro2::Span) -> Ident {
    format_ident!("__length{position}", span = span)
}

/// An error if `function` is a closure with no argument, or more than `most`.
fn arity(function: &Expr, most: usize, message: &str) -> Option<syn::Error> {
    let Expr::Closure(syn::ExprClosure { inputs_begin, inputs, inputs_end, .. }) = function else {
        return None;
    };
    let error = || syn::Error::new_spanned(quote!(#inputs_begin #inputs #inputs_end), message);
    (!(1..=most).contains(&inputs.len())).then(error)
}
