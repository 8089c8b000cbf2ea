//! Picks the generic parameters that a port struct takes from its model.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, WherePredicate};

use crate::recover::is_punct;
use crate::tokens::{mentions_generics, parameter_word, replace_self, words};

/// The parameters that `types` name, with the bounds that involve no other. A type such as
/// `T::Item` may depend on any bound, and then all is kept.
pub fn needed_by(types: &TokenStream, model: &Generics) -> Generics {
    if has_projection(types.clone(), model) {
        return model.clone();
    }
    let named = words(types);
    let is_named = |parameter: &GenericParam| named.contains(&parameter_word(parameter));
    let (kept, dropped): (Vec<_>, Vec<_>) = model.params.iter().cloned().partition(is_named);
    let dropped = Generics { params: dropped.into_iter().collect(), ..Generics::default() };
    let stands_alone = |tokens: &dyn ToTokens| !mentions_generics(tokens, &dropped);

    let mut generics = Generics { params: kept.into_iter().collect(), ..Generics::default() };
    for parameter in generics.lifetimes_mut() {
        parameter.bounds = retain(&parameter.bounds, |bound| stands_alone(bound));
    }
    for parameter in generics.type_params_mut() {
        parameter.bounds = retain(&parameter.bounds, |bound| stands_alone(bound));
    }
    if !stands_alone(&generics.params) {
        generics.type_params_mut().for_each(|parameter| parameter.default = None);
        generics.const_params_mut().for_each(|parameter| parameter.default = None);
    }
    for predicate in model.where_clause.iter().flat_map(|clause| &clause.predicates) {
        let mut predicate = predicate.clone();
        if let WherePredicate::Type(predicate) = &mut predicate {
            predicate.bounds = retain(&predicate.bounds, |bound| stands_alone(bound));
        }
        if stands_alone(&predicate) {
            generics.make_where_clause().predicates.push(predicate);
        }
    }
    generics
}

/// The model's generics, fit for use on another type.
pub fn without_self(generics: &Generics, model: &TokenStream) -> Generics {
    let parameters = syn::parse2(replace_self(generics, model));
    let bounds = syn::parse2(replace_self(&generics.where_clause, model));
    match (parameters, bounds) {
        (Ok(parameters), Ok(where_clause)) => Generics { where_clause, ..parameters },
        _ => generics.clone(),
    }
}

fn retain<'a, T: Clone + 'a, List: FromIterator<T>>(
    items: impl IntoIterator<Item = &'a T>,
    keep: impl Fn(&T) -> bool,
) -> List {
    items.into_iter().filter(|item| keep(item)).cloned().collect()
}

fn has_projection(tokens: TokenStream, model: &Generics) -> bool {
    let tokens: Vec<_> = tokens.into_iter().collect();
    tokens.iter().enumerate().any(|(position, token)| match token {
        TokenTree::Group(group) => has_projection(group.stream(), model),
        TokenTree::Ident(word) if word == "as" => true,
        TokenTree::Ident(word) => {
            tokens.get(position + 1).is_some_and(|next| is_punct(next, ':'))
                && mentions_generics(word, model)
        }
        _ => false,
    })
}

/// A type that uses every parameter of `generics`, if `types` leave one out.
pub fn marker(generics: &Generics, types: &TokenStream) -> Option<TokenStream> {
    let named = words(types);
    let unused: Vec<_> = (generics.params.iter())
        .filter(|parameter| !named.contains(&parameter_word(parameter)))
        .filter_map(|parameter| match parameter {
            GenericParam::Lifetime(syn::LifetimeParam { lifetime, .. }) => {
                Some(quote!(&#lifetime ()))
            }
            GenericParam::Type(syn::TypeParam { ident, .. }) => Some(quote!(*const #ident)),
            GenericParam::Const(_) => None,
        })
        .collect();
    (!unused.is_empty()).then(|| quote!(::core::marker::PhantomData<fn() -> (#(#unused,)*)>))
}
