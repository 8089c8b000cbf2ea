//! `#[atomic]`: parse, check, expand.

mod expand;
mod parse;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Data, DeriveInput, Ident};

use crate::cfg::Conditions;
use crate::editor::{self, Outline};
use crate::errors::Errors;
use crate::ports::Interface;
use crate::runtime::Runtime;

struct Options {
    runtime: Runtime,
    interface: Interface,
    phases: Vec<Phase>,
    /// A syntax error may have swallowed a phase.
    lacks_phases: bool,
}

struct Phase {
    attrs: Vec<Attribute>,
    name: Ident,
}

pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let (mut conditions, arguments) = Conditions::split(arguments);
    let mut options = parse::options(arguments.clone(), &mut conditions, &mut errors);
    let private = options.runtime.private();
    let again = |answers| quote!(#[#private::atomic(#answers #arguments)] #item);
    if let Some(question) = conditions.ask(again) {
        return question;
    }

    let input = quote!(#arguments #item);
    let item = without_repeats(item, &mut options.interface, &mut errors);
    errors.drop_repeats(&mut options.phases, "phase", |phase| &phase.name);
    let model = model(item.clone(), &mut errors);
    let additions = model.map(|model| {
        options.interface.check(&model.generics, &mut errors);
        expand::additions(&model, &options, errors.failure())
    });
    if editor::is_asking() {
        let additions = Outline::default().before(quote!(#errors #additions), &input);
        return quote!(#item #additions);
    }
    quote!(#item #errors #additions)
}

/// Reports and removes any further `#[atomic]`, which would make every item a second time.
fn without_repeats(
    item: TokenStream,
    interface: &mut Interface,
    errors: &mut Errors,
) -> TokenStream {
    let split = |input: ParseStream| Ok((input.call(Attribute::parse_outer)?, input.parse()?));
    let Ok((attrs, rest)): syn::Result<(_, TokenStream)> = split.parse2(item.clone()) else {
        return item;
    };
    let is_ours = |attr: &Attribute| attr.path().is_ident("atomic");
    let (repeats, others): (Vec<_>, Vec<_>) = attrs.into_iter().partition(is_ours);
    if repeats.is_empty() {
        return item;
    }
    for repeat in repeats {
        let mend = "merge the two, as in `#[atomic(inputs(...), outputs(...))]`";
        errors.at(repeat, format!("`#[atomic]` is given twice; {mend}"));
    }
    interface.inputs.incomplete = true;
    interface.outputs.incomplete = true;
    quote!(#(#others)* #rest)
}

/// An enum or a union is refused, but still expanded, so that its uses raise nothing more.
fn model(item: TokenStream, errors: &mut Errors) -> Option<DeriveInput> {
    const RULE: &str = "`#[atomic]` goes on the struct that holds the model's state";
    if let Ok(model) = syn::parse2::<DeriveInput>(item.clone()) {
        let mend = "wrap this in a struct, and list the model's phases in `phases(...)`";
        match &model.data {
            Data::Struct(_) => {}
            Data::Enum(data) => errors.at(data.enum_token, format!("{RULE}; {mend}")),
            Data::Union(data) => errors.at(data.union_token, RULE),
        }
        return Some(model);
    }
    let keyword = |input: ParseStream| {
        input.call(Attribute::parse_outer)?;
        input.parse::<syn::Visibility>()?;
        let found = (input.span(), input.peek(syn::Token![impl]), input.peek(syn::Token![struct]));
        input.parse::<TokenStream>().map(|_| found)
    };
    match keyword.parse2(item).unwrap_or((Span::call_site(), false, false)) {
        // rustc has already reported what is wrong with the struct.
        (_, _, true) => {}
        (span, true, _) => {
            errors.push(syn::Error::new(span, format!("{RULE}; an `impl` needs no attribute")));
        }
        (span, ..) => errors.push(syn::Error::new(span, RULE)),
    }
    None
}

#[cfg(test)]
mod tests {
    use quote::{ToTokens, quote};
    use syn::{Attribute, Item};

    fn comments<'a>(members: impl Iterator<Item = &'a Vec<Attribute>>) -> Vec<String> {
        let comment =
            |attr: &Attribute| attr.meta.require_name_value().unwrap().value.to_token_stream();
        members.flatten().map(|attr| comment(attr).to_string()).collect()
    }

    #[test]
    fn comments_land_on_the_fields_and_variants_that_rustdoc_shows() {
        let options =
            quote!(inputs(#[doc = "Work."] job: u8, stop: ()), phases(#[doc = "Free."] Idle));
        let file: syn::File = syn::parse2(super::expand(
            options,
            quote!(
                pub struct P;
            ),
        ))
        .unwrap();
        let found = file.items.iter().flat_map(|item| match item {
            Item::Enum(phases) => comments(phases.variants.iter().map(|phase| &phase.attrs)),
            Item::Struct(ports) => comments(ports.fields.iter().map(|port| &port.attrs)),
            _ => Vec::new(),
        });
        let expected = [r#""Free.""#, r#""Work.""#, r#""The input port `stop`.""#];
        assert_eq!(found.collect::<Vec<_>>(), expected);
    }
}
