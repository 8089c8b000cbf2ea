//! Takes a step apart, so that all atomic models' work is one flat list of jobs.
//!
//! A flat list balances best, and keeps the depth of the hierarchy off the workers' stacks.

use super::pool::Job;
use super::windows::Windows;
use crate::__private::reflect::{Facet, Reflect, Visit};
use crate::kernel::model::atomic::Simulator;
use crate::kernel::parts::component::Activity;
use crate::kernel::parts::slot::{Active, Slot, SlotVisitor};
use crate::kernel::run::blame::blamed;
use crate::kernel::step::coordinator::{Coordinator, Coupled};
use crate::kernel::step::{Outcome, Step};
use crate::kernel::time::earlier;
use crate::{Atomic, Component, Error, Simulate, Single};

/// The facet that asks for `Send`.
#[derive(Debug)]
pub struct Threads;

impl Facet for Threads {
    type Pass<'m> = Walk<'m>;
}

/// The four walks of a step. Jobs run after the first and the third.
#[derive(Clone, Copy)]
pub(crate) enum Stage {
    ListOutputs,
    Route,
    ListTransitions,
    Settle,
}

pub struct Walk<'m> {
    pub(crate) stage: Stage,
    pub(crate) step: Step,
    jobs: Vec<Job<'m>>,
    /// The error of the first job that failed, still without its path.
    failure: Option<Box<Error>>,
    outcome: Outcome,
    /// If there are any, the walk only brings them to the root's delayed couplings.
    pub(super) windows: Option<&'m mut Windows>,
}

impl<'m> Walk<'m> {
    pub(crate) fn over<M: Reflect<Threads>>(
        root: &'m mut Single<M>,
        stage: Stage,
        step: &mut Step,
        failure: Option<Box<Error>>,
    ) -> Result<Vec<Job<'m>>, Box<Error>> {
        let mut walk = Self {
            stage,
            step: step.clone(),
            jobs: Vec::new(),
            failure,
            outcome: Ok(()),
            windows: None,
        };
        M::enter_mut(&mut walk, "", root);
        step.counts = walk.step.counts;
        walk.outcome.map(|()| walk.jobs)
    }

    pub(super) fn bring<M: Reflect<Threads>>(windows: &'m mut Windows, root: &'m mut M) {
        let (stage, step, windows) = (Stage::Settle, windows.step.clone(), Some(windows));
        let mut walk =
            Self { stage, step, jobs: Vec::new(), failure: None, outcome: Ok(()), windows };
        root.enter_parts_mut(&mut walk);
    }

    /// Calls `each` for the members that have a part in this stage, in the order of a sequential
    /// step. In the first two stages it gets their outputs too.
    pub(crate) fn members<S: Slot>(
        &mut self,
        name: &str,
        slot: &'m mut S,
        mut each: impl FnMut(
            &mut Self,
            &'m mut Component<S::Model>,
            Option<&'m mut Output<S>>,
        ) -> Outcome,
    ) {
        if self.outcome.is_err() || self.windows.is_some() {
            return;
        }
        if let Stage::ListOutputs = self.stage {
            slot.fire(self.step.now);
        }
        let first = slot.index_of(0);
        let Active { members, fired, outputs, touched } = slot.active();
        let (outputs, touched) = match self.stage {
            Stage::ListOutputs | Stage::Route => (outputs, &[][..]),
            Stage::ListTransitions | Stage::Settle => (&mut [][..], touched),
        };
        let offsets = [fired, touched].concat();
        let mut outputs = outputs.iter_mut();
        for (member, &offset) in pick(members, &offsets).zip(&offsets) {
            if let Err(error) = each(self, member, outputs.next()) {
                self.outcome = Err(error.within(name, first.map(|first| first + offset as usize)));
                return;
            }
        }
    }

    /// Has `enter` walk what is inside a model, and returns how that went.
    pub(crate) fn descend(&mut self, enter: impl FnOnce(&mut Self)) -> Outcome {
        enter(self);
        std::mem::replace(&mut self.outcome, Ok(()))
    }

    /// As `descend`, for the stages that list no jobs and so need only borrow the model.
    pub(crate) fn descend_briefly<'b>(&mut self, enter: impl FnOnce(&mut Walk<'b>)) -> Outcome {
        let (stage, step, failure) = (self.stage, self.step.clone(), self.failure.take());
        let mut inner =
            Walk { stage, step, jobs: Vec::new(), failure, outcome: Ok(()), windows: None };
        let outcome = inner.descend(enter);
        (self.step, self.failure) = (inner.step, inner.failure);
        outcome
    }
}

type Output<S> = <<S as Slot>::Model as crate::Model>::Output;

/// Borrows the members at `offsets`, which are distinct, all at once and in that order.
pub(crate) fn pick<'m, T>(
    members: &'m mut [T],
    offsets: &[u32],
) -> impl Iterator<Item = &'m mut T> + use<'m, T> {
    let mut rising: Vec<usize> = (0..offsets.len()).collect();
    rising.sort_unstable_by_key(|&position| offsets[position]);
    let mut picked: Vec<Option<&mut T>> = offsets.iter().map(|_| None).collect();
    let (mut rest, mut passed) = (members.iter_mut(), 0);
    for position in rising {
        let offset = offsets[position] as usize;
        picked[position] = rest.nth(offset - passed);
        passed = offset + 1;
    }
    picked.into_iter().flatten()
}

impl<M: Atomic<Input: Send, Output: Send> + Send> Visit<M, Simulator> for Threads {
    fn visit_mut<'m, S: Slot<Model = M>>(walk: &mut Walk<'m>, name: &'m str, slot: &'m mut S) {
        match walk.stage {
            Stage::Route => return,
            Stage::Settle if walk.failure.is_none() => return,
            _ => {}
        }
        walk.members(name, slot, |walk, member, output| {
            match (walk.stage, output) {
                (Stage::Settle, _) => {
                    // Only a transition that failed leaves its model active.
                    let failed = member.activity != Activity::IDLE;
                    return walk.failure.take_if(|_| failed).map_or(Ok(()), Err);
                }
                (_, Some(output)) => walk
                    .jobs
                    .push(Box::new(|step| blamed!(member, Lambda, member.collect(output, step)))),
                (_, None) => walk.jobs.push(Box::new(|step| member.transition(step))),
            }
            Ok(())
        });
    }
}

impl<M: Coupled> Visit<M, Coordinator> for Threads {
    fn visit_mut<'m, S: Slot<Model = M>>(walk: &mut Walk<'m>, name: &'m str, slot: &'m mut S)
    where
        M: Reflect<Self>,
    {
        walk.members(name, slot, |walk, member, output| match (walk.stage, output) {
            // Under a `select` only one component fires, so there is little to share.
            (Stage::ListOutputs, _) if M::SELECT.is_some() => Ok(()),
            (Stage::Route, Some(output)) if M::SELECT.is_some() => {
                member.collect(output, &mut walk.step)
            }
            (Stage::ListOutputs, _) => walk.descend(|walk| member.model.enter_parts_mut(walk)),
            (Stage::Route, Some(output)) => {
                walk.descend_briefly(|walk| member.model.enter_parts_mut(walk))?;
                blamed!(member, Closure, member.model.route_outputs(output, &walk.step))
            }
            (Stage::ListTransitions, _) => {
                Coordinator::deliver(member, &walk.step)?;
                walk.descend(|walk| member.model.enter_parts_mut(walk))
            }
            _ => {
                walk.descend_briefly(|walk| member.model.enter_parts_mut(walk))?;
                settle(member, walk.step.now)
            }
        });
    }
}

fn settle<M: Coupled>(component: &mut Component<M>, now: f64) -> Outcome {
    let mut pass = Rescheduling { now, next_time: f64::INFINITY };
    component.model.each(&mut pass)?;
    component.deadline = Coordinator::deadline(&component.model, pass.next_time);
    component.activity = Activity::IDLE;
    Ok(())
}

struct Rescheduling {
    now: f64,
    next_time: f64,
}

impl SlotVisitor for Rescheduling {
    fn visit<S: Slot<Model: Simulate>>(&mut self, _: &'static str, slot: &mut S) -> Outcome {
        slot.reschedule(self.now);
        self.next_time = earlier(self.next_time, slot.next_time());
        Ok(())
    }
}
