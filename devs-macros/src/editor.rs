//! What an editor needs of an expansion, and rustc does not.
//!
//! rust-analyzer takes a token of the input to mean every token of the output that has its place.
//! For rustc, many generated names borrow a user's place, so that errors point there. For the
//! editor, each name in the language stands once, as plain Rust, in an outline that never runs.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use syn::Ident;

use crate::tokens::text;

/// Whether the macro runs in rust-analyzer's server for procedural macros.
pub fn is_asking() -> bool {
    static IS_ASKING: LazyLock<bool> = LazyLock::new(|| {
        let program = std::env::current_exe().unwrap_or_default();
        program.file_name().is_some_and(|name| name.to_string_lossy().starts_with("rust-analyzer"))
    });
    *IS_ASKING
}

/// Whether `name` holds the mark that the editor puts at the cursor to complete it.
pub fn is_being_typed(name: &Ident) -> bool {
    ["raCompletionMarker", "intellijRulezz"].iter().any(|mark| text(name).contains(mark))
}

/// The names of a macro's input as plain Rust.
///
/// To complete a name, the editor expands the input twice, with and without a mark at the cursor,
/// and needs both to be the same up to the mark. So the outline comes first, keeps the order of
/// reading, and has a slot wherever the parser looked for a name, found or not.
#[derive(Default)]
pub struct Outline {
    pub items: TokenStream,
    places: HashSet<String>,
}

impl Outline {
    /// The token for a slot. From now on it alone stands for `name`.
    pub fn slot(&mut self, name: Option<&Ident>, filler: &Ident) -> Ident {
        self.places.extend(name.map(|name| place(name.span())));
        name.unwrap_or(filler).clone()
    }

    /// The outline, and then `expansion` without the places that it has only borrowed.
    pub fn before(self, expansion: TokenStream, input: &TokenStream) -> TokenStream {
        let mut written = HashMap::new();
        gather(input.clone(), &mut written);
        let is_borrowed = |token: &TokenTree| {
            let place = place(token.span());
            let is_itself = |word| matches!(token, TokenTree::Ident(name) if text(name) == word);
            self.places.contains(&place)
                || written.get(&place).is_some_and(|word| !is_itself(word.as_str()))
        };
        let expansion = give_back(expansion, &is_borrowed);
        self.items.into_iter().chain(expansion).collect()
    }
}

fn give_back(tokens: TokenStream, is_borrowed: &impl Fn(&TokenTree) -> bool) -> TokenStream {
    let mut tokens: Vec<_> = tokens.into_iter().collect();
    // The tokens of `::core::compile_error! { .. }` must stay where the mistake is.
    let is_error =
        |token: &TokenTree| matches!(token, TokenTree::Ident(name) if name == "compile_error");
    let mut at = 0;
    while at < tokens.len() {
        if tokens.get(at + 5).is_some_and(is_error) {
            at += 8;
            continue;
        }
        let token = &mut tokens[at];
        let span = token.span();
        let span = if is_borrowed(token) { span.located_at(Span::call_site()) } else { span };
        if let TokenTree::Group(group) = token {
            *group = Group::new(group.delimiter(), give_back(group.stream(), is_borrowed));
        }
        token.set_span(span);
        at += 1;
    }
    tokens.into_iter().collect()
}

fn gather(tokens: TokenStream, written: &mut HashMap<String, String>) {
    for token in tokens {
        match token {
            TokenTree::Ident(name) => written.extend([(place(name.span()), text(&name))]),
            TokenTree::Group(group) => gather(group.stream(), written),
            _ => {}
        }
    }
}

/// Stable Rust compares spans only by their debug text.
fn place(span: Span) -> String {
    format!("{:?}", span.resolved_at(Span::call_site()))
}
