//! Reads the header and the sections of `coupled!`.

use proc_macro2::{Delimiter, Group, TokenStream};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Generics, Ident, PatType, Token, Type, WhereClause, parse_quote};

use super::ast::{Components, Coupled, Mention, Reads, Select};
use super::parse_couplings::Reader;
use crate::cfg::Conditions;
use crate::errors::Errors;
use crate::ports::Interface;
use crate::runtime::Runtime;
use crate::tokens::keep_precedence;
use crate::{recover, suggest};

const SECTIONS: [&str; 7] =
    ["inputs", "outputs", "components", "couplings", "unused", "select", "ports_of"];
const FORM: &str = "as in `struct Farm(n: usize) { components { ... } couplings { ... } }`";

/// Reads one model. The flag tells whether `#[cfg]` leaves it switched on.
pub fn model(
    runtime: &Runtime,
    input: ParseStream,
    conditions: &mut Conditions,
    errors: &mut Errors,
) -> syn::Result<(Coupled, bool)> {
    let start = input.span();
    let mut attrs = input.call(Attribute::parse_outer)?;
    let enabled = conditions.enable(&mut attrs);
    let is_complete = recover::take_flag(&mut attrs, "complete", errors);
    let vis = input.parse()?;
    let keyword: Option<Token![struct]> = input.parse()?;
    if keyword.is_none() {
        let span = recover::next_span(input, start);
        let error = syn::Error::new(span, format!("expected `struct`, {FORM}"));
        if !input.peek(Ident) || input.peek2(Ident) {
            return Err(error);
        }
        errors.push(error);
    }
    let name = recover::name(input, start, &format!("expected the model's name, {FORM}"))?;
    let mut generics: Generics = recover::attempt(input, Generics::parse)?;
    let parameters =
        recover::group(input, Delimiter::Parenthesis).map(|list| parameters(list.stream()));
    let mut parameters = parameters.unwrap_or_default();
    parameters.retain_mut(|parameter| conditions.enable(&mut parameter.attrs));
    generics.where_clause = recover::attempt(input, Option::<WhereClause>::parse)?;

    let mut model = Coupled {
        runtime: runtime.clone(),
        attrs,
        vis,
        keyword: keyword.unwrap_or_default(),
        name,
        generics,
        parameters,
        interface: Interface::default(),
        components: Components::default(),
        couplings: Vec::new(),
        select: None,
        is_complete,
        unused: Vec::new(),
        reads: Reads::default(),
        running_bounds: Vec::new(),
        mentions: Vec::new(),
    };
    if let Some(body) = recover::group(input, Delimiter::Brace) {
        let mut sections = Sections {
            model: &mut model,
            conditions,
            errors,
            seen: Vec::new(),
            couplings: Vec::new(),
            unused: Vec::new(),
        };
        recover::each_item(body.stream(), |input| sections.read_next(input));
        sections.finish();
    } else if input.parse::<Option<Token![;]>>()?.is_none() {
        let span = recover::next_span(input, model.name.span());
        errors.push(syn::Error::new(span, format!("expected the model's body, {FORM}")));
        input.parse::<TokenStream>()?;
        model.mark_incomplete();
    }
    Ok((model, enabled))
}

/// A parameter that is wrong keeps its place, so that the calls of `new` stay right.
fn parameters(list: TokenStream) -> Vec<PatType> {
    let parameter = |input: ParseStream| {
        let attrs = input.call(Attribute::parse_outer)?;
        let parameter: PatType = input.parse()?;
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
        Ok(PatType { attrs, ..parameter })
    };
    let stand_in = |input: ParseStream| {
        let name = input.fork().parse::<Ident>().ok();
        let error = input.error("expected a parameter of `new` with its type, as in `n: usize`");
        recover::take_through(input, ',');
        PatType {
            attrs: Vec::new(),
            pat: Box::new(name.map_or_else(|| parse_quote!(_), |name| parse_quote!(#name))),
            colon_token: <Token![:]>::default(),
            ty: Box::new(crate::gate::error_type(&error)),
        }
    };
    let mut parameters = Vec::new();
    recover::each_item(list, |input| {
        parameters.push(recover::attempt(input, parameter).unwrap_or_else(|_| stand_in(input)));
    });
    parameters
}

impl Coupled {
    fn mark_incomplete(&mut self) {
        self.interface.inputs.incomplete = true;
        self.interface.outputs.incomplete = true;
        self.components.incomplete = true;
    }
}

struct Sections<'a> {
    model: &'a mut Coupled,
    conditions: &'a mut Conditions,
    errors: &'a mut Errors,
    seen: Vec<&'static str>,
    /// These two are read last, when the ports and components that their errors name are known.
    couplings: Vec<TokenStream>,
    unused: Vec<TokenStream>,
}

impl Sections<'_> {
    fn finish(self) {
        let Self { model, conditions, errors, couplings, unused, .. } = self;
        let Coupled { interface, components, mentions, .. } = model;
        let mut reader = Reader { conditions, errors, interface, components, mentions };
        model.couplings = couplings.into_iter().flat_map(|list| reader.block(list)).collect();
        model.unused = unused.into_iter().flat_map(|list| reader.unused(list)).collect();
    }

    fn read_next(&mut self, input: ParseStream) {
        if let Err(error) = self.section(input) {
            self.errors.push(error);
            self.model.mark_incomplete();
            let starts_section = || {
                let word = input.cursor().ident();
                word.is_some_and(|(word, _)| SECTIONS.iter().any(|section| word == section))
            };
            while !input.is_empty() && !starts_section() {
                recover::next(input);
            }
        }
    }

    /// A misspelt or repeated section is reported, and then read all the same.
    fn section(&mut self, input: ParseStream) -> syn::Result<()> {
        let start = input.span();
        let mut attrs = recover::attempt(input, Attribute::parse_outer)?;
        let enabled = self.conditions.enable(&mut attrs);
        super::parse_couplings::refuse_attributes(&attrs, "a section", self.errors);
        let word = input.call(Ident::parse_any).map_err(|_| {
            let message = "expected a section, as in `components { ... }`";
            syn::Error::new(recover::next_span(input, start), message)
        })?;
        let text = word.to_string();
        if text == "fn" || text == "pub" && input.peek(Token![fn]) {
            let message = "a coupled model holds only sections; put methods in a plain `impl`";
            return Err(syn::Error::new(word.span(), message));
        }
        if input.peek(Token![:]) && suggest::nearest(&text, &SECTIONS).is_none() {
            let message = format!(
                "a coupled model has no fields of its own; put a model in `components {{ ... }}`, \
                 and a setting in the parameters: `struct {}({text}: Type)`",
                self.model.name
            );
            return Err(syn::Error::new(word.span(), message));
        }
        let unknown = || {
            let mend = suggest::mend(&text, &SECTIONS, "sections");
            syn::Error::new(word.span(), format!("`coupled!` has no section `{text}`; {mend}"))
        };
        let name = suggest::nearest(&text, &SECTIONS).ok_or_else(unknown)?;
        if name != text {
            self.errors.push(unknown());
        } else if enabled && self.seen.contains(&name) {
            self.errors.at(&word, format!("the section `{name}` is given twice; merge the two"));
        }
        let body = Body::parse(name, &word, input, self.errors)?;
        if enabled {
            self.seen.push(name);
            self.fill(name, body);
        }
        if input.peek(Token![,]) || input.peek(Token![;]) {
            recover::next(input);
        }
        Ok(())
    }

    fn fill(&mut self, name: &str, body: Body) {
        let Self { model, conditions, errors, .. } = self;
        match (name, body) {
            (_, Body::Lender(lender)) => model.interface.borrowed = Some(*lender),
            (_, Body::Function(function)) => {
                let function =
                    recover::parse_all(keep_precedence(function.stream()), function.span());
                let function =
                    function.map_err(|error| recover::within(&error, "the function of `select`"));
                model.select = errors.keep(function).map(Select::Function);
            }
            ("inputs", Body::List(list)) => model.interface.inputs.read(list, conditions, errors),
            ("outputs", Body::List(list)) => model.interface.outputs.read(list, conditions, errors),
            ("components", Body::List(list)) => {
                model.components.read(keep_precedence(list), conditions, errors)
            }
            ("couplings", Body::List(list)) => self.couplings.push(keep_precedence(list)),
            ("unused", Body::List(list)) => self.unused.push(list),
            (_, Body::List(list)) => {
                model.select = errors.keep(priority(list, conditions, &mut model.mentions))
            }
        }
    }
}

enum Body {
    List(TokenStream),
    Function(Group),
    Lender(Box<Type>),
}

impl Body {
    fn parse(
        name: &str,
        word: &Ident,
        input: ParseStream,
        errors: &mut Errors,
    ) -> syn::Result<Self> {
        let expected =
            |form: &str| syn::Error::new(word.span(), format!("expected the form {form}"));
        if name == "ports_of" {
            let lender = recover::attempt(input, Box::<Type>::parse);
            return lender.map(Self::Lender).map_err(|_| expected("`ports_of Processor;`"));
        }
        if let Some(list) = recover::group(input, Delimiter::Brace) {
            return Ok(Self::List(list.stream()));
        }
        let in_braces = expected(&format!("`{name} {{ ... }}`"));
        match recover::group(input, Delimiter::Parenthesis) {
            Some(function) if name == "select" => Ok(Self::Function(function)),
            Some(list) => {
                errors.push(in_braces);
                Ok(Self::List(list.stream()))
            }
            None => Err(in_braces),
        }
    }
}

fn priority(
    list: TokenStream,
    conditions: &mut Conditions,
    mentions: &mut Vec<Mention>,
) -> syn::Result<Select> {
    const EXPECTED: &str = "expected the names of components, as in `select { server, queue }`";
    let names = |input: ParseStream| {
        let mut names = Vec::new();
        while !input.is_empty() {
            let start = input.span();
            let mut attrs = input.call(Attribute::parse_outer)?;
            let name = recover::name(input, start, EXPECTED)?;
            mentions.push(Mention::Component(Some(name.clone())));
            names.extend(conditions.enable(&mut attrs).then_some(name));
            if !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
                return Err(input.error(EXPECTED));
            }
        }
        mentions.push(Mention::Component(None));
        Ok(Select::Priority(names))
    };
    syn::parse::Parser::parse2(names, list)
}
