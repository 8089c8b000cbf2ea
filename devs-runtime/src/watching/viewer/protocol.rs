//! What the page and the run say to each other. `page/types.d.ts` is its other side.

use serde::{Deserialize, Serialize};
use tokio::sync::oneshot;

use crate::debug::breakpoint::Trigger;

#[derive(Debug, PartialEq, Deserialize)]
#[serde(tag = "do", rename_all = "lowercase")]
pub(super) enum Command {
    Look,
    Step,
    Back,
    Run {
        until: Option<f64>,
    },
    Pause,
    /// In units of time a second; none for full speed.
    Speed {
        speed: Option<f64>,
    },
    Break {
        trigger: Trigger,
        on: bool,
    },
    Guard {
        invariant: usize,
        on: bool,
    },
    Inject {
        port: String,
        value: String,
        time: Option<f64>,
    },
    Inspect {
        model: String,
    },
    End,
    #[serde(skip)]
    Draw,
}

pub(super) enum Answer {
    Status(Status),
    Inspection(Inspection),
    Report(Vec<u8>),
}

pub(super) struct Request {
    pub(super) command: Command,
    /// The error is for the reader.
    pub(super) reply: oneshot::Sender<Result<Answer, String>>,
}

/// JSON has null for an infinite time.
#[derive(Serialize)]
pub(super) struct Status {
    pub(super) title: String,
    /// Changes whenever the panels would.
    pub(super) version: u64,
    pub(super) time: f64,
    pub(super) next: f64,
    pub(super) steps: u64,
    pub(super) running: bool,
    pub(super) speed: Option<f64>,
    /// Why the run has paused, or what has just been done.
    pub(super) notice: Option<String>,
    pub(super) failure: Option<String>,
    /// Why the run cannot step back.
    pub(super) irreversible: Option<&'static str>,
    pub(super) injectable: bool,
    pub(super) inputs: Vec<Input>,
    pub(super) breakpoints: Vec<Trigger>,
    pub(super) invariants: Vec<Claim>,
}

#[derive(Serialize)]
pub(super) struct Input {
    pub(super) name: String,
    pub(super) message: String,
}

#[derive(Serialize)]
pub(super) struct Claim {
    pub(super) name: String,
    pub(super) holds: bool,
    pub(super) stops: bool,
}

#[derive(Default, Serialize)]
pub(super) struct Inspection {
    /// The breakpoints that could be set on the model.
    pub(super) triggers: Vec<Trigger>,
    pub(super) states: Vec<State>,
    /// How many more atomic models it holds.
    pub(super) more: usize,
}

#[derive(Serialize)]
pub(super) struct State {
    pub(super) path: String,
    pub(super) phase: String,
    pub(super) deadline: f64,
    pub(super) text: String,
}
