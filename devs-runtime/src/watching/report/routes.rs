//! The couplings of one model by the paths of their ends.

use serde::Serialize;

use super::recording::MEMBER_LIMIT;
use crate::structure::{Coupling, End, Members, Structure};

#[derive(PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Route {
    /// `None` stands for sources that the page is not told of.
    from: Option<Socket>,
    to: Socket,
    /// How many members `from` stands for, if it is a whole array.
    members: Option<usize>,
    /// Of the array `to`, the first member that it may reach.
    first_target: usize,
    delay: f64,
    mapped: bool,
    /// By a filter or an address.
    selective: bool,
    /// Whether it lies in a network, at any depth.
    may_change: bool,
    /// Whether it comes from the same statement as the one before it.
    #[serde(skip)]
    pub(super) is_continued: bool,
}

#[derive(PartialEq, Serialize)]
struct Socket {
    /// That of an array stands for each of its members.
    path: String,
    port: String,
    input: bool,
}

impl Route {
    pub(super) fn leads_to_an_executive(&self) -> bool {
        self.may_change && !self.to.input && self.to.port == "executive"
    }
}

/// A model, as the run knows it.
pub(super) struct Scope<'a, 'm> {
    pub(super) model: &'a Structure<'m>,
    /// Empty for the root.
    pub(super) path: &'a str,
    pub(super) may_change: bool,
}

impl Scope<'_, '_> {
    /// In the order in which they fill a bag, but for those from the model's own inputs.
    pub(super) fn routes(&self) -> Vec<Route> {
        let mut routes = Vec::new();
        for (members, couplings) in self.model.statements() {
            let (first, mut room, mut left_out) = (routes.len(), MEMBER_LIMIT, None::<Route>);
            for coupling in couplings {
                // Members this late in an array are seldom on the page.
                let late = [coupling.source, coupling.target].map(|end| index(end) >= MEMBER_LIMIT);
                if late == [false; 2] || (late != [true; 2] && room > 0) {
                    room -= usize::from(late != [false; 2]);
                    let is_continued = routes.len() > first;
                    routes.push(Route { is_continued, ..self.route(coupling, members) });
                } else if left_out
                    .as_ref()
                    .is_none_or(|it| index(coupling.target) < it.first_target)
                {
                    let to = self.socket(End { members: None, ..coupling.target }, false);
                    left_out = Some(self.unknown(to, index(coupling.target)));
                }
            }
            routes.extend(left_out);
        }
        if has_activities(self.model) {
            // The result of an activity comes by no coupling.
            let inputs = self.model.inputs().iter();
            let socket = |port: &str| Socket {
                path: self.own_path().into(),
                port: port.into(),
                input: true,
            };
            routes.extend(inputs.map(|port| self.unknown(socket(port.name()), 0)));
        }
        routes
    }

    fn route(&self, coupling: Coupling<'_>, members: usize) -> Route {
        Route {
            from: Some(self.socket(coupling.source, true)),
            members: (coupling.source.members == Some(Members::All)).then_some(members),
            delay: coupling.delay().unwrap_or(0.0),
            mapped: coupling.mapped,
            selective: coupling.filtered || coupling.target.members == Some(Members::Addressed),
            ..self.unknown(self.socket(coupling.target, false), 0)
        }
    }

    fn unknown(&self, to: Socket, first_target: usize) -> Route {
        Route {
            from: None,
            to,
            members: None,
            first_target,
            delay: 0.0,
            mapped: true,
            selective: true,
            may_change: self.may_change,
            is_continued: false,
        }
    }

    fn own_path(&self) -> &str {
        if self.path.is_empty() { self.model.path().as_str() } else { self.path }
    }

    fn socket(&self, end: End<'_>, is_source: bool) -> Socket {
        let mut path =
            end.component.map_or_else(|| self.own_path().into(), |name| join(self.path, name));
        if let Some(Members::One(index)) = end.members {
            path = format!("{path}[{index}]");
        }
        Socket { path, port: end.port.into(), input: end.component.is_none() == is_source }
    }
}

pub(super) fn has_activities(model: &Structure<'_>) -> bool {
    model.type_name().starts_with("WithActivities<")
}

fn index(end: End<'_>) -> usize {
    if let Some(Members::One(index)) = end.members { index } else { 0 }
}

pub(super) fn join(outer: &str, inner: &str) -> String {
    [outer, if outer.is_empty() || inner.is_empty() { "" } else { "." }, inner].concat()
}
