//! Reads the `components` section.

use proc_macro2::TokenStream;
use syn::parse::{Parse, ParseStream};
use syn::{Expr, GenericArgument, PathArguments, Token, Type};

use super::ast::{Component, Components, Shape};
use crate::cfg::Conditions;
use crate::errors::Errors;
use crate::recover::{self, Entry, Head};
use crate::tokens::source_text;

impl Components {
    /// Adds the components that `tokens` declare.
    pub fn read(&mut self, tokens: TokenStream, conditions: &mut Conditions, errors: &mut Errors) {
        let (components, complete) = recover::entries::<Component>(tokens, errors);
        self.incomplete |= !complete;
        for mut component in components {
            if conditions.enable(&mut component.head.attrs) {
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
        let (shape, model) = classify(input.parse()?);
        input.parse::<Token![=]>()?;
        Ok(Self { head, shape, model, value: Some(input.parse()?) })
    }

    fn salvage(head: Head, rest: TokenStream, errors: &mut Errors) -> Self {
        let name = &head.name;
        let lacks = |what: &str| {
            let message = format!("component `{name}` needs {what}: write `{name}: Type = value`");
            syn::Error::new(name.span(), message)
        };
        let mut declared = None;
        let diagnose = |input: ParseStream| {
            input.parse::<Token![:]>().map_err(|_| lacks("a type"))?;
            let ty = recover::attempt(input, Type::parse);
            let ty = ty.map_err(|_| lacks("a type"))?;
            if !input.is_empty() && !input.peek(Token![=]) {
                return Err(lacks("a type and a value"));
            }
            declared = Some(ty);
            if input.parse::<Option<Token![=]>>()?.is_none() || input.is_empty() {
                return Err(lacks("a value"));
            }
            input.parse::<Expr>()?;
            if input.is_empty() {
                return Ok(());
            }
            Err(input.error(format!("expected `,` after the value of component `{name}`")))
        };
        let outcome = recover::parse_all_with(diagnose, rest, name.span());
        let error = outcome.err().unwrap_or_else(|| lacks("a type and a value"));
        let (shape, model) = match declared {
            Some(ty) => {
                errors.push(error);
                classify(ty)
            }
            None => (Shape::Unknown, recover::error_type(&error)),
        };
        Self { head, shape, model, value: None }
    }
}

fn classify(ty: Type) -> (Shape, Type) {
    let refuse = |member: &Type, mend: &str| {
        let message = format!("{mend} `[{}] = iterator`", source_text(member));
        (Shape::Unknown, recover::error_type(&syn::Error::new_spanned(&ty, message)))
    };
    match &ty {
        Type::Group(group) => classify((*group.elem).clone()),
        Type::Slice(slice) => (Shape::Array, (*slice.elem).clone()),
        Type::Array(array) => {
            refuse(&array.elem, "an array of components takes its length from its value; write")
        }
        _ => match (argument_of("Option", &ty), argument_of("Vec", &ty)) {
            (Some(model), _) => (Shape::Optional, model.clone()),
            (_, Some(member)) => refuse(member, "an array of components is written"),
            _ => (Shape::Single, ty),
        },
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
