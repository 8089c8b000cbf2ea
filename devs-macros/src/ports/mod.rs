//! Ports, which atomic and coupled models declare in the same way.

mod access;
mod expand;
mod generics;
mod message;

use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Generics, Ident, Token, Type};

pub use access::{Complaint, PortUse, Rules, declared};
pub use expand::{Owner, default_doc};
pub use generics::marker;
pub use message::is_elided;

use crate::cfg::Conditions;
use crate::errors::Errors;
use crate::recover::{self, Entry, Head, take_flag};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Input,
    Output,
}

impl Direction {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::Output => "output",
        }
    }

    /// The name of the associated type.
    pub fn type_name(self) -> &'static str {
        match self {
            Self::Input => "Input",
            Self::Output => "Output",
        }
    }

    pub fn opposite(self) -> Self {
        match self {
            Self::Input => Self::Output,
            Self::Output => Self::Input,
        }
    }
}

pub struct Port {
    pub head: Head,
    pub message: Type,
    /// Whether it may be left uncoupled.
    pub optional: bool,
}

impl Entry for Port {
    const NOUN: &str = "port";
    const EXAMPLE: &str = "job: Job";

    fn parse_rest(head: Head, input: ParseStream) -> syn::Result<Self> {
        Ok(Self { head, message: message::checked(input.parse()?), optional: false })
    }

    fn salvage(head: Head, rest: TokenStream, _: &mut Errors) -> Self {
        let name = &head.name;
        let diagnose = |input: ParseStream| {
            if input.parse::<Option<Token![:]>>()?.is_none() || input.is_empty() {
                let message = format!(
                    "port `{name}` needs the type of its messages: write `{name}: Type`, or \
                     `{name}: ()` for a bare signal"
                );
                return Err(syn::Error::new(name.span(), message));
            }
            input
                .parse::<Type>()
                .map_err(|error| recover::within(&error, &format!("the type of port `{name}`")))?;
            Err(input.error(format!("expected `,` after the type of port `{name}`")))
        };
        let outcome: syn::Result<()> = recover::parse_all_with(diagnose, rest, name.span());
        let error =
            outcome.err().unwrap_or_else(|| syn::Error::new(name.span(), "expected a port"));
        Self { head, message: crate::gate::error_type(&error), optional: false }
    }
}

/// The ports of one direction.
#[derive(Default)]
pub struct PortList {
    pub ports: Vec<Port>,
    /// The ports that `#[cfg]` has switched off.
    pub disabled: Vec<Ident>,
    /// A syntax error may have swallowed a port.
    pub incomplete: bool,
}

impl PortList {
    /// Adds the ports that `tokens` declare.
    pub fn read(&mut self, tokens: TokenStream, conditions: &mut Conditions, errors: &mut Errors) {
        let (ports, complete) = recover::entries::<Port>(tokens, errors);
        self.incomplete |= !complete;
        for mut port in ports {
            if conditions.enable(&mut port.head.attrs) {
                port.optional = take_flag(&mut port.head.attrs, "optional", errors);
                self.ports.push(port);
            } else {
                self.disabled.push(port.head.name);
            }
        }
    }

    pub fn find(&self, name: &Ident) -> Option<&Port> {
        self.ports.iter().find(|port| port.head.name.unraw() == name.unraw())
    }

    /// The ports as a constant, for the checks of the models that use them.
    pub fn declared(&self, private: &TokenStream) -> TokenStream {
        let all = self.names();
        let optional = self.ports.iter().zip(&all).filter(|(port, _)| port.optional);
        let optional = optional.map(|(_, name)| name);
        let names =
            quote::quote!(#private::PortNames { all: &[#(#all),*], optional: &[#(#optional),*] });
        quote::quote!(::core::option::Option::Some(#names))
    }

    pub fn names(&self) -> Vec<String> {
        self.ports.iter().map(|port| port.head.name.unraw().to_string()).collect()
    }
}

/// All the ports of a model.
#[derive(Default)]
pub struct Interface {
    pub inputs: PortList,
    pub outputs: PortList,
    /// The model whose ports this one has, in place of its own.
    pub borrowed: Option<Type>,
}

impl Interface {
    pub fn list(&self, direction: Direction) -> &PortList {
        match direction {
            Direction::Input => &self.inputs,
            Direction::Output => &self.outputs,
        }
    }

    /// An input and an output may share a name, since no place takes both.
    pub fn check(&mut self, generics: &Generics, errors: &mut Errors) {
        for port in self.inputs.ports.iter_mut().chain(&mut self.outputs.ports) {
            message::check_lifetimes(&mut port.message, generics);
        }
        errors.drop_repeats(&mut self.inputs.ports, "input", |port| &port.head.name);
        errors.drop_repeats(&mut self.outputs.ports, "output", |port| &port.head.name);
        let declares_ports = !(self.inputs.ports.is_empty() && self.outputs.ports.is_empty());
        if let Some(lender) = self.borrowed.take_if(|_| declares_ports) {
            let message = "this model declares ports of its own, so it cannot take another's; \
                           remove `ports_of`, or else `inputs` and `outputs`";
            errors.at(lender, message);
            self.inputs.incomplete = true;
            self.outputs.incomplete = true;
        }
    }
}
