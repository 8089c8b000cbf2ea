//! The events of a run, in bounded memory. `page/types.d.ts` is its other side.

use std::collections::HashMap;
use std::io;

use serde::{Serialize, Serializer};

use super::grids::Grids;
use super::links::Links;
use super::series::{Owner, Plots};
use crate::Path;
use crate::observe::scene::Scene;
use crate::observe::text::render_start;
use crate::observe::{Message, Removal, Transition, TransitionKind};
use crate::structure::Structure;

const EVENT_LIMIT: usize = 200_000;
const MODEL_LIMIT: usize = 5_000;
/// Keeps a long array from crowding out the models declared after it.
pub(super) const MEMBER_LIMIT: usize = 200;
/// In characters.
const TEXT_LIMIT: usize = 400;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Recording {
    start: Option<f64>,
    pub(super) end: f64,
    /// Whether steps had been run before the start, so that messages may have been under way.
    has_a_past: Option<bool>,
    /// Zero if there is none.
    resolution: f64,
    links: Links,
    paths: Strings,
    /// By the position of a path.
    atomic: Vec<bool>,
    /// Ports, phases, values and states.
    texts: Strings,
    events: Events,
    plots: Plots,
    grids: Grids,
    pub(super) left_out: LeftOut,
    /// How many models are kept, by their path without its indices.
    #[serde(skip)]
    members: HashMap<String, usize>,
    #[serde(skip)]
    text: String,
}

/// One column for each property, which is far shorter in JSON than one object for each event.
#[derive(Default, Serialize)]
struct Events {
    time: Vec<f64>,
    model: Vec<u32>,
    kind: Vec<u8>,
    /// The port, or the phase.
    name: Vec<u32>,
    /// The message, or the state.
    text: Vec<u32>,
    /// Null where it is infinite, or the event is no transition.
    deadline: Vec<f64>,
}

/// In the order of `KINDS` in `page/run.js`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Output,
    Input,
    Initial,
    Internal,
    External,
    Confluent,
    Removal,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct LeftOut {
    /// The events after the limit.
    late: u64,
    /// The time of the first of those.
    since: Option<f64>,
    /// The earlier events of the models that found no room.
    of_other_models: u64,
    shortened: u64,
}

impl LeftOut {
    pub(super) fn events(&self) -> u64 {
        self.late + self.of_other_models
    }
}

impl Recording {
    pub(super) fn of(structure: &Structure<'_>) -> Self {
        Self { links: Links::of(structure), ..Self::default() }
    }

    pub(super) fn rewire(&mut self, path: &str, network: &Structure<'_>) {
        if self.events.time.len() < EVENT_LIMIT {
            self.links.rewire(path, network, self.events.time.len());
        }
    }

    pub(super) fn advance(&mut self, time: f64) {
        self.start.get_or_insert(time);
        self.end = time;
    }

    pub(super) fn message(&mut self, kind: Kind, message: &Message<'_>) -> io::Result<()> {
        let Some(model) = self.admit(message.time, message.path, message.is_atomic) else {
            return Ok(());
        };
        render_start(&mut self.text, message.value)?;
        let port = self.texts.intern(message.port);
        self.plots.read(Owner::port(model, kind, port), message.time, &self.text);
        self.push(model, kind, port, f64::INFINITY);
        Ok(())
    }

    pub(super) fn transition(&mut self, transition: &Transition<'_>) -> io::Result<()> {
        self.has_a_past.get_or_insert(transition.step.counts.steps > 0);
        self.resolution = transition.step.grid.resolution;
        let Some(model) = self.admit(transition.time, transition.path, true) else { return Ok(()) };
        render_start(&mut self.text, transition.state)?;
        let scene = Scene::of(transition);
        if !self.plots.show(model, transition.time, &scene.quantities) {
            self.plots.read(Owner::state(model), transition.time, &self.text);
        }
        self.grids.add(model, transition.time, transition.kind, scene);
        let kind = match transition.kind {
            TransitionKind::Initial => Kind::Initial,
            TransitionKind::Internal => Kind::Internal,
            TransitionKind::External => Kind::External,
            TransitionKind::Confluent => Kind::Confluent,
        };
        let phase = self.texts.intern(transition.phase);
        self.push(model, kind, phase, transition.deadline);
        Ok(())
    }

    pub(super) fn removal(&mut self, removal: &Removal<'_>) {
        if let Some(model) = self.admit(removal.time, removal.path, false) {
            self.text.clear();
            let nothing = self.texts.intern("");
            self.push(model, Kind::Removal, nothing, f64::INFINITY);
        }
    }

    /// The model's number, if there is room for an event of it.
    fn admit(&mut self, time: f64, path: &Path, is_atomic: bool) -> Option<u32> {
        self.advance(time);
        if self.events.time.len() == EVENT_LIMIT {
            self.left_out.late += 1;
            self.left_out.since.get_or_insert(time);
            return None;
        }
        if let Some(&model) = self.paths.0.get(path.as_str()) {
            self.atomic[model as usize] |= is_atomic;
            return Some(model);
        }
        if self.atomic.len() < MODEL_LIMIT {
            let members = self.members.entry(without_indices(path.as_str())).or_default();
            if *members < MEMBER_LIMIT {
                *members += 1;
                self.atomic.push(is_atomic);
                return Some(self.paths.intern(path.as_str()));
            }
        }
        self.left_out.of_other_models += 1;
        None
    }

    fn push(&mut self, model: u32, kind: Kind, name: u32, deadline: f64) {
        if let Some((end, _)) = self.text.char_indices().nth(TEXT_LIMIT) {
            self.text.replace_range(end.., "…");
            self.left_out.shortened += 1;
        }
        let events = &mut self.events;
        events.time.push(self.end);
        events.model.push(model);
        events.kind.push(kind as u8);
        events.name.push(name);
        events.text.push(self.texts.intern(&self.text));
        events.deadline.push(deadline);
    }
}

fn without_indices(path: &str) -> String {
    path.split(['[', ']']).step_by(2).collect()
}

/// Distinct strings, numbered in the order of their first use.
#[derive(Default)]
pub(super) struct Strings(HashMap<String, u32>);

impl Strings {
    pub(super) fn intern(&mut self, text: &str) -> u32 {
        self.0.get(text).copied().unwrap_or_else(|| {
            let number = self.0.len() as u32;
            self.0.insert(text.into(), number);
            number
        })
    }
}

impl Serialize for Strings {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = vec![""; self.0.len()];
        for (text, &number) in &self.0 {
            list[number as usize] = text;
        }
        list.serialize(serializer)
    }
}
