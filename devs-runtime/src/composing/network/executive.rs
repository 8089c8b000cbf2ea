//! Carries out the changes of one step, as if all at once.

use std::mem;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use super::change::{Change, Edit};
use super::error::NetworkError;
use super::graph::{Graph, not_a_network};
use super::node::Node;
use super::plan::{Task, Turn, plan};
use crate::kernel::step::{Outcome, Step};
use crate::{Error, Path};

pub(super) struct Request {
    pub(super) change: Change,
    /// `None` if it came through an input of the network.
    pub(super) sender: Option<Rc<str>>,
}

enum Failure {
    Refused(NetworkError),
    /// A model failed to start.
    Run(Box<Error>),
}

impl From<NetworkError> for Failure {
    fn from(error: NetworkError) -> Self {
        Self::Refused(error)
    }
}

type Done = Result<(), Failure>;

impl Graph {
    #[inline(never)]
    pub(super) fn apply_requests(&mut self, step: &mut Step) -> Outcome {
        let requests = mem::take(&mut self.requests);
        let tasks = plan(&requests, self, step)?;
        self.journal.changed_in = Some(step.counts.steps);
        let leaving = tasks.iter().filter(|task| matches!(task.turn, Turn::Leave(_)));
        let shown = leaving.filter(|task| self.shows(&task.path));
        self.journal.left = shown.map(|task| task.path.clone()).collect();
        // For each request, the model that it is moving.
        let mut in_transit: Vec<Option<Box<dyn Node>>> = requests.iter().map(|_| None).collect();
        for task in &tasks {
            let request = &requests[task.request];
            if let Err(failure) =
                self.perform(task, &request.change, &mut in_transit[task.request], step)
            {
                self.put_back(&tasks, &mut in_transit, step.now);
                return Err(match failure {
                    Failure::Run(error) => error,
                    Failure::Refused(error) => request.refusal(error, step.now),
                });
            }
        }
        let arriving = tasks.into_iter().filter(|task| matches!(task.turn, Turn::Arrive(_)));
        self.journal.arrived =
            arriving.map(|task| task.path).filter(|path| self.shows(path)).collect();
        Ok(())
    }

    fn perform(
        &mut self,
        task: &Task,
        change: &Change,
        moving: &mut Option<Box<dyn Node>>,
        step: &mut Step,
    ) -> Done {
        let (scope, name) = task.place();
        self.within(scope, step.now, &mut |graph| {
            match &*change.edit {
                Edit::Uncouple { source, target } => graph.uncouple(source, target)?,
                Edit::RemovePort { side, .. } => graph.remove_port(*side, name)?,
                Edit::Remove { .. } => {
                    let slot = graph.members.find(name)?;
                    let mut member = graph.detach(slot);
                    graph.journal.retire(slot, &mut member, step);
                    if let Err(payload) = catch_unwind(AssertUnwindSafe(|| member.node.exit(step)))
                    {
                        // The run looks for the culprit among the models that it holds.
                        graph.insert(name, member.node);
                        resume_unwind(payload);
                    }
                }
                Edit::Move { .. } if matches!(task.turn, Turn::Leave(_)) => {
                    *moving = Some(graph.detach(graph.members.find(name)?).node);
                }
                Edit::Move { .. } => {
                    graph.members.ensure_free(name)?;
                    let slot = graph
                        .insert(name, moving.take().expect("a model leaves before it arrives"));
                    graph.start_member(slot, step, false).map_err(Failure::Run)?;
                }
                Edit::Add { build, .. } => {
                    graph.members.ensure_free(name)?;
                    let slot = graph.insert(name, build());
                    graph.start_member(slot, step, true).map_err(Failure::Run)?;
                }
                Edit::AddPort { side, message, .. } => graph.add_port(*side, name, *message)?,
                Edit::Couple { source, target, stages } => {
                    graph.couple(source, target, stages.clone())?;
                }
            }
            if task.is_loss() {
                graph.losses.note(&change.edit, name, step.counts.steps);
            }
            Ok(())
        })
    }

    /// Returns the models in transit to where they were, so that a halted run can still be read.
    fn put_back(&mut self, tasks: &[Task], in_transit: &mut [Option<Box<dyn Node>>], now: f64) {
        for task in tasks.iter().rev().filter(|task| matches!(task.turn, Turn::Leave(_))) {
            let (scope, name) = task.place();
            // If its old place is gone or taken, there is nowhere to show it.
            let _ = self.within(scope, now, &mut |graph| {
                graph.members.ensure_free(name)?;
                if let Some(node) = in_transit[task.request].take() {
                    graph.insert(name, node);
                }
                Ok(())
            });
        }
    }

    /// Does `work` in the nested network at `scope`, and updates the schedules on the way there.
    fn within(&mut self, scope: &str, now: f64, work: &mut dyn FnMut(&mut Self) -> Done) -> Done {
        if scope.is_empty() {
            return work(self);
        }
        let (name, rest) = scope.split_once('.').unwrap_or((scope, ""));
        let slot = self.members.find(name)?;
        let node = &mut self.members[slot].node;
        let inner = node.graph_mut().ok_or_else(|| not_a_network(name))?;
        inner.within(rest, now, work).map_err(|failure| match failure {
            Failure::Run(error) => Failure::Run(error.within(name, None)),
            Failure::Refused(_) => failure,
        })?;
        let deadline = inner.next_time(now);
        node.set_deadline(deadline);
        self.follow(slot, false, now);
        Ok(())
    }
}

impl Request {
    /// Blames the sender.
    pub(super) fn refusal(&self, error: NetworkError, time: f64) -> Box<Error> {
        Box::new(Error::Model {
            path: Path::of_member(self.sender.as_deref().unwrap_or_default(), None),
            time,
            cause: error.cannot(format_args!("{:?}", self.change)).into(),
        })
    }
}
