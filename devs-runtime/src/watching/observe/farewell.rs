//! The last step of a model that is removed.
//!
//! Observers look at the transitions once a step is over. By then such a model must have run its
//! `exit` and been dropped, as in a run that nobody watches. So it is written down before.

use std::fmt::{self, Debug};

use super::pass::{Mark, Memory, Pass, Stage, State};
use super::sight::{Detail, Json, Sight, Written};
use super::{Observer, Removal, Transition, TransitionKind};
use crate::Cause;
use crate::kernel::step::Step;

/// Who takes part in the step, within a model that is about to go.
pub(crate) struct Notice {
    record: Vec<Mark>,
    is_serialized: bool,
}

/// What an observer with no filter would have been told about their transitions.
#[derive(Default)]
pub(crate) struct Farewell(Vec<Event>);

struct Event {
    path: String,
    /// `None` for a removal.
    state: Option<Last>,
}

struct Last {
    kind: TransitionKind,
    phase: String,
    deadline: f64,
    text: Text,
    sight: Sight,
    json: Option<Written>,
}

/// Prints as the value that it was made from.
struct Text {
    plain: String,
    pretty: String,
}

impl Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if f.alternate() { &self.pretty } else { &self.plain })
    }
}

impl Notice {
    /// In the stage of inputs, notes who is active in what `walk` enters. Another observer may
    /// have given an `earlier` notice.
    pub(crate) fn take(
        pass: &mut Pass<'_>,
        earlier: Option<&Self>,
        walk: impl FnOnce(&mut Pass<'_>),
    ) -> Self {
        let mut memory = Memory::default();
        let outcome =
            Pass::run(&mut Farewell::default(), &mut memory, pass.step, Stage::Inputs, walk);
        pass.check(outcome);
        let is_serialized = pass.memory.is_serialized || earlier.is_some_and(|it| it.is_serialized);
        Self { record: memory.record, is_serialized }
    }

    /// After their transitions, has the same `walk` write them down.
    pub(crate) fn farewell(self, step: &Step, walk: impl FnOnce(&mut Pass<'_>)) -> Farewell {
        let (mut farewell, mut memory) = (Farewell::default(), Memory::default());
        (memory.record, memory.is_serialized) = (self.record, self.is_serialized);
        let outcome = Pass::run(&mut farewell, &mut memory, step, Stage::Transitions, walk);
        debug_assert!(outcome.is_ok(), "writing down has no way to fail");
        farewell
    }
}

impl Observer for Farewell {
    fn transition(&mut self, transition: &Transition<'_>) -> Result<(), Cause> {
        let Transition { path, kind, phase, deadline, state, .. } = *transition;
        let text = Text { plain: format!("{state:?}"), pretty: format!("{state:#?}") };
        let sight = transition.shown.look(Detail::for_a_picture(kind));
        let json = transition.json.map(Written::of);
        let state = Some(Last { kind, phase: phase.into(), deadline, text, sight, json });
        self.0.push(Event { path: path.to_string(), state });
        Ok(())
    }

    fn removal(&mut self, removal: &Removal<'_>) -> Result<(), Cause> {
        self.0.push(Event { path: removal.path.to_string(), state: None });
        Ok(())
    }
}

impl Farewell {
    pub(crate) fn tell(&self, pass: &mut Pass<'_>) {
        for Event { path, state } in &self.0 {
            pass.descend_to(path, &mut |pass| match state {
                Some(Last { kind, phase, deadline, text, sight, json }) => {
                    let json = json
                        .as_ref()
                        .filter(|_| pass.memory.is_serialized)
                        .map(|json| json as &dyn Json);
                    pass.report_transition(
                        *kind,
                        State { phase, deadline: *deadline, model: text, shown: sight, json },
                    );
                }
                None => pass.report_removal(),
            });
        }
    }
}

impl Pass<'_> {
    /// As [`descend`](Self::descend), along a dotted `path`.
    pub(crate) fn descend_to(&mut self, path: &str, visit: &mut dyn FnMut(&mut Pass<'_>)) {
        match path.split_once('.') {
            Some((name, rest)) => {
                self.descend(name, None, &mut |pass| pass.descend_to(rest, visit))
            }
            None => self.descend(path, None, visit),
        }
    }
}
