//! Runs the models of one step on all cores.
//!
//! The outputs of a step are computed side by side, and then its transitions, wherever the models
//! lie in the hierarchy. Routing stays on the calling thread, so results are identical to a
//! sequential run, the order within bags included.
//!
//! Where only couplings with a `.delay` join the parts of a model, each part gets a thread and runs
//! by itself for a whole window of time. See [`Simulation::lookahead`].
//!
//! ```
//! use devs_runtime::prelude::*;
//!
//! #[atomic]
//! struct Worker(u64);
//!
//! impl Atomic for Worker {
//!     fn init(&mut self, cx: &mut Context<Self>) {
//!         cx.hold_in(WorkerPhase::Active, 1.0);
//!     }
//!
//!     fn delta_int(&mut self, _: &mut Context<Self>) {
//!         self.0 = (1..=self.0).sum();
//!     }
//! }
//!
//! coupled! {
//!     struct Pool {
//!         components { workers: [Worker] = (0..100).map(Worker) }
//!     }
//! }
//!
//! let mut sim = Simulation::new(Pool::new())?.parallel();
//! sim.run()?;
//! assert_eq!(sim.model().workers[10].0, 55);
//! # Ok::<(), devs_runtime::Error>(())
//! ```

mod pool;
pub(crate) mod walk;
mod windows;

use std::sync::Arc;
use std::time::{Duration, Instant};

use self::pool::Workload;
use self::walk::{Stage, Threads, Walk};
use self::windows::{Plan, Windows};
pub use super::lookahead::NoLookahead;
use crate::__private::reflect::Reflect;
use crate::kernel::model::Engine;
use crate::kernel::run::Run;
use crate::kernel::step::{Outcome, Step};
use crate::{Driver, Sequential, Simulate, Simulation, Single};

/// A model whose atomic models and messages are all `Send`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot run on threads",
    note = "every atomic model in it, and every message, must be `Send`"
)]
pub trait Threadable: Simulate + Reflect<Threads> {}

impl<M: Reflect<Threads>> Threadable for M {}

impl<M: Simulate> Simulation<M> {
    /// Uses the threads of rayon's pool for the steps where that pays.
    ///
    /// It times a step now and then. While transitions take less than a microsecond, handing them
    /// to another core would cost more than it saves, and steps run as they do without this call.
    #[must_use]
    pub fn parallel(self) -> Simulation<M, Parallel>
    where
        M: Threadable,
    {
        Simulation { state: self.state, driver: Parallel::new(Mode::Timing(Duration::ZERO)) }
    }

    /// As [`parallel`](Self::parallel), but uses threads for every step with two or more active
    /// models, however cheap they are.
    #[must_use]
    pub fn always_parallel(self) -> Simulation<M, Parallel>
    where
        M: Threadable,
    {
        Simulation { state: self.state, driver: Parallel::new(Mode::Forced) }
    }
}

impl<M: Threadable> Simulation<M, Parallel> {
    /// How long the parts of the model can run apart: the least delay of a coupling between two.
    ///
    /// # Errors
    ///
    /// If they cannot. The error names the coupling that prevents it. The run still works, with
    /// the threads meeting at every step.
    pub fn lookahead(&self) -> Result<f64, NoLookahead> {
        windows::plan(&self.state, rayon::current_num_threads().max(2)).map(|plan| plan.lookahead)
    }
}

/// The least time for a transition, with its output, at which threads pay.
const HEAVY_TRANSITION: Duration = Duration::from_micros(1);
/// The least time for a step at which threads pay, and at which timing it costs next to nothing.
const HEAVY_STEP: Duration = Duration::from_micros(20);
/// How many steps with nothing to share are taken apart before threads are given up.
const MOST_UNSHARED: u32 = 100;
/// Prime, so that the timed steps do not fall in with the model's period.
const LONGEST_GAP: u32 = 1021;
/// The fewest steps that run without windows after those have not paid.
const LEAST_REST: u64 = 20_000;

/// The [`Driver`] of a simulation on threads. See [`Simulation::parallel`].
#[derive(Debug)]
pub struct Parallel {
    mode: Mode,
    /// How many steps are left to run plainly before `mode` applies.
    untimed: u32,
    gap: u32,
    outputs: Workload,
    transitions: Workload,
    /// Made when windows are first of use. It holds `None` if the model has none.
    plan: Option<Option<Arc<Plan>>>,
    /// The count of steps from which windows are tried again, and how long they last rested.
    retry_at: u64,
    rest: u64,
    /// Nor are they tried before this. On a crowded machine, a failed attempt has few steps.
    rests_until: Option<Instant>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mode {
    /// On one thread, against the clock. It holds the time that the outputs took.
    Timing(Duration),
    /// It holds how many steps in a row had nothing to share.
    Threaded(u32),
    Forced,
}

impl Parallel {
    fn new(mode: Mode) -> Self {
        let (outputs, transitions) = (Workload::default(), Workload::default());
        Self {
            mode,
            untimed: 0,
            gap: 0,
            outputs,
            transitions,
            plan: None,
            retry_at: 0,
            rest: 0,
            rests_until: None,
        }
    }

    #[inline(never)]
    fn collect_by_mode<M: Threadable>(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome {
        if let Mode::Timing(outputs) = &mut self.mode {
            let start = Instant::now();
            let outcome = Sequential.collect(root, step);
            *outputs = start.elapsed();
            return outcome;
        }
        let jobs = Walk::over(root, Stage::ListOutputs, step, None)?;
        let failure = self.outputs.run(jobs, step, self.mode == Mode::Forced);
        Walk::over(root, Stage::Route, step, failure).map(drop)
    }

    #[inline(never)]
    fn transition_by_mode<M: Threadable>(
        &mut self,
        root: &mut Single<M>,
        step: &mut Step,
    ) -> Outcome {
        if let Mode::Timing(outputs) = self.mode {
            let (before, start) = (step.counts.transitions(), Instant::now());
            Sequential.transition(root, step)?;
            self.judge(outputs + start.elapsed(), step.counts.transitions() - before);
            return Ok(());
        }
        let jobs = Walk::over(root, Stage::ListTransitions, step, None)?;
        let failure = self.transitions.run(jobs, step, self.mode == Mode::Forced);
        Walk::over(root, Stage::Settle, step, failure)?;
        self.review();
        Ok(())
    }

    /// Untimed steps go through the very loop of a sequential run, and so cost nothing extra.
    fn drive_steps<M: Threadable>(&mut self, run: &mut Run<M>, until: f64, last: u64) -> Outcome {
        while run.step.counts.steps < last && run.next_time() <= until {
            let first = run.step.counts.steps;
            if self.untimed == 0 {
                run.cycle(self, until, first + 1)?;
            } else {
                run.cycle_plainly(until, last.min(first + u64::from(self.untimed)))?;
                self.untimed -= (run.step.counts.steps - first) as u32;
            }
        }
        Ok(())
    }

    fn drive_windows<M: Threadable>(&mut self, run: &mut Run<M>, until: f64, last: u64) -> Outcome {
        // A window cannot stop after a given number of steps.
        let plan = (M::Engine::HAS_DELAYS && last == u64::MAX).then(|| self.plan(run)).flatten();
        let Some(mut plan) = plan else { return self.drive_steps(run, until, last) };
        while run.next_time() <= until {
            let steps = run.step.counts.steps;
            if steps >= self.retry_at && self.rests_until.is_some_and(|it| Instant::now() < it) {
                self.retry_at = steps + LEAST_REST;
            }
            if steps >= self.retry_at && run.next_time() < until.min(run.next_injection) {
                let is_judged = self.mode != Mode::Forced;
                let pause = Windows::run(run, &mut plan, until, is_judged)?.filter(|_| is_judged);
                self.plan = Some(Some(Arc::clone(&plan)));
                let size = plan.sizes.iter().sum::<usize>() as u64;
                self.rest = pause.map_or(0, |_| (2 * self.rest).max(LEAST_REST + size));
                self.retry_at = run.step.counts.steps + self.rest;
                self.rests_until = pause.map(|pause| Instant::now() + pause);
            }
            self.drive_steps(run, until, self.retry_at.max(run.step.counts.steps + 1))?;
        }
        Ok(())
    }

    fn plan<M: Threadable>(&mut self, run: &Run<M>) -> Option<Arc<Plan>> {
        let make = || windows::plan_quietly(run, rayon::current_num_threads()).map(Arc::new);
        self.plan.get_or_insert_with(make).clone()
    }

    /// Chooses how to go on after a threaded step.
    fn review(&mut self) {
        let Mode::Threaded(unshared) = &mut self.mode else { return };
        let shared = self.outputs.was_shared || self.transitions.was_shared;
        *unshared = if shared { 0 } else { *unshared + 1 };
        // Half the threshold, so that a model near it does not switch at every step.
        let is_cheap = self.outputs.per_job() + self.transitions.per_job() < HEAVY_TRANSITION / 2;
        if is_cheap || *unshared == MOST_UNSHARED {
            self.mode = Mode::Timing(Duration::ZERO);
        }
    }

    /// Chooses how to go on after a timed step.
    fn judge(&mut self, took: Duration, transitions: u64) {
        if took < HEAVY_STEP {
            self.gap = LONGEST_GAP.min(self.gap + 1);
            self.untimed = self.gap - 1;
        } else if transitions > 1 && took.div_f64(transitions as f64) >= HEAVY_TRANSITION {
            (self.mode, self.untimed, self.gap) = (Mode::Threaded(0), 0, 0);
            (self.outputs, self.transitions) = Default::default();
        }
    }
}

impl<M: Threadable> Driver<M> for Parallel {
    #[inline]
    fn collect(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome {
        if self.untimed == 0 {
            return self.collect_by_mode(root, step);
        }
        Sequential.collect(root, step)
    }

    #[inline]
    fn transition(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome {
        if self.untimed == 0 {
            return self.transition_by_mode(root, step);
        }
        self.untimed -= 1;
        Sequential.transition(root, step)
    }

    fn drive(&mut self, run: &mut Run<M>, until: f64, last: u64) -> Outcome {
        run.unwatched(|run| self.drive_windows(run, until, last))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mode_after(took: Duration, transitions: u64) -> Mode {
        let mut driver = Parallel::new(Mode::Timing(Duration::ZERO));
        driver.judge(took, transitions);
        driver.mode
    }

    #[test]
    fn threads_are_for_steps_with_several_heavy_transitions() {
        let micros = Duration::from_micros;
        assert_eq!(mode_after(micros(100), 2), Mode::Threaded(0));
        assert_ne!(mode_after(micros(100), 1), Mode::Threaded(0));
        assert_ne!(mode_after(micros(100), 10_000), Mode::Threaded(0));
        assert_ne!(mode_after(micros(10), 2), Mode::Threaded(0));
    }

    #[test]
    fn threads_are_given_up_when_slow_steps_have_nothing_to_share() {
        let mut driver = Parallel::new(Mode::Threaded(0));
        driver.transitions = Workload::of_one_job(Duration::from_millis(1));
        for _ in 1..MOST_UNSHARED {
            driver.review();
        }
        assert_eq!(driver.mode, Mode::Threaded(MOST_UNSHARED - 1));
        driver.review();
        assert_eq!(driver.mode, Mode::Timing(Duration::ZERO));
    }
}
