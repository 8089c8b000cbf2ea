//! Reads the `components` section.

use proc_macro2::TokenStream;
use syn::parse::{Parse, ParseStream};
use syn::{Expr, GenericArgument, PathArguments, Token, Type};

use super::ast::{Component, Components, Shape};
use crate::cfg::Conditions;
use crate::errors::Errors;
use crate::gate;
use crate::recover::{self, Entry, Head};
use crate::tokens::{source_text, text};

impl Components {
    /// Adds the components that `tokens` declare.
    pub fn read(&mut self, tokens: TokenStream, conditions: &mut Conditions, errors: &mut Errors) {
        let (components, complete) = recover::entries::<Component>(tokens, errors);
        self.incomplete |= !complete;
        for mut component in components {
            if conditions.enable(&mut component.head.attrs) {
                component.check_form(errors);
                self.list.push(component);
            } else {
                self.disabled.push(component.head.name);
            }
        }
    }
}

impl Entry for Component {
    const NOUN: &str = "component";
    const EXAMPLE: &str = "gate: Gate = Gate::new()";

    fn parse_rest(head: Head, input: ParseStream) -> syn::Result<Self> {
        let declared = input.parse()?;
        input.parse::<Token![=]>()?;
        Ok(Self::new(head, declared, Some(input.parse()?)))
    }

    fn salvage(head: Head, rest: TokenStream, errors: &mut Errors) -> Self {
        let name = &head.name;
        let lacks = |what: &str| {
            let message = format!("component `{name}` needs {what}: write `{name}: Type = value`");
            syn::Error::new(name.span(), message)
        };
        let (mut declared, mut value) = (None, None);
        let diagnose = |input: ParseStream| {
            let has_colon = input.parse::<Option<Token![:]>>()?.is_some();
            if input.is_empty() {
                return Err(lacks("a type and a value"));
            }
            let ty = recover::attempt(input, declared_type);
            if !has_colon || ty.is_err() {
                input.parse::<Option<Token![=]>>()?;
                value = recover::attempt(input, Expr::parse).ok();
                return Err(lacks("a type"));
            }
            declared = ty.ok();
            if input.parse::<Option<Token![=]>>()?.is_none() || input.is_empty() {
                return Err(lacks("a value"));
            }
            let what = format!("the value of component `{name}`");
            input.parse::<Expr>().map_err(|error| recover::within(&error, &what))?;
            Err(input.error(format!("expected `,` after {what}")))
        };
        let outcome: syn::Result<()> = recover::parse_all_with(diagnose, rest, name.span());
        let error = outcome.err().unwrap_or_else(|| lacks("a type and a value"));
        let declared = declared.unwrap_or_else(|| gate::error_type(&error));
        errors.push(error);
        Self::new(head, declared, value)
    }
}

/// A type, unless it is only the start of a value such as `Gate::new()`.
fn declared_type(input: ParseStream) -> syn::Result<Type> {
    let ty = input.parse()?;
    if input.is_empty() || input.peek(Token![=]) {
        Ok(ty)
    } else {
        Err(input.error("expected `=`"))
    }
}

impl Component {
    fn new(head: Head, mut declared: Type, value: Option<Expr>) -> Self {
        while let Type::Group(group) = declared {
            declared = *group.elem;
        }
        let (shape, model) =
            match (&declared, argument_of("Option", &declared), argument_of("Vec", &declared)) {
                (Type::Verbatim(_), ..) => (Shape::Unknown, &declared),
                (Type::Slice(slice), ..) => (Shape::Array, &*slice.elem),
                (Type::Array(array), ..) => (Shape::Array, &*array.elem),
                (_, Some(model), _) => (Shape::Optional, model),
                (.., Some(member)) => (Shape::Array, member),
                _ => (Shape::Single, &declared),
            };
        let mut model = argument_of("Box", model).unwrap_or(model).clone();
        while let Type::Group(group) = model {
            model = *group.elem;
        }
        Self { name: text(&head.name), head, shape, model, declared, value }
    }

    /// `Vec<T>`, `[T; N]` and `Box<T>` are refused, but understood.
    fn check_form(&mut self, errors: &mut Errors) {
        if let Some(message) = impossible(&self.model) {
            let error = syn::Error::new_spanned(&self.declared, message);
            (self.shape, self.model) = (Shape::Unknown, gate::error_type(&error));
            return errors.push(error);
        }
        let inner = argument_of("Option", &self.declared).unwrap_or(&self.declared);
        let inner = if let Type::Slice(slice) = inner { &slice.elem } else { inner };
        if argument_of("Box", inner).is_some() {
            let message = format!(
                "a component needs no `Box`, even if it is recursive; write `{}`",
                source_text(&self.model)
            );
            errors.at(inner, message);
            self.value = None;
        } else if self.shape == Shape::Array && !matches!(self.declared, Type::Slice(_)) {
            let form = format!("`[{}]`", source_text(&self.model));
            let why = "its length comes from its value";
            self.drop_collect();
            errors.at(&self.declared, format!("an array of components is written {form}; {why}"));
        } else if self.shape == Shape::Array
            && let Some(collect) = self.drop_collect()
        {
            errors.at(
                collect,
                "an array of components takes the iterator itself; leave out `.collect()`",
            );
        }
    }

    /// Takes the last call off a value that ends in `.collect()`, whose type rustc cannot infer.
    fn drop_collect(&mut self) -> Option<syn::Ident> {
        let Some(Expr::MethodCall(call)) = &self.value else { return None };
        let is_refused = !matches!(self.declared, Type::Slice(_));
        if call.method != "collect"
            || call.turbofish.is_some()
            || !(is_iterator(&call.receiver) || is_refused)
        {
            return None;
        }
        let collect = call.method.clone();
        self.value = Some((*call.receiver).clone());
        Some(collect)
    }
}

/// Whether `value` is a chain of calls on a range or an `iter()`, and so no type of the user's.
fn is_iterator(value: &Expr) -> bool {
    match value {
        Expr::MethodCall(call) => {
            call.method == "iter" || call.method == "into_iter" || is_iterator(&call.receiver)
        }
        Expr::Paren(inner) => matches!(*inner.expr, Expr::Range(_)),
        _ => false,
    }
}

/// Why `model` cannot be the type of a component or of an array's members, if its form tells.
fn impossible(model: &Type) -> Option<&'static str> {
    match model {
        Type::Infer(_) => Some("a component is a field, so its type must be written out"),
        Type::TraitObject(_) | Type::ImplTrait(_) => Some(
            "a component has one type of model; name it, or give the coupled model a type \
             parameter, as in `struct Frame<S: Model>(system: S)`",
        ),
        Type::Slice(_) | Type::Array(_) => Some(
            "an array of components cannot be nested or optional; write one `[Model]`, which may \
             be empty, and compute its indices, as in `cells[row * width + column]`",
        ),
        _ => None,
    }
}

/// The `T` of `Wrapper<T>`, by any path to `Wrapper`.
fn argument_of<'a>(wrapper: &str, ty: &'a Type) -> Option<&'a Type> {
    let Type::Path(path) = ty else { return None };
    let last = path.path.segments.last().filter(|last| last.ident == wrapper)?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    match arguments.args.first() {
        Some(GenericArgument::Type(argument)) if arguments.args.len() == 1 => Some(argument),
        _ => None,
    }
}
