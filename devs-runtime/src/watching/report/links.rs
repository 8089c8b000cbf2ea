//! The couplings over the course of a run, with which the page finds the sender of a message.
//!
//! The page names a sender only if no other could be it. So it is told of all that lead to a port,
//! or that some are missing, or of none.

use std::collections::BTreeMap;

use serde::Serialize;

use super::routes::{Route, Scope, has_activities, join};
use crate::files::by_path::remove_within;
use crate::structure::Structure;

const LINK_LIMIT: usize = 20_000;
/// How many models and couplings are read in all, since each change has its network read again.
const READING_LIMIT: usize = 2_000_000;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Links {
    all: Vec<Link>,
    /// The event from which a network may differ from what is told here.
    stale_from: Option<usize>,
    /// The positions of those that hold now, by the path of their coupled model.
    #[serde(skip)]
    present: BTreeMap<String, Vec<usize>>,
    #[serde(skip)]
    readings: usize,
}

#[derive(Serialize)]
struct Link {
    #[serde(flatten)]
    route: Route,
    /// Rises with the statements of one model.
    rank: usize,
    /// It carries what is sent from the first of these events, and before the second.
    since: usize,
    until: Option<usize>,
}

impl Links {
    pub(super) fn of(root: &Structure<'_>) -> Self {
        let mut links = Self::default();
        links.read("", root, 0);
        // Word of the changes does not come from other ranks, nor through an observer of the user's.
        let has_executive = links.all.iter().any(|link| link.route.leads_to_an_executive());
        Self { stale_from: has_executive.then_some(0), readings: 0, ..links }
    }

    /// Takes in the `network` at `path`, as it is from this `event` on.
    pub(super) fn rewire(&mut self, path: &str, network: &Structure<'_>, event: usize) {
        if self.readings <= READING_LIMIT {
            self.read(path, network, event);
            self.stale_from = (self.readings > READING_LIMIT).then_some(event);
        }
    }

    fn read(&mut self, path: &str, top: &Structure<'_>, event: usize) {
        let mut before = match path {
            "" => std::mem::take(&mut self.present),
            _ => remove_within(&mut self.present, path).into_iter().collect(),
        };
        let mut network_depth = None;
        for model in top.walk() {
            self.readings += 1;
            let is_network = model.type_name().split('<').next() == Some("Network");
            network_depth = network_depth
                .filter(|&depth| depth < model.depth())
                .or(is_network.then_some(model.depth()));
            if self.all.len() >= LINK_LIMIT && before.is_empty() {
                break;
            }
            if model.is_atomic() && !has_activities(&model) {
                continue;
            }
            let path = join(path, if model.depth() == 0 { "" } else { model.path().as_str() });
            let routes =
                Scope { model: &model, path: &path, may_change: network_depth.is_some() }.routes();
            self.readings += routes.len();
            let positions = self.replace(before.remove(&path).unwrap_or_default(), routes, event);
            if !positions.is_empty() {
                self.present.insert(path, positions);
            }
        }
        self.end(before.into_values().flatten(), event);
    }

    /// Makes `routes` the couplings of a model that had the `old` ones, and gives their positions.
    fn replace(&mut self, old: Vec<usize>, routes: Vec<Route>, event: usize) -> Vec<usize> {
        // A network keeps its couplings in the order of their making, so those that stay come first.
        let mut routes = routes.into_iter().peekable();
        let (mut kept, gone): (Vec<_>, Vec<_>) =
            old.into_iter().partition(|&at| routes.next_if_eq(&self.all[at].route).is_some());
        self.end(gone, event);
        if self.all.len() + routes.len() > LINK_LIMIT {
            self.end(kept, event);
            return Vec::new();
        }
        for route in routes {
            let before = kept.last().filter(|_| route.is_continued);
            let rank = before.map_or(self.all.len(), |&at| self.all[at].rank);
            kept.push(self.all.len());
            self.all.push(Link { route, rank, since: event, until: None });
        }
        kept
    }

    fn end(&mut self, positions: impl IntoIterator<Item = usize>, event: usize) {
        positions.into_iter().for_each(|at| self.all[at].until = Some(event));
    }
}
