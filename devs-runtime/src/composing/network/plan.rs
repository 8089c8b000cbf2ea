//! Checks the changes of one step against each other, and puts them in order.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::change::{Change, Edit, join};
use super::error::{NetworkError, NetworkErrorKind as Kind, check_name};
use super::executive::Request;
use super::graph::Graph;
use super::losses::Fate;
use super::port::Side;
use crate::Error;
use crate::kernel::step::Step;

/// The order of the work. Models leave from the inside out, and arrive from the outside in, so
/// that every path is still, or already, valid. The numbers are depths.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Turn {
    Uncouple,
    RemovePort,
    Leave(Reverse<usize>),
    Arrive(usize),
    AddPort,
    Couple,
}

/// A request, or one half of a move.
pub(super) struct Task {
    pub(super) turn: Turn,
    pub(super) request: usize,
    /// Of the model or the port; for a coupling, of its network.
    pub(super) path: String,
}

impl Task {
    /// The path of the network in which the work is done, and the name in there, if any.
    pub(super) fn place(&self) -> (&str, &str) {
        match self.turn {
            Turn::Couple | Turn::Uncouple => (&self.path, ""),
            _ => self.path.rsplit_once('.').unwrap_or(("", &self.path)),
        }
    }

    pub(super) fn is_loss(&self) -> bool {
        matches!(self.turn, Turn::Uncouple | Turn::RemovePort | Turn::Leave(_))
    }
}

/// What a change does away with. Models that do not know of each other may ask for the same.
#[derive(PartialEq, Eq, Hash)]
enum Loss<'c> {
    Model(String),
    Port(Side, String),
    Coupling { scope: &'c str, source: &'c str, target: &'c str },
}

impl Change {
    fn loss(&self) -> Option<Loss<'_>> {
        let scope = &*self.scope;
        match &*self.edit {
            Edit::Remove { path } | Edit::Move { from: path, .. } => {
                Some(Loss::Model(join(scope, path)))
            }
            Edit::RemovePort { side, path } => Some(Loss::Port(*side, join(scope, path))),
            Edit::Uncouple { source, target } => Some(Loss::Coupling { scope, source, target }),
            _ => None,
        }
    }

    /// An empty name would otherwise stand for the network around it.
    fn check_paths(&self) -> Result<(), NetworkError> {
        let check = |path: &str| path.split('.').try_for_each(check_name);
        if !self.scope.is_empty() {
            check(&self.scope)?;
        }
        match &*self.edit {
            Edit::Add { path, .. }
            | Edit::Remove { path }
            | Edit::AddPort { path, .. }
            | Edit::RemovePort { path, .. } => check(path),
            Edit::Move { from, to } => check(from).and(check(to)),
            Edit::Couple { .. } | Edit::Uncouple { .. } => Ok(()),
        }
    }
}

/// Leaves out what another request does, or a nested network has done to `graph` in this step.
pub(super) fn plan(
    requests: &[Request],
    graph: &Graph,
    step: &Step,
) -> Result<Vec<Task>, Box<Error>> {
    let now = step.now;
    let mut tasks = Vec::new();
    let mut losses = HashMap::new();
    for (request, asked @ Request { change, .. }) in requests.iter().enumerate() {
        change.check_paths().map_err(|error| asked.refusal(error, now))?;
        let is_move = matches!(*change.edit, Edit::Move { .. });
        let first_task = tasks.len();
        let mut add = |path: &str, turn: fn(usize) -> Turn| {
            let path = join(&change.scope, path);
            let depth = path.bytes().filter(|&byte| byte == b'.').count();
            tasks.push(Task { turn: turn(depth), request, path });
        };
        let leave = |depth| Turn::Leave(Reverse(depth));
        match &*change.edit {
            Edit::Uncouple { .. } => add("", |_| Turn::Uncouple),
            Edit::RemovePort { path, .. } => add(path, |_| Turn::RemovePort),
            Edit::Remove { path } => add(path, leave),
            Edit::Move { from, to } => {
                add(from, leave);
                add(to, Turn::Arrive);
            }
            Edit::Add { path, .. } => add(path, Turn::Arrive),
            Edit::AddPort { path, .. } => add(path, |_| Turn::AddPort),
            Edit::Couple { .. } => add("", |_| Turn::Couple),
        }
        let Some(loss) = change.loss() else { continue };
        let (scope, name) = tasks[first_task].place();
        let inside = graph.fate(&change.edit, scope, name, step.counts.steps);
        if let Some(was_move) = losses.insert(loss, is_move).or(inside.map(|it| it == Fate::Moved))
        {
            if is_move || was_move {
                let reason = "another change of this step moves or removes it";
                return Err(asked.refusal(Kind::Duplicate.because(reason), now));
            }
            tasks.truncate(first_task);
        }
    }
    tasks.sort_by_key(|task| task.turn);
    Ok(tasks)
}
