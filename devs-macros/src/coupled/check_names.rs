//! Checks the components and own ports that couplings, `unused` and `select` name.

use std::collections::HashSet;

use syn::Ident;

use super::ast::{End, Members, Role, Shape};
use super::captures::Scope;
use super::check::Checker;
use crate::suggest;
use crate::tokens::{source_text, text};

impl Checker<'_> {
    pub fn end(&mut self, end: &End, role: Role, scope: &Scope) -> bool {
        let owner = text(&end.owner);
        if scope.is_variable(&owner) && self.components.find(&end.owner).is_none() {
            let message = format!(
                "`{owner}` is a variable, but a coupling names a component; pick the members of an \
                 array by index, as in `workers[i].{port}`, or all with `workers[..].{port}`",
                port = end.port
            );
            self.errors.at(&end.owner, message);
            return false;
        }
        let shape = if end.is_own() {
            Shape::Single
        } else if let Some(shape) = self.component(&end.owner, true) {
            shape
        } else {
            return false;
        };
        let port = &end.port;
        let (span, message) = match (shape, &end.index) {
            (Shape::Unknown, _) => return false,
            (Shape::Array, None) => (
                end.owner.span(),
                format!(
                    "`{owner}` is an array, so it needs an index: `{owner}[i].{port}` for one \
                     member, or `{owner}[..].{port}` for all"
                ),
            ),
            (Shape::Array, Some(index)) => match (&index.members, role) {
                (Members::Addressed(_), Role::Source) => (
                    index.span,
                    format!(
                        "only a target can be picked by the message; to pass on some messages, \
                         write `{owner}[..].{port}.filter(|message| ...)`"
                    ),
                ),
                _ => return true,
            },
            (_, Some(index)) => (
                index.span,
                format!(
                    "`{owner}` is not an array, so it takes no index; remove `[{}]`",
                    source_text(&index.tokens)
                ),
            ),
            (_, None) => return !end.is_own() || self.own_port(end, role),
        };
        self.errors.push(syn::Error::new(span, message));
        false
    }

    /// The shape of the component `name`. One that is missing is reported, unless it is switched
    /// off, or a mistake elsewhere may explain it.
    fn component(&mut self, name: &Ident, self_allowed: bool) -> Option<Shape> {
        if let Some(component) = self.components.find(name) {
            return Some(component.shape);
        }
        let written = text(name);
        let is_disabled = self.components.disabled.iter().any(|name| text(name) == written);
        if !is_disabled && !self.components.incomplete {
            let names = self.components.names();
            let means_self = ["this", "parent", &text(self.name).to_lowercase()]
                .contains(&&*written.to_lowercase())
                || suggest::nearest(&written, &["self"]).is_some();
            let mut list = self.components.list.iter();
            let instance = list.find(|component| source_text(&component.model) == written);
            let mend = if let Some(instance) = instance {
                format!("that is a type, so write the component's name, `{}`", instance.name)
            } else if self_allowed && means_self && suggest::nearest(&written, &names).is_none() {
                "for its own ports, write `self`".to_owned()
            } else {
                suggest::mend(&written, &names, "components")
            };
            self.errors
                .at(name, format!("`{}` has no component `{written}`; {mend}", text(self.name)));
        }
        None
    }

    fn own_port(&mut self, end: &End, role: Role) -> bool {
        let direction = role.direction(true);
        let list = self.interface.list(direction);
        if self.interface.borrowed.is_some() || list.find(&end.port).is_some() {
            return true;
        }
        let (model, port) = (text(self.name), text(&end.port));
        if list.incomplete || list.disabled.iter().any(|name| text(name) == port) {
            return false;
        }
        let (wanted, other) = (direction.noun(), direction.opposite().noun());
        let message = if self.interface.list(direction.opposite()).find(&end.port).is_some() {
            let (this, side) = match role {
                Role::Source => ("source", "right"),
                Role::Target => ("target", "left"),
            };
            format!(
                "`self.{port}` is an {other} of `{model}`, so it cannot be a {this}; a model's own \
                 {other}s stand on the {side} of `->`"
            )
        } else if list.ports.is_empty() {
            format!(
                "`{model}` has no {wanted} `{port}`; declare it: `{wanted}s {{ {port}: Type }}`"
            )
        } else {
            let mend = suggest::mend(&port, &list.names(), &format!("{wanted}s"));
            format!("`{model}` has no {wanted} `{port}`; {mend}")
        };
        self.errors.at(&end.port, message);
        false
    }

    /// rustc checks the ports, which only it can see.
    pub fn unused(&mut self, ends: &mut Vec<End>) {
        let mut seen = HashSet::new();
        ends.retain(|end| {
            let (owner, port) = (text(&end.owner), text(&end.port));
            if end.is_own() {
                let lists = [&self.interface.inputs, &self.interface.outputs];
                let is_off = lists.iter().any(|list| list.disabled.contains(&end.port));
                if lists.iter().all(|list| list.find(&end.port).is_none())
                    && (is_off || lists.iter().any(|list| list.incomplete))
                {
                    return false;
                }
            } else if self.component(&end.owner, true).is_none_or(|shape| shape == Shape::Unknown) {
                return false;
            }
            let message = if end.members().is_some_and(|members| !matches!(members, Members::All)) {
                format!("a port is unused in all the members or in none; write `{owner}.{port}`")
            } else if !seen.insert((owner.clone(), port.clone())) {
                format!("`{owner}.{port}` is in `unused` twice; remove one")
            } else {
                return true;
            };
            self.errors.at(end, message);
            false
        });
    }

    pub fn priority(&mut self, order: &mut Vec<Ident>) {
        let mut seen = HashSet::new();
        order.retain(|name| {
            if self.component(name, false).is_none() {
                return false;
            }
            let is_new = seen.insert(text(name));
            if !is_new {
                self.errors.at(name, format!("`{}` is in `select` twice; remove one", text(name)));
            }
            is_new
        });
    }
}
