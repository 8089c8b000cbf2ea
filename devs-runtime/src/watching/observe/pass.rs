//! One walk over the active part of a model. Nothing here is generic over models.

use std::fmt::Debug;
use std::io;

use super::observer::Receiver;
use super::sight::{Json, Look};
use super::{Interest, Message, Observer, Transition, TransitionKind};
use crate::kernel::step::{Outcome, Step};
use crate::{Bag, Cause, Error, Path, PortVisitor};

/// What a walk is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    /// Visits every model, and reports the states.
    Initial,
    /// After the outputs are collected: visits the models that fired.
    Outputs,
    /// Before the transitions: visits the models that fired or have input, and records them.
    Inputs,
    /// After the transitions, when nothing is marked active any more: replays the record.
    Transitions,
}

/// What lasts from one walk to the next.
#[derive(Debug, Default)]
pub(crate) struct Memory {
    root: Path,
    /// Empty at the root.
    path: Path,
    pub(super) record: Vec<Mark>,
    /// The next mark to replay.
    cursor: usize,
    /// The active members of each slot on the way down, one slot after the other.
    pub(super) offsets: Vec<u32>,
    failure: Option<Box<Error>>,
    /// Whether every value is to come with its JSON.
    pub(super) is_serialized: bool,
}

/// The record is a tree in prefix order: a list of members, each followed by the lists inside it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Mark {
    Member { key: u64, after: usize },
    Kind(TransitionKind),
    EndOfList,
}

impl Memory {
    pub(super) fn new(root: Path) -> Self {
        Self { root, ..Self::default() }
    }
}

/// Stands for the JSON of a value whose type a network has forgotten.
struct Forgotten;

impl Json for Forgotten {
    fn to_json(&self) -> io::Result<String> {
        Err(io::Error::other(
            "its network does not know it to be `Serialize`: add the model as `AsJson(model)`, \
             or for a named port call `json_ports` on the network",
        ))
    }
}

/// An atomic model, as a [`Transition`] will show it.
#[derive(Clone, Copy)]
pub(super) struct State<'a> {
    pub(super) phase: &'a str,
    pub(super) deadline: f64,
    pub(super) model: &'a dyn Debug,
    pub(super) shown: &'a dyn Look,
    pub(super) json: Option<&'a dyn Json>,
}

/// A walk, at one model.
pub struct Pass<'p> {
    observer: &'p mut dyn Observer,
    pub(super) memory: &'p mut Memory,
    pub(crate) step: &'p Step,
    pub(crate) stage: Stage,
    /// Whether the observer wants the current model's own events.
    is_watched: bool,
}

impl Pass<'_> {
    pub(super) fn run(
        observer: &mut dyn Observer,
        memory: &mut Memory,
        step: &Step,
        stage: Stage,
        walk: impl FnOnce(&mut Pass<'_>),
    ) -> Outcome {
        if stage == Stage::Inputs {
            memory.record.clear();
        }
        memory.cursor = 0;
        walk(&mut Pass { observer, memory, step, stage, is_watched: false });
        memory.failure.take().map_or(Ok(()), Err)
    }

    /// The same walk for a shorter borrow of the models, as `Reflect::enter_mut` needs.
    pub(crate) fn reborrow(&mut self) -> Pass<'_> {
        self.at_stage(self.stage)
    }

    /// As `reborrow`. With [`Stage::Initial`], it introduces a model that has just been added.
    pub(crate) fn at_stage(&mut self, stage: Stage) -> Pass<'_> {
        let Self { step, is_watched, .. } = *self;
        Pass { observer: self.observer, memory: self.memory, step, stage, is_watched }
    }

    /// Calls `visit` at the member `name[index]` of the current model, unless it is filtered out.
    pub(crate) fn descend(
        &mut self,
        name: &str,
        index: Option<usize>,
        visit: &mut dyn FnMut(&mut Pass<'_>),
    ) {
        if self.memory.failure.is_some() {
            return;
        }
        let path = &mut self.memory.path.0;
        let outer_len = path.len();
        if outer_len > 0 {
            path.push('.');
        }
        path.push_str(name);
        if let Some(index) = index {
            path.push('[');
            push_digits(path, index);
            path.push(']');
        }
        let is_root = path.is_empty();
        let interest = self.observer.interest(self.memory.current());
        if interest > Interest::Skip || is_root {
            visit(&mut Pass { is_watched: interest == Interest::Watch, ..self.reborrow() });
        }
        self.memory.path.0.truncate(outer_len);
    }

    /// Adds the member known as `key` to the current list, with all that `visit` records.
    pub(crate) fn record(&mut self, key: u64, visit: impl FnOnce(&mut Self)) {
        let position = self.memory.record.len();
        self.memory.record.push(Mark::EndOfList);
        visit(self);
        self.memory.record[position] = Mark::Member { key, after: self.memory.record.len() };
    }

    /// Ends a list of recorded members, which may be empty.
    pub(crate) fn end_list(&mut self) {
        self.memory.record.push(Mark::EndOfList);
    }

    /// Calls `visit` with each key of the next list. It passes over members with nothing recorded.
    pub(crate) fn replay(&mut self, mut visit: impl FnMut(&mut Self, u64)) {
        while let Some(Mark::Member { key, after }) = self.memory.next_mark() {
            if self.memory.cursor < after {
                visit(self, key);
            }
            self.memory.cursor = after;
        }
    }

    /// Halts the run with an error of the current model.
    pub(crate) fn check(&mut self, outcome: Outcome) {
        if let Err(mut error) = outcome {
            *error.path_mut() = self.memory.path.join(error.path());
            self.memory.failure.get_or_insert(error);
        }
    }

    /// Tells that the current model is gone.
    #[cfg(feature = "network")]
    pub(crate) fn report_removal(&mut self) {
        let removal = super::Removal { time: self.step.now, path: self.memory.current() };
        let outcome = self.observer.removal(&removal);
        self.note(outcome);
    }

    /// Tells how the current model, which is a `network`, is coupled now.
    #[cfg(all(feature = "network", feature = "report"))]
    pub(crate) fn report_wiring(&mut self, network: &crate::structure::Structure<'_>) {
        self.observer.__wiring(self.memory.path.as_str(), network);
    }

    #[cfg(all(feature = "network", feature = "trace"))]
    pub(crate) fn is_serialized(&self) -> bool {
        self.memory.is_serialized
    }

    pub(super) fn record_kind(&mut self, kind: TransitionKind) {
        self.memory.record.push(Mark::Kind(kind));
    }

    pub(super) fn report_state(&mut self, state: State<'_>) {
        let kind = match self.stage {
            Stage::Initial => TransitionKind::Initial,
            _ => match self.memory.next_mark() {
                Some(Mark::Kind(kind)) => kind,
                _ => return,
            },
        };
        self.report_transition(kind, state);
    }

    pub(super) fn report_transition(&mut self, kind: TransitionKind, state: State<'_>) {
        if self.is_watched {
            let State { phase, deadline, model: state, shown, json } = state;
            let (step, json) = (self.step, self.memory.asked_for(json));
            let (time, path) = (step.now, self.memory.current());
            let transition =
                Transition { time, path, kind, phase, deadline, state, shown, step, json };
            let outcome = self.observer.transition(&transition);
            self.note(outcome);
        }
    }

    /// Reports the messages that `visit` shows: outputs or inputs, by the stage.
    pub(super) fn report_ports(
        &mut self,
        is_atomic: bool,
        receiver: Option<&Receiver>,
        visit: impl FnOnce(Reader<'_>),
    ) {
        if self.is_watched {
            visit(Reader(&mut |port, value, json| {
                self.report_message(is_atomic, receiver, port, value, json)
            }));
        }
    }

    fn report_message(
        &mut self,
        is_atomic: bool,
        receiver: Option<&Receiver>,
        port: &str,
        value: &dyn Debug,
        json: Option<&dyn Json>,
    ) {
        if self.memory.failure.is_some() {
            return;
        }
        let (time, path) = (self.step.now, self.memory.current());
        let json = self.memory.asked_for(json);
        let message = Message { time, path, is_atomic, port, value, json, receiver };
        let outcome = match self.stage {
            Stage::Outputs => self.observer.output(&message),
            _ => self.observer.input(&message),
        };
        self.note(outcome);
    }

    fn note(&mut self, outcome: Result<(), Cause>) {
        let time = self.step.now;
        let blame = |cause| Box::new(Error::Environment { path: Path::default(), time, cause });
        self.check(outcome.map_err(blame));
    }
}

/// Several times as fast as `write!`, and every event pays for it.
fn push_digits(text: &mut String, number: usize) {
    if number >= 10 {
        push_digits(text, number / 10);
    }
    text.push(char::from(b'0' + (number % 10) as u8));
}

impl Memory {
    fn current(&self) -> &Path {
        if self.path.0.is_empty() { &self.root } else { &self.path }
    }

    fn asked_for<'j>(&self, json: Option<&'j dyn Json>) -> Option<&'j dyn Json> {
        json.or(self.is_serialized.then_some(&Forgotten))
    }

    fn next_mark(&mut self) -> Option<Mark> {
        self.cursor += 1;
        self.record.get(self.cursor - 1).copied()
    }
}

/// Hands on each message of a model's ports, with the name of its port.
pub struct Reader<'p>(pub(crate) &'p mut EachMessage<'p>);

type EachMessage<'p> = dyn FnMut(&str, &dyn Debug, Option<&dyn Json>) + 'p;

impl<T: Debug> PortVisitor<T> for Reader<'_> {
    fn port(&mut self, name: &str, bag: &Bag<T>) {
        for value in bag {
            (self.0)(name, value, None);
        }
    }
}
