//! Runs the parts of a model apart, a window at a time, where only delayed couplings join them.

mod balance;
mod courier;
mod failure;
mod foreman;
mod judge;
mod meeting;
mod plan;
mod shift;
mod tally;

use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};
use std::{panic, thread};

use self::courier::Courier;
use self::failure::moment;
use self::foreman::Verdict;
use self::judge::Judge;
use self::meeting::Meeting;
pub(super) use self::plan::Plan;
use self::shift::{Ending, Failure, Shift};
use self::tally::Tally;
use super::Threadable;
use super::walk::{Threads, Walk};
use crate::__private::{Coupled, Crew, Divide, Lines, VisitDelays};
use crate::kernel::model::{Engine, ports};
use crate::kernel::run::Run;
use crate::kernel::step::{Outcome, Step};
use crate::running::lookahead::NoLookahead;
use crate::{Settings, Simulate};

/// As much as a main thread has, since a part steps through its whole hierarchy.
const STACK: usize = 8 << 20;

/// What makes the steps of one part depend on those of another, whatever the couplings.
fn hindrance<M: Threadable>(run: &Run<M>) -> Option<&'static str> {
    if M::Engine::HAS_SELECT {
        return Some("the root has a `select`");
    }
    // A part alone would end an instant in an earlier step, and so send its messages out of turn.
    (plan::count(&run.root.component, |model| model.awaits_calm()) > 0)
        .then_some("a `Threshold`, a `Sampler` or an `Ode` waits for all parts to end an instant")
}

pub(super) fn plan<M: Threadable>(run: &Run<M>, parts: usize) -> Result<Plan, NoLookahead> {
    if let Some(reason) = hindrance(run) {
        return Err(NoLookahead::because(reason));
    }
    let root = &run.root.component;
    let plan = Plan::new(root, parts).ok_or_else(|| plan::obstacle(root, parts))?;
    if !M::Engine::HAS_DELAYS {
        return Err(NoLookahead::because("the root is no `coupled!` model with a `.delay(..)`"));
    }
    Ok(plan)
}

/// As [`plan`], without the search for a cause.
pub(super) fn plan_quietly<M: Threadable>(run: &Run<M>, parts: usize) -> Option<Plan> {
    if parts < 2 || hindrance(run).is_some() { None } else { Plan::new(&run.root.component, parts) }
}

/// One stretch of a run in windows.
pub struct Windows {
    plan: Arc<Plan>,
    settings: Settings,
    pub(super) step: Step,
    /// No step at this time or later belongs to it.
    end: f64,
    /// The run's last step must be left to one thread, since its output can be read.
    keeps_last_output: bool,
    /// `None` if it must go on even if that does not pay.
    judge: Option<Judge>,
    began: Instant,
    /// Raises the price of a new cut, after those that could not be made.
    patience: u32,
    /// In a mutex only so that the parts can share the rest.
    endings: Mutex<Vec<Ending>>,
}

impl Windows {
    /// Runs steps before the finite time `until` and before any injection. If that did not
    /// pay, it tells for how long steps should run in another way. It keeps the `plan` balanced.
    pub(super) fn run<M: Threadable>(
        run: &mut Run<M>,
        plan: &mut Arc<Plan>,
        until: f64,
        is_judged: bool,
    ) -> Result<Option<Duration>, Box<crate::Error>> {
        let (start, end) = (Instant::now(), until.min(run.next_injection));
        let mut busy = Duration::ZERO;
        let (mut judge, mut patience) = (is_judged.then(|| Judge::new(start)), 1_u32);
        while run.next_time() < end {
            let mut windows = Self {
                plan: Arc::clone(plan),
                settings: run.settings.clone(),
                step: run.step.clone(),
                end,
                keeps_last_output: plan.has_outputs && end == f64::MAX,
                judge,
                began: Instant::now(),
                patience,
                endings: Mutex::default(),
            };
            Walk::bring(&mut windows, &mut run.root.component.model);
            let mut endings = windows.endings.into_inner().unwrap_or_else(PoisonError::into_inner);
            let foreman = endings.iter_mut().find_map(|ending| ending.foreman.take());
            join(run, endings)?;
            let Some(foreman) = foreman else { break };
            (judge, busy) = (foreman.judge, busy + foreman.busy);
            let Some(Verdict::CutAnew(loads)) = foreman.verdict else { break };
            match plan.balanced(&run.root.component, &loads) {
                Some(balanced) => *plan = Arc::new(balanced),
                None => patience = patience.saturating_mul(8),
            }
        }
        Ok(judge::rest(busy, start.elapsed()))
    }
}

/// Leaves `run` at the last step of any part, or at the first failure.
fn join<M: Simulate>(run: &mut Run<M>, mut endings: Vec<Ending>) -> Outcome {
    let (steps_before, mut tally) = (run.step.counts.steps, Tally::default());
    for Ending { step, instants, .. } in &mut endings {
        tally.take(instants);
        run.step.counts += step.counts;
        if moment(step) > moment(&run.step) {
            (run.step.now, run.step.turn) = (step.now, step.turn);
        }
    }
    run.step.counts.steps += tally.count();
    if run.step.counts.steps > steps_before {
        ports::clear(&mut run.root.output);
    }
    let Some((step, failure)) = failure::first(endings, &run.root.component) else {
        return run.resume();
    };
    run.step.now = step.now;
    match failure {
        Failure::Error(error) => Err(error),
        Failure::Panic(payload, culprits) => {
            run.halt_for_panic(&culprits);
            panic::resume_unwind(payload)
        }
    }
}

impl<M: Divide<Windows>> VisitDelays<M> for Threads {
    fn visit_delays_mut(walk: &mut Walk<'_>, model: &mut M) {
        if let Some(windows) = &mut walk.windows {
            model.divide(&Arc::clone(&windows.plan).cuts, windows);
        }
    }
}

impl<P: Simulate + Coupled + Lines<Courier> + Send> Crew<P> for Windows {
    /// The threads are its own, since parts that wait for each other could block a pool.
    fn work(&mut self, parts: Vec<P>) {
        let (windows, meeting) = (&*self, &Meeting::new(parts.len()));
        let mut parts = parts.into_iter().enumerate();
        let Some((_, first)) = parts.next() else { return };
        let endings = thread::scope(|scope| {
            let (go, mut others) = (Arc::new(OnceLock::<bool>::new()), Vec::new());
            for (part, model) in parts {
                let go = Arc::clone(&go);
                let work = move || go.wait().then(|| Shift::work(model, part, windows, meeting));
                others.push(thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work));
            }
            // If a thread is not to be had, none starts, and the run goes on without windows.
            let can_go = *go.get_or_init(|| others.iter().all(Result::is_ok));
            let first = can_go.then(|| Shift::work(first, 0, windows, meeting));
            let others = others.into_iter().flatten().filter_map(|thread| {
                thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
            });
            first.into_iter().chain(others).collect()
        });
        self.endings = Mutex::new(endings);
    }
}
