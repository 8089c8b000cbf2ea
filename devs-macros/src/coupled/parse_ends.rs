//! Reads the ends of couplings, and the `unused` section, which is a list of ends.

use proc_macro2::{Delimiter, Group, Span, TokenStream};
use syn::parse::ParseStream;
use syn::{Attribute, Expr, Ident, Token};

use super::ast::{End, Function, Index, Members, Mention, Role};
use super::parse_couplings::{Reader, refuse_attributes, starts_block};
use crate::recover;

impl Reader<'_> {
    pub fn unused(&mut self, tokens: TokenStream) -> Vec<End> {
        let mut ends = Vec::new();
        recover::each_item(tokens, |input| match self.unused_port(input) {
            Ok(end) => ends.extend(end),
            Err(error) => {
                self.errors.push(error);
                recover::take_through(input, ',');
            }
        });
        self.mentions.push(Mention::Component(None));
        ends
    }

    fn unused_port(&mut self, input: ParseStream) -> syn::Result<Option<End>> {
        let start = input.span();
        let mut attrs = recover::attempt(input, Attribute::parse_outer)?;
        let enabled = self.conditions.enable(&mut attrs);
        refuse_attributes(&attrs, "an unused port", self.errors);
        let end =
            self.end(input, None, start, "expected a port, as in `unused { server.load }`")?;
        if !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
            return Err(input.error("expected `,` between the ports of `unused`"));
        }
        Ok(enabled.then_some(end))
    }

    pub fn end(
        &mut self,
        input: ParseStream,
        role: Option<Role>,
        before: Span,
        expected: &str,
    ) -> syn::Result<End> {
        let owner = match input.parse::<Option<Token![self]>>()? {
            Some(keyword) => {
                self.mentions.push(Mention::Component(None));
                keyword.into()
            }
            None => {
                let owner = recover::name(input, before, expected);
                self.mentions.push(Mention::Component(owner.as_ref().ok().cloned()));
                owner?
            }
        };
        let index = recover::group(input, Delimiter::Bracket).as_ref().map(index).transpose()?;
        let dot: Token![.] = input.parse().map_err(|_| self.lacks_dot(&owner, role))?;
        let port = port(input, dot.span, &no_port(&owner));
        let name = port.as_ref().ok().cloned();
        self.mentions.push(Mention::Port { owner: owner.clone(), role, name });
        let port = port?;
        if let Some(brackets) = recover::group(input, Delimiter::Bracket) {
            let message = if index.is_none() && owner != "self" {
                let index = crate::tokens::source_text(brackets.stream());
                format!("an index goes on an array, not on its port: `{owner}[{index}].{port}`")
            } else {
                "a port takes no index; only an array of components does".to_owned()
            };
            return Err(syn::Error::new(brackets.span(), message));
        }
        Ok(End { owner, index, port, unpack: None })
    }

    /// The error for a name that stands alone, which may be one of the model's own ports.
    fn lacks_dot(&self, name: &Ident, role: Option<Role>) -> syn::Error {
        let lists = [&self.interface.inputs, &self.interface.outputs];
        let message = if name == "self" || self.components.find(name).is_some() {
            no_port(name)
        } else if lists.iter().any(|list| list.find(name).is_some()) {
            format!("`{name}` is one of the model's own ports, so write `self.{name}`")
        } else {
            let place = if role.is_some() { "an end of a coupling" } else { "an unused port" };
            format!("{place} is written `component.{name}`, or `self.{name}` for the model's own")
        };
        syn::Error::new(name.span(), message)
    }
}

fn no_port(owner: &Ident) -> String {
    format!("expected a port of `{owner}`, as in `{owner}.job`")
}

fn port(input: ParseStream, dot: Span, expected: &str) -> syn::Result<Ident> {
    // What follows a half-typed `gate.` is the start of the next line.
    let is_owner = input.peek2(Token![.]) || input.peek2(syn::token::Bracket);
    let starts_line = is_owner && recover::lines_differ(dot, input.span());
    if starts_line
        || starts_block(input)
        || input.peek(Token![self])
        || input.peek2(syn::token::Paren)
    {
        return Err(syn::Error::new(dot, expected));
    }
    recover::name(input, dot, expected)
}

fn index(brackets: &Group) -> syn::Result<Index> {
    let (tokens, span) = (brackets.stream(), brackets.span());
    if tokens.is_empty() || tokens.to_string() == "*" {
        let message = "expected an index: `[i]` for one member, or `[..]` for all";
        return Err(syn::Error::new(span, message));
    }
    let mut expr: Expr = recover::parse_all(tokens.clone(), span)
        .map_err(|error| recover::within(&error, "the index"))?;
    while let Expr::Group(group) = &expr
        && matches!(*group.expr, Expr::Range(_) | Expr::Closure(_) | Expr::Group(_))
    {
        expr = (*group.expr).clone();
    }
    let members = match &expr {
        Expr::Range(range) if range.start.is_none() && range.end.is_none() => Members::All,
        Expr::Range(_) => {
            let range = crate::tokens::source_text(&tokens);
            let message = format!(
                "an index picks one member, or all with `[..]`; for some of them, write a loop: \
                 `for i in {range} {{ ... }}`"
            );
            return Err(syn::Error::new_spanned(tokens, message));
        }
        Expr::Closure(_) => Members::Addressed(Box::new(Function::new(expr))),
        _ => Members::One(Box::new(expr)),
    };
    Ok(Index { members, tokens, span })
}
