//! Finds the components whose types cannot work, where rustc would say so many times over.

use std::collections::HashSet;

use quote::ToTokens;
use syn::{Generics, Ident, Type, TypeParamBound, WherePredicate};

use super::ast::{Coupled, Shape};
use super::links::links;
use crate::errors::Errors;
use crate::gate::error_type;
use crate::tokens::{evenly_spaced, mentions_generics, source_text, text, words};

/// Traits that do not make a type a model.
const PLAIN: [&str; 7] = ["Clone", "Copy", "Debug", "Default", "PartialEq", "Send", "Sync"];
/// Traits that make a type a model, and say nothing of its ports.
const MODEL: [&str; 3] = ["Atomic", "Model", "Simulate"];

pub fn check(model: &mut Coupled, errors: &mut Errors) {
    errors.drop_repeats(&mut model.components.list, "component", |part| &part.head.name);
    let mut needs = HashSet::new();
    for link in links(&model.couplings) {
        needs.insert((text(&link.coupling.source.owner), "Output"));
        needs.insert((text(&link.target.owner), "Input"));
    }
    move_running_bounds(model, &needs);
    let mut faulty_parameters = Vec::new();
    for position in 0..model.components.list.len() {
        let component = &model.components.list[position];
        let (name, ty) = (text(&component.head.name), source_text(&component.model));
        let error = if component.shape == Shape::Single && model.is_recursive(component) {
            let message = format!(
                "`{}` would contain itself without end; write `{name}: Option<{ty}>`, and give \
                 `None` at the last level",
                text(&model.name)
            );
            syn::Error::new_spanned(&component.model, message)
        } else if let Some(parameter) = parameter(&component.model, &model.generics) {
            let needs = |side: &&str| needs.contains(&(name.clone(), *side));
            let sides: Vec<_> = ["Input", "Output"].into_iter().filter(needs).collect();
            let Some(error) = underbound(parameter, &sides, &model.generics) else { continue };
            faulty_parameters.push((ty.clone(), error));
            let first = faulty_parameters.iter().find(|(faulty, _)| *faulty == ty);
            let Some((_, error)) = first else { continue };
            error.clone()
        } else {
            continue;
        };
        let component = &mut model.components.list[position];
        (component.shape, component.model) = (Shape::Unknown, error_type(&error));
    }
}

/// Under a bound such as `Delay<T>: Simulate`, rustc no longer sees which struct `Delay<T>::Input`
/// is. So if a coupling `needs` such a type's ports, the struct and its couplings go without it.
fn move_running_bounds(model: &mut Coupled, needs: &HashSet<(String, &str)>) {
    let is_coupled = |name: &str| needs.iter().any(|(owner, _)| owner == name);
    let components = model.components.list.iter().filter(|part| is_coupled(&part.name));
    let lender = model.interface.borrowed.iter().filter(|_| is_coupled("self"));
    let is_ours = |ty: &&Type| {
        let first = ty.to_token_stream().into_iter().next();
        matches!(ty, Type::Path(path) if path.qself.is_none())
            && !mentions_generics(first, &model.generics)
    };
    let key = |ty: &Type| evenly_spaced(ty.to_token_stream());
    let mut types: HashSet<_> =
        components.map(|part| &part.model).chain(lender).filter(is_ours).map(key).collect();
    let predicates = model.generics.where_clause.iter_mut().flat_map(|it| &mut it.predicates);
    let mut predicates: Vec<_> = (predicates.filter_map(|predicate| match predicate {
        WherePredicate::Type(predicate) => Some(predicate),
        _ => None,
    }))
    .collect();
    // A bound that names the ports hides nothing.
    for predicate in &predicates {
        if ["Input", "Output"].iter().any(|side| words(&predicate.bounds).contains(*side)) {
            types.remove(&key(&predicate.bounded_ty));
        }
    }
    for predicate in predicates.iter_mut().filter(|it| types.contains(&key(&it.bounded_ty))) {
        let hides = |bound: &TypeParamBound| MODEL.iter().any(|name| words(bound).contains(*name));
        let (moved, kept) = std::mem::take(&mut predicate.bounds).into_iter().partition(hides);
        predicate.bounds = kept;
        let moved = syn::PredicateType { bounds: moved, ..(**predicate).clone() };
        model.running_bounds.push(WherePredicate::Type(moved));
    }
}

fn parameter<'a>(ty: &Type, generics: &'a Generics) -> Option<&'a Ident> {
    let name = ty.to_token_stream().to_string();
    generics.type_params().map(|parameter| &parameter.ident).find(|parameter| **parameter == name)
}

/// The bounds of a type parameter, wherever they are written.
pub fn bounds_of<'a>(parameter: &'a Ident, generics: &'a Generics) -> Vec<&'a TypeParamBound> {
    let inline = generics.type_params().filter(|it| it.ident == *parameter).map(|it| &it.bounds);
    let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let later = predicates.filter_map(|predicate| match predicate {
        WherePredicate::Type(it) if *parameter == source_text(&it.bounded_ty) => Some(&it.bounds),
        _ => None,
    });
    inline.chain(later).flatten().collect()
}

/// An error if the bounds surely fail to make `parameter` a model whose `sides` are known.
fn underbound(parameter: &Ident, sides: &[&str], generics: &Generics) -> Option<syn::Error> {
    let bounds = bounds_of(parameter, generics);
    let traits: Vec<_> = (bounds.iter())
        .filter_map(|bound| match bound {
            TypeParamBound::Trait(bound) => Some(text(&bound.path.segments.last()?.ident)),
            _ => None,
        })
        .filter(|name| !PLAIN.contains(&name.as_str()))
        .collect();
    let named = words(quote::quote!(#(#bounds)*));
    let is_enough = !traits.is_empty() && sides.iter().all(|side| named.contains(*side));
    if is_enough || traits.iter().any(|name| !MODEL.contains(&name.as_str())) {
        return None;
    }
    let message = if sides.is_empty() {
        format!("`{parameter}` is the type of a component, so write `{parameter}: Model`")
    } else {
        let ports: Vec<_> = sides.iter().map(|side| format!("{side} = Processor{side}")).collect();
        format!(
            "to couple a component of type `{parameter}`, say whose ports it has, as in \
             `{parameter}: Model<{}>`",
            ports.join(", ")
        )
    };
    Some(syn::Error::new(parameter.span(), message))
}
