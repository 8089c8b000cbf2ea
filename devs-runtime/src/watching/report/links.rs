//! The couplings by the paths of their ends, with which the page finds the sender of a message.

use serde::Serialize;

use super::recording::MEMBER_LIMIT;
use crate::structure::{End, Members, Structure};

const LINK_LIMIT: usize = 20_000;

#[derive(Serialize)]
pub(super) struct Link {
    from: Socket,
    to: Socket,
    delay: f64,
    mapped: bool,
    filtered: bool,
}

#[derive(Serialize)]
struct Socket {
    /// That of an array stands for each of its members.
    path: String,
    port: String,
    input: bool,
}

pub(super) fn links(root: &Structure<'_>) -> Vec<Link> {
    let is_late = |end: End<'_>| matches!(end.members, Some(Members::One(MEMBER_LIMIT..)));
    let of_model = |model: Structure<'_>| -> Vec<Link> {
        let kept = model.couplings().filter(|it| !(is_late(it.source) && is_late(it.target)));
        kept.take(LINK_LIMIT)
            .map(|coupling| Link {
                from: Socket::of(&model, coupling.source, true),
                to: Socket::of(&model, coupling.target, false),
                delay: coupling.delay().unwrap_or(0.0),
                mapped: coupling.mapped,
                filtered: coupling.filtered,
            })
            .collect()
    };
    root.walk().filter(|model| !model.is_atomic()).flat_map(of_model).take(LINK_LIMIT).collect()
}

impl Socket {
    fn of(owner: &Structure<'_>, end: End<'_>, is_source: bool) -> Self {
        let mut path = match end.component {
            None => owner.path().to_string(),
            Some(name) if owner.depth() == 0 => name.into(),
            Some(name) => format!("{}.{name}", owner.path()),
        };
        if let Some(Members::One(index)) = end.members {
            path = format!("{path}[{index}]");
        }
        Self { path, port: end.port.into(), input: end.component.is_none() == is_source }
    }
}
