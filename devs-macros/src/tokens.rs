//! Small searches and rewrites on users' tokens.

use std::collections::HashSet;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Expr, GenericParam, Generics, Ident, VisRestricted, Visibility};

/// A name as users see it printed: without `r#`.
pub fn text(name: &Ident) -> String {
    name.unraw().to_string()
}

/// Every identifier in `tokens`, at any depth. A lifetime keeps its apostrophe.
pub fn words(tokens: impl ToTokens) -> HashSet<String> {
    let mut found = HashSet::new();
    let mut in_lifetime = false;
    for token in tokens.into_token_stream() {
        match &token {
            TokenTree::Group(group) => found.extend(words(group.stream())),
            TokenTree::Ident(word) if in_lifetime => found.extend([format!("'{}", text(word))]),
            TokenTree::Ident(word) => found.extend([text(word)]),
            _ => {}
        }
        in_lifetime = crate::recover::is_punct(&token, '\'');
    }
    found
}

/// The name of a generic parameter, as [`words`] gives it.
pub fn parameter_word(parameter: &GenericParam) -> String {
    match parameter {
        GenericParam::Lifetime(lifetime) => format!("'{}", text(&lifetime.lifetime.ident)),
        GenericParam::Type(ty) => text(&ty.ident),
        GenericParam::Const(constant) => text(&constant.ident),
    }
}

/// Whether `tokens` name a parameter of `generics`.
pub fn mentions_generics(tokens: impl ToTokens, generics: &Generics) -> bool {
    let words = words(tokens);
    generics.params.iter().any(|parameter| words.contains(&parameter_word(parameter)))
}

/// Rebuilds `tokens`, passing the tokens of each level through `change`, innermost first.
pub fn rewrite(
    tokens: impl ToTokens,
    change: &impl Fn(Vec<TokenTree>) -> TokenStream,
) -> TokenStream {
    let descend = |token| match token {
        TokenTree::Group(old) => {
            let mut new = Group::new(old.delimiter(), rewrite(old.stream(), change));
            new.set_span(old.span());
            new.into()
        }
        other => other,
    };
    change(tokens.into_token_stream().into_iter().map(descend).collect())
}

/// Puts in parentheses each `$fragment` that is an operation and does not stand alone. rustc
/// forgets the invisible group around one, and would read `2 * $sum` as `2 * a + b`.
pub fn keep_precedence(tokens: TokenStream) -> TokenStream {
    fn has_fragment(group: &Group) -> bool {
        let holds_one = |token| matches!(token, TokenTree::Group(inner) if has_fragment(&inner));
        group.delimiter() == Delimiter::None || group.stream().into_iter().any(holds_one)
    }
    // What is rebuilt forgets how it was spaced.
    if !has_fragment(&Group::new(Delimiter::Brace, tokens.clone())) {
        return tokens;
    }
    let is_alone = tokens.clone().into_iter().count() == 1;
    let protect = |token| match token {
        TokenTree::Group(old) if has_fragment(&old) => {
            let (delimiter, span) = match old.delimiter() {
                Delimiter::None if !is_alone && is_operation(&old) => {
                    (Delimiter::Parenthesis, generated_at(old.span()))
                }
                delimiter => (delimiter, old.span()),
            };
            let mut new = Group::new(delimiter, keep_precedence(old.stream()));
            new.set_span(span);
            new.into()
        }
        other => other,
    };
    tokens.into_iter().map(protect).collect()
}

/// Whether `fragment` is an expression that an operator beside it could take apart.
pub fn is_operation(fragment: &Group) -> bool {
    matches!(
        syn::parse2(fragment.stream()),
        Ok(Expr::Binary(_) | Expr::Cast(_) | Expr::Range(_) | Expr::Reference(_) | Expr::Unary(_))
    )
}

/// Spells `Self` out as `model`, for use outside the model's own `impl`.
pub fn replace_self(tokens: impl ToTokens, model: &TokenStream) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(word) if word == "Self" => model.clone(),
        other => other.into(),
    };
    rewrite(tokens, &|level| level.into_iter().map(replace).collect())
}

/// The tokens as a person would write them, for messages and descriptions.
pub fn source_text(tokens: impl ToTokens) -> String {
    // A stream that is parsed in one piece prints with the spacing that it was written with.
    tokens.into_token_stream().to_string().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A span that shows at the user's token, but counts as generated: lints leave it alone, and its
/// local names are out of the user's reach.
pub fn generated_at(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// The tokens as text that is the same however they were spaced.
pub fn evenly_spaced(tokens: TokenStream) -> String {
    let word = |token| match token {
        TokenTree::Group(group) => {
            format!("{:?}({}) ", group.delimiter(), evenly_spaced(group.stream()))
        }
        other => format!("{other} "),
    };
    tokens.into_iter().map(word).collect()
}

/// The name for a hidden field: `base`, made longer while a field of the user's `is_named` so.
pub fn hidden_field(base: &str, is_named: impl Fn(&Ident) -> bool) -> Ident {
    let mut name = Ident::new(base, Span::mixed_site());
    while is_named(&name) {
        name = quote::format_ident!("{name}_");
    }
    name
}

/// `vis` for a generated item. Lints judge an item by its first token.
pub fn generated_vis(vis: &Visibility) -> Visibility {
    let mut vis = vis.clone();
    if let Visibility::Public(keyword)
    | Visibility::Restricted(VisRestricted { pub_token: keyword, .. }) = &mut vis
    {
        keyword.span = generated_at(keyword.span);
    }
    vis
}
