//! Which ports have a coupling that takes their messages on.

use std::collections::{HashMap, HashSet};

use crate::Path;
use crate::structure::{Members, Structure};

/// The sources of the couplings in each coupled model, by its path. The root's is empty.
#[derive(Default)]
pub(super) struct Wiring {
    root: Option<Path>,
    fixed: HashMap<String, Sources>,
    /// Networks, and what is inside them.
    changing: HashMap<String, Sources>,
}

/// Such as `self.job`, `workers.done` for every member, and `workers[3].done`.
type Sources = HashSet<String>;

impl Wiring {
    pub(super) fn forget_networks(&mut self) {
        self.changing.clear();
    }

    /// Whether a coupling starts at an output of any model, or at an input of a coupled one.
    pub(super) fn leads_on<'m>(
        &mut self,
        root: &dyn Fn() -> Structure<'m>,
        path: &str,
        port: &str,
        is_output: bool,
    ) -> bool {
        let is_root = self.root.get_or_insert_with(|| root().path().clone()).as_str() == path;
        let (scope, name) = match (is_output, is_root) {
            // Whoever runs the model reads these.
            (true, true) => return true,
            (true, false) => path.rsplit_once('.').unwrap_or(("", path)),
            (false, true) => ("", "self"),
            (false, false) => (path, "self"),
        };
        if !self.fixed.contains_key(scope) && !self.changing.contains_key(scope) {
            self.learn(root(), scope);
        }
        let array = name.split('[').next().unwrap_or(name);
        let sources = self.fixed.get(scope).or_else(|| self.changing.get(scope));
        sources.is_none_or(|it| {
            [name, array].iter().any(|name| it.contains(&format!("{name}.{port}")))
        })
    }

    fn learn(&mut self, root: Structure<'_>, scope: &str) {
        let is_network =
            |model: &Structure<'_>| model.type_name().split('<').next() == Some("Network");
        let (mut may_change, mut model) = (is_network(&root), root);
        for name in scope.split('.').filter(|name| !name.is_empty()) {
            let Some(inner) = model.find(name) else { return };
            may_change |= is_network(&inner);
            model = inner;
        }
        let sources = model.couplings().map(|coupling| {
            let (name, port) = (coupling.source.component.unwrap_or("self"), coupling.source.port);
            match coupling.source.members {
                Some(Members::One(index)) => format!("{name}[{index}].{port}"),
                _ => format!("{name}.{port}"),
            }
        });
        let known = if may_change { &mut self.changing } else { &mut self.fixed };
        known.insert(scope.into(), sources.collect());
    }
}
