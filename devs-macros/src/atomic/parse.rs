//! Reads the options of `#[atomic]`.

use darling::FromMeta;
use darling::ast::NestedMeta;
use proc_macro2::{Delimiter, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Expr, Ident, Meta, MetaNameValue, Path, Token, Type};

use super::{Options, Phase};
use crate::cfg::Conditions;
use crate::errors::Errors;
use crate::ports::Interface;
use crate::runtime::Runtime;
use crate::{recover, suggest};

/// Each option, with a correct use of it.
const OPTIONS: [(&str, &str); 5] = [
    ("inputs", "inputs(job: Job)"),
    ("outputs", "outputs(done: Job)"),
    ("phases", "phases(Idle, Busy)"),
    ("ports_of", "ports_of = Processor"),
    ("crate", "crate = path::to::devs_runtime"),
];

/// A repeated option has been reported, but still counts, so that nothing else goes missing.
#[derive(Default, FromMeta)]
struct Written {
    #[darling(multiple)]
    inputs: Vec<Argument>,
    #[darling(multiple)]
    outputs: Vec<Argument>,
    #[darling(multiple)]
    phases: Vec<Argument>,
    #[darling(multiple)]
    ports_of: Vec<Argument>,
    #[darling(multiple, rename = "crate")]
    runtime: Vec<Path>,
}

/// What an option is given. Ports and types are not expressions, so they stay tokens.
struct Argument(TokenStream);

impl FromMeta for Argument {
    fn from_expr(expr: &Expr) -> darling::Result<Self> {
        Ok(Self(expr.to_token_stream()))
    }
}

pub fn options(tokens: TokenStream, conditions: &mut Conditions, errors: &mut Errors) -> Options {
    let mut seen = Vec::new();
    let mut metas = Vec::new();
    let mut incomplete = false;
    recover::each_item(tokens, |input| match option(input, &mut seen, errors) {
        Ok(meta) => metas.push(NestedMeta::Meta(Meta::NameValue(meta))),
        Err(error) => {
            errors.push(error);
            incomplete = true;
            recover::take_through(input, ',');
        }
    });
    let written = errors.keep(Written::from_list(&metas).map_err(Into::into)).unwrap_or_default();

    let mut interface = Interface::default();
    interface.inputs.incomplete = incomplete;
    interface.outputs.incomplete = incomplete;
    for Argument(tokens) in written.inputs {
        interface.inputs.read(tokens, conditions, errors);
    }
    for Argument(tokens) in written.outputs {
        interface.outputs.read(tokens, conditions, errors);
    }
    interface.borrowed = written.ports_of.into_iter().next().map(|ty| Type::Verbatim(ty.0));

    let mut phases = Vec::new();
    let errors_before = errors.len();
    for Argument(tokens) in written.phases {
        read_phases(tokens, &mut phases, errors);
    }
    let lacks_phases = errors.len() > errors_before || incomplete && phases.is_empty();
    phases.retain_mut(|phase| conditions.enable(&mut phase.attrs));
    if let Some((_, option)) = seen.iter().find(|(name, _)| *name == "phases")
        && phases.is_empty()
        && errors.len() == errors_before
        && !incomplete
    {
        let message = "a model needs at least one phase; list some, as in `phases(Idle, Busy)`, \
                       or leave `phases` out to get `Passive` and `Active`";
        errors.at(option, message);
    }
    Options {
        runtime: Runtime(written.runtime.into_iter().next()),
        interface,
        phases,
        lacks_phases,
    }
}

/// Reads one option and its comma. A misspelt option is reported, and taken as it was meant.
fn option(
    input: ParseStream,
    seen: &mut Vec<(&'static str, Ident)>,
    errors: &mut Errors,
) -> syn::Result<MetaNameValue> {
    let names = OPTIONS.map(|(name, _)| name);
    let word = (input.call(Ident::parse_any))
        .map_err(|_| input.error("expected an option, as in `inputs(job: Job)`"))?;
    let text = word.to_string();
    let unknown = || {
        let mend = suggest::mend(&text, &names, "options");
        syn::Error::new(word.span(), format!("`#[atomic]` has no option `{text}`; {mend}"))
    };
    let meant = suggest::nearest(&text, &names);
    let (name, example) =
        OPTIONS.into_iter().find(|(name, _)| Some(*name) == meant).ok_or_else(unknown)?;
    let wrong_form = || syn::Error::new(word.span(), format!("expected the form `{example}`"));

    let value = match name {
        "crate" => assigned::<Expr>(input).filter(|path| Path::from_expr(path).is_ok()),
        "ports_of" => assigned::<Type>(input).map(|ty| Expr::Verbatim(ty.into_token_stream())),
        _ => match recover::group(input, Delimiter::Parenthesis) {
            Some(list) => Some(Expr::Verbatim(list.stream())),
            None => recover::group(input, Delimiter::Brace).map(|list| {
                errors.push(wrong_form());
                Expr::Verbatim(list.stream())
            }),
        },
    };
    let value = value.ok_or_else(|| if name == text { wrong_form() } else { unknown() })?;
    if name != text {
        errors.push(unknown());
    } else if seen.iter().any(|(earlier, _)| *earlier == name) {
        let mend = if example.contains('=') { "remove one" } else { "merge the two lists" };
        errors.at(&word, format!("`{name}` is given twice; {mend}"));
    }
    if !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
        errors.push(input.error(format!("expected `,` after the option `{name}`")));
    }
    let path = Ident::new(name, word.span()).into();
    seen.push((name, word));
    Ok(MetaNameValue { path, eq_token: <Token![=]>::default(), value })
}

fn assigned<T: Parse>(input: ParseStream) -> Option<T> {
    input.parse::<Token![=]>().ok()?;
    recover::attempt(input, T::parse).ok()
}

fn read_phases(tokens: TokenStream, phases: &mut Vec<Phase>, errors: &mut Errors) {
    // Phases are mostly all written in the same wrong way.
    let mut first = None;
    recover::each_item(tokens, |input| {
        if let Err(error) = read_phase(input, phases) {
            first.get_or_insert(error);
            if !input.peek(Ident) {
                recover::take_through(input, ',');
            }
        }
    });
    first.into_iter().for_each(|error| errors.push(error));
}

fn read_phase(input: ParseStream, phases: &mut Vec<Phase>) -> syn::Result<()> {
    let start = input.span();
    let attrs = recover::attempt(input, Attribute::parse_outer)?;
    let name = recover::name(input, start, "expected the name of a phase, as in `Idle`")?;
    let message = if input.peek(Ident) {
        format!("expected `,` after the phase `{name}`")
    } else {
        format!("a phase is only a name; keep the data of `{name}` in a field of the struct")
    };
    phases.push(Phase { attrs, name });
    if input.is_empty() || input.parse::<Option<Token![,]>>()?.is_some() {
        return Ok(());
    }
    Err(input.error(message))
}
