//! Finds the types that no port can have, of which rustc would complain at each generated use.

use syn::visit::{self, Visit};
use syn::{Generics, ParenthesizedGenericArguments, Type, TypeFnPtr};

use crate::gate::error_type;
use crate::tokens::{mentions_generics, source_text, words};

/// `message`, or else a type that reports what is wrong with it.
pub fn checked(message: Type) -> Type {
    let mut search = Search(unsized_message(&message));
    search.visit_type(&message);
    search.0.as_ref().map_or(message, error_type)
}

/// Makes `message` a type that reports the first lifetime in it that the model does not declare.
pub fn check_lifetimes(message: &mut Type, generics: &Generics) {
    struct Undeclared<'a>(&'a Generics, Option<syn::Error>);
    impl Visit<'_> for Undeclared<'_> {
        fn visit_lifetime(&mut self, lifetime: &syn::Lifetime) {
            if lifetime.ident != "static"
                && lifetime.ident != "_"
                && !mentions_generics(lifetime, self.0)
            {
                let text = format!(
                    "the model declares no lifetime `{lifetime}`; send an owned value, write \
                     `'static`, or add `{lifetime}` to the model's generics"
                );
                self.1.get_or_insert_with(|| syn::Error::new_spanned(lifetime, text));
            }
        }

        fn visit_expr(&mut self, _: &syn::Expr) {}
    }
    // A `for<'a>` declares lifetimes of its own.
    if !words(&*message).contains("for") {
        let mut search = Undeclared(generics, None);
        search.visit_type(message);
        search.1.iter().for_each(|error| *message = error_type(error));
    }
}

/// Whether `ty` leaves a lifetime or a type open, as a parameter may and a field may not.
pub fn is_elided(ty: &Type) -> bool {
    let mut search = Search(None);
    search.visit_type(ty);
    search.0.is_some()
}

fn unsized_message(message: &Type) -> Option<syn::Error> {
    let written = source_text(message);
    let owned = match message {
        Type::Group(group) => return unsized_message(&group.elem),
        Type::Slice(slice) => format!("Vec<{}>", source_text(&slice.elem)),
        Type::TraitObject(_) => format!("Rc<{written}>"),
        _ if written == "str" => "String".to_owned(),
        _ => return None,
    };
    let text = format!("a message needs a fixed size, and `{written}` has none; write `{owned}`");
    Some(syn::Error::new_spanned(message, text))
}

/// Holds the first mistake.
struct Search(Option<syn::Error>);

impl Visit<'_> for Search {
    fn visit_type(&mut self, ty: &Type) {
        let text = match ty {
            Type::Reference(reference) if reference.lifetime.is_none() => format!(
                "a message outlives the call that sends it; send an owned value, or write \
                 `&'static {}`",
                source_text(&reference.elem)
            ),
            Type::ImplTrait(_) | Type::Infer(_) => {
                "a port carries one type of message; name it, or give the model a type parameter"
                    .to_owned()
            }
            _ => return visit::visit_type(self, ty),
        };
        self.0.get_or_insert_with(|| syn::Error::new_spanned(ty, text));
    }

    fn visit_lifetime(&mut self, lifetime: &syn::Lifetime) {
        if lifetime.ident == "_" {
            let text = "a message outlives the call that sends it; send an owned value, or write `'static`";
            self.0.get_or_insert_with(|| syn::Error::new_spanned(lifetime, text));
        }
    }

    // Signatures and expressions may leave lifetimes and types out.
    fn visit_type_fn_ptr(&mut self, _: &TypeFnPtr) {}

    fn visit_parenthesized_generic_arguments(&mut self, _: &ParenthesizedGenericArguments) {}

    fn visit_expr(&mut self, _: &syn::Expr) {}
}

#[cfg(test)]
mod tests {
    use syn::Type;

    fn is_refused(message: &str) -> bool {
        matches!(super::checked(syn::parse_str(message).unwrap()), Type::Verbatim(_))
    }

    #[test]
    fn types_that_no_field_can_have_are_refused() {
        for message in
            ["str", "[u8]", "dyn Shape", "&str", "(u8, Option<&Job>)", "Vec<_>", "impl Clone"]
        {
            assert!(is_refused(message), "{message}");
        }
    }

    #[test]
    fn borrows_with_a_lifetime_or_in_a_signature_pass() {
        for message in [
            "&'a str",
            "Rc<[u8]>",
            "fn(&str) -> &str",
            "Rc<dyn Fn(&Job) -> &str>",
            "[u8; size_of::<&u8>()]",
        ] {
            assert!(!is_refused(message), "{message}");
        }
    }
}
