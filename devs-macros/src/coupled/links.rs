//! Numbers the couplings, one for each source and target, and gives tables to those that need one.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::ast::{Coupling, End, Members, StageKind, Statement};
use crate::tokens::text;

/// One target of a line of the `couplings` section.
pub struct Link<'a> {
    pub coupling: &'a Coupling,
    pub target: &'a End,
    /// Its place in the model's description.
    pub number: usize,
    /// The table that `new` fills, if it has a computed index or a delay, or stands inside control flow.
    pub table: Option<usize>,
    /// Whether no later link starts at its port, so that it may take the messages.
    pub is_last_reader: bool,
}

/// Every link, in the order written.
pub fn links(block: &[Statement]) -> Vec<Link<'_>> {
    let mut links = Vec::new();
    gather(block, false, &mut links, &mut 0);
    let mut read = HashSet::new();
    for link in links.iter_mut().rev() {
        let End { owner, port, .. } = &link.coupling.source;
        link.is_last_reader = read.insert((text(owner), text(port)));
    }
    links
}

fn gather<'a>(block: &'a [Statement], nested: bool, links: &mut Vec<Link<'a>>, tables: &mut usize) {
    for statement in block {
        match statement {
            Statement::Coupling(coupling) => {
                for target in &coupling.targets {
                    let is_computed = [&coupling.source, target]
                        .iter()
                        .any(|end| matches!(end.members(), Some(Members::One(_))));
                    let table =
                        (nested || is_computed || coupling.delay().is_some()).then_some(*tables);
                    *tables += usize::from(table.is_some());
                    let number = links.len();
                    links.push(Link { coupling, target, number, table, is_last_reader: false });
                }
            }
            Statement::For { body, .. } => gather(body, true, links, tables),
            Statement::If { then, otherwise, .. } => {
                gather(then, true, links, tables);
                gather(otherwise, true, links, tables);
            }
            Statement::Rust(_) => {}
        }
    }
}

impl Link<'_> {
    pub fn is_mapped(&self) -> bool {
        let mut stages = self.coupling.stages.iter().chain(&self.target.unpack);
        stages.any(|stage| stage.kind == StageKind::Map)
    }

    /// The link as a constant, for errors, diagrams and checks of the structure.
    pub fn description(&self, private: &TokenStream) -> TokenStream {
        let Self { coupling, target, table, .. } = self;
        let text = coupling.text(target);
        let [source, target] = [&coupling.source, *target].map(|end| describe(end, private));
        let mapped = self.is_mapped();
        let filtered = coupling.stages.iter().any(|stage| stage.kind == StageKind::Filter);
        let table = option(*table);
        quote! {
            #private::Coupling {
                source: #source, target: #target, text: #text,
                mapped: #mapped, filtered: #filtered, table: #table,
            }
        }
    }
}

pub fn describe(end: &End, private: &TokenStream) -> TokenStream {
    let component = option((!end.is_own()).then(|| text(&end.owner)));
    let members = match end.members() {
        None => quote!(Whole),
        Some(Members::One(_)) => quote!(Indexed),
        Some(Members::All) => quote!(All),
        Some(Members::Addressed(_)) => quote!(Addressed),
    };
    let port = text(&end.port);
    quote!(#private::End { component: #component, members: #private::Members::#members, port: #port })
}

fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}
