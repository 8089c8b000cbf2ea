//! Reads the `couplings` section.

use proc_macro2::{Delimiter, Span, TokenStream};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Expr, Ident, Pat, Stmt, Token, token};

use super::ast::{
    Components, Coupling, End, Function, Members, Mention, Role, Stage, StageKind, Statement,
};
use crate::cfg::Conditions;
use crate::errors::Errors;
use crate::ports::Interface;
use crate::{recover, suggest};

const FORM: &str = "as in `generator.job -> processor.job;`";

pub struct Reader<'a> {
    pub conditions: &'a mut Conditions,
    pub errors: &'a mut Errors,
    pub interface: &'a Interface,
    pub components: &'a Components,
    pub mentions: &'a mut Vec<Mention>,
}

impl Reader<'_> {
    pub fn block(&mut self, tokens: TokenStream) -> Vec<Statement> {
        let mut statements = Vec::new();
        recover::each_item(tokens, |input| {
            let is_block = starts_block(input);
            match self.statement(input) {
                Ok(statement) => statements.extend(statement),
                Err(error) => {
                    self.errors.push(error);
                    if is_block { skip_blocks(input) } else { skip_line(input) }
                }
            }
        });
        self.mentions.push(Mention::Component(None));
        statements
    }

    fn statement(&mut self, input: ParseStream) -> syn::Result<Option<Statement>> {
        let start = input.span();
        let mut attrs = recover::attempt(input, Attribute::parse_outer)?;
        let enabled = self.conditions.enable(&mut attrs);
        refuse_attributes(&attrs, "a coupling", self.errors);
        let is_rust = starts_rust(input);
        if is_rust || starts_block(input) {
            self.mentions.push(Mention::Component(None));
        }
        let statement = if input.peek(Token![for]) {
            self.for_loop(input)?
        } else if input.peek(Token![if]) {
            self.branch(input)?
        } else if starts_block(input) {
            return Err(input.error("couplings are repeated with `for` and chosen with `if`"));
        } else if is_rust {
            let statement = recover::attempt(input, Stmt::parse);
            Statement::Rust(Box::new(
                statement.map_err(|error| recover::within(&error, "this statement"))?,
            ))
        } else {
            Statement::Coupling(Box::new(self.coupling(input, start)?))
        };
        Ok(enabled.then_some(statement))
    }

    fn for_loop(&mut self, input: ParseStream) -> syn::Result<Statement> {
        let keyword: Token![for] = input.parse()?;
        let head = |input: ParseStream| {
            let pattern = Pat::parse_multi_with_leading_vert(input)?;
            input.parse::<Token![in]>()?;
            Ok((Box::new(pattern), Box::new(Expr::parse_without_eager_brace(input)?)))
        };
        let form = || syn::Error::new(keyword.span, "expected the form `for i in 0..n { ... }`");
        let (pattern, values) = recover::attempt(input, head).map_err(|_| form())?;
        let body = recover::group(input, Delimiter::Brace).ok_or_else(form)?;
        Ok(Statement::For { keyword, pattern, values, body: self.block(body.stream()) })
    }

    fn branch(&mut self, input: ParseStream) -> syn::Result<Statement> {
        let keyword: Token![if] = input.parse()?;
        let expected = "expected the form `if condition { ... } else { ... }`";
        let form = || syn::Error::new(keyword.span, expected);
        let condition = recover::attempt(input, Expr::parse_without_eager_brace);
        let condition = Box::new(condition.map_err(|_| form())?);
        let then = self.block(recover::group(input, Delimiter::Brace).ok_or_else(form)?.stream());
        let otherwise = match input.parse::<Option<Token![else]>>()? {
            None => Vec::new(),
            Some(_) if input.peek(Token![if]) => vec![self.branch(input)?],
            Some(_) => {
                self.block(recover::group(input, Delimiter::Brace).ok_or_else(form)?.stream())
            }
        };
        Ok(Statement::If { keyword, condition, then, otherwise })
    }

    fn coupling(&mut self, input: ParseStream, start: Span) -> syn::Result<Coupling> {
        let source =
            self.end(input, Some(Role::Source), start, &format!("expected a coupling, {FORM}"))?;
        let mut stages = Vec::new();
        while input.peek(Token![.]) {
            stages.push(stage(input, &source)?);
        }
        let mut separator = arrow(input, &source)?;
        let mut targets = Vec::new();
        loop {
            let mut target = self.end(
                input,
                Some(Role::Target),
                separator,
                "expected a target, as in `processor.job`",
            )?;
            let last = target.port.span();
            while input.peek(Token![.]) {
                let stage = stage(input, &target)?;
                let is_addressed = matches!(target.members(), Some(Members::Addressed(_)));
                if is_addressed && stage.kind == StageKind::Map && target.unpack.is_none() {
                    target.unpack = Some(stage);
                    continue;
                }
                let keyword = stage.keyword;
                let message = format!(
                    "`.{keyword}` goes on the source: write `{}.{keyword}(...) -> {}`",
                    source.text(),
                    target.text()
                );
                return Err(syn::Error::new(keyword.span(), message));
            }
            if input.peek(Token![->]) {
                return Err(if targets.is_empty() {
                    input.error("a coupling has one arrow; write a coupling for each hop")
                } else {
                    let next = target.text();
                    syn::Error::new(
                        separator,
                        format!("expected `;`, since `{next}` starts a new coupling"),
                    )
                });
            }
            targets.push(target);
            if let Some(comma) = input.parse::<Option<Token![,]>>()? {
                separator = comma.span;
                continue;
            }
            if input.parse::<Option<Token![;]>>()?.is_none() && !input.is_empty() {
                if let Some((word, _)) = input.cursor().ident()
                    && (word == "after" || word == "delay")
                    && !starts_statement(input)
                {
                    let source = source.text();
                    let message =
                        format!("a delay goes on the source: `{source}.delay(...) -> ...`");
                    return Err(syn::Error::new(word.span(), message));
                }
                let error = syn::Error::new(last, "expected `;` after this coupling");
                if !starts_statement(input) {
                    return Err(error);
                }
                self.errors.push(error);
            }
            return Ok(Coupling { source, stages, targets });
        }
    }
}

/// Only `#[cfg]`, which is gone by now, and comments can stand on what is no Rust item.
pub fn refuse_attributes(attrs: &[Attribute], place: &str, errors: &mut Errors) {
    for attr in attrs.iter().filter(|attr| !attr.path().is_ident("doc")) {
        let mend = "put other attributes on the struct";
        errors.at(attr, format!("only `#[cfg]` can go on {place}; {mend}"));
    }
}

fn arrow(input: ParseStream, source: &End) -> syn::Result<Span> {
    if let Some(arrow) = input.parse::<Option<Token![->]>>()? {
        return Ok(arrow.spans[1]);
    }
    if input.peek(Token![,]) {
        return Err(input.error("a coupling has one source; write a coupling for each"));
    }
    if input.peek(Token![<-]) {
        return Err(input.error(format!("the source comes first and the arrow is `->`, {FORM}")));
    }
    let message = format!("expected `->` and a target after `{}`, {FORM}", source.text());
    Err(syn::Error::new(recover::next_span(input, source.port.span()), message))
}

fn stage(input: ParseStream, end: &End) -> syn::Result<Stage> {
    let dot: Token![.] = input.parse()?;
    let port = end.text();
    if !(input.peek(Ident) && input.peek2(token::Paren)) {
        let message = if input.peek(Ident) && end.is_own() {
            let (component, port) = (&end.port, input.fork().parse::<Ident>()?);
            format!(
                "`self.` names the model's own ports; for a component's, write `{component}.{port}`"
            )
        } else if input.peek(Ident) {
            format!(
                "only `.map(...)`, `.filter(...)` or `.delay(...)` can follow the port `{port}`; to reach inside \
                 a component, give it a port and couple that"
            )
        } else {
            format!("expected `.map(...)`, `.filter(...)`, `.delay(...)` or `->` after `{port}`")
        };
        return Err(syn::Error::new(recover::next_span(input, dot.span), message));
    }
    let keyword: Ident = input.parse()?;
    let kind = match keyword.to_string().as_str() {
        "map" => StageKind::Map,
        "filter" => StageKind::Filter,
        "delay" => StageKind::Delay,
        other => {
            let mend = suggest::mend(other, &["map", "filter", "delay"], "options");
            return Err(syn::Error::new(
                keyword.span(),
                format!("a coupling has no `.{other}`; {mend}"),
            ));
        }
    };
    let argument = recover::group(input, Delimiter::Parenthesis);
    let tokens = argument.map(|argument| argument.stream()).unwrap_or_default();
    if tokens.is_empty() {
        let message = match kind {
            StageKind::Delay => "`.delay` needs a duration, as in `.delay(2.5)`".to_owned(),
            _ => format!("`.{keyword}` needs a function, as in `.{keyword}(|message| ...)`"),
        };
        return Err(syn::Error::new(keyword.span(), message));
    }
    let one = |input: ParseStream| {
        let function = input.parse()?;
        input.parse::<Option<Token![,]>>().map(|_| function)
    };
    let function = recover::parse_all_with(one, tokens.clone(), keyword.span())
        .map_err(|error| recover::within(&error, &format!("the argument of `.{keyword}`")))?;
    Ok(Stage { kind, keyword, function: Function::new(function), tokens })
}

fn starts_rust(input: ParseStream) -> bool {
    let jumps = input.peek(Token![continue]) || input.peek(Token![break]);
    jumps || input.peek(Token![let]) || input.peek2(Token![!])
}

/// Tells the line after a forgotten `;` from stray words at the end of a coupling.
fn starts_statement(input: ParseStream) -> bool {
    let goes_on = input.peek2(Token![.]) || input.peek2(Token![->]) || input.peek2(token::Bracket);
    let starts_coupling = input.peek(Ident::peek_any) && goes_on;
    starts_coupling || input.peek(Token![#]) || starts_rust(input) || starts_block(input)
}

pub fn starts_block(input: ParseStream) -> bool {
    let keywords = ["for", "if", "while", "loop", "match"];
    input.cursor().ident().is_some_and(|(word, _)| keywords.iter().any(|keyword| word == keyword))
}

/// Skips the rest of a bad coupling, but not a loop or a branch that follows it.
fn skip_line(input: ParseStream) {
    while !starts_block(input)
        && let Some(token) = recover::next(input)
        && !recover::is_punct(&token, ';')
    {}
}

/// Skips the rest of a bad loop or branch.
fn skip_blocks(input: ParseStream) {
    while !input.is_empty() {
        if recover::group(input, Delimiter::Brace).is_none() {
            recover::next(input);
        } else if !input.peek(Token![else]) {
            break;
        }
    }
}
