//! Runs the ranks apart, a window at a time, where only delayed couplings join them.
//!
//! All ranks draw the same conclusions from the sum of their reports.

use std::mem;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::Distributable;
use super::driver::Rank;
use super::failure::{Failure, Stage};
use super::fault::error_of_panic;
use super::link::Topic;
use super::meeting::{Occasion, Report};
use crate::Sequential;
use crate::kernel::model::ports;
use crate::kernel::run::Run;
use crate::kernel::step::Outcome;
use crate::kernel::time::{TimeKey, earlier};
use crate::running::lookahead::horizon;

/// A rank meets the others after so many steps. That bounds the memory of a long window, and the
/// time until it hears of a fault.
const MOST_STEPS: usize = 1 << 14;

impl Rank<'_> {
    /// Runs what windows can of the steps before the finite time `until` and before any injection.
    pub(super) fn run_windows<M: Distributable>(
        &mut self,
        run: &mut Run<M>,
        until: f64,
    ) -> Outcome {
        let end = earlier(until, run.next_injection);
        if self.limit(run, end).is_none() {
            return Ok(());
        }
        let (link, occasion, steps) = (self.link, Occasion::Window { end }, run.step.counts.steps);
        run.root.component.deadline = self.own_time;
        let mut is_full = false;
        while let Some(limit) = self.limit(run, end) {
            // One that had to stop short lets the others catch up.
            if self.failure.is_none() && (!is_full || self.all.next_time >= run.step.now) {
                self.failure = self.attempt_window(run, limit);
                is_full = self.census.fresh() == MOST_STEPS;
                self.census.admit();
            }
            link.begin(Topic::Window);
            self.meet(&mut run.root.component, &run.step, occasion, &(0..link.ranks))?;
            let Report { waits_at, next_time, failed_at, .. } = self.all;
            if waits_at.next_up() == next_time && waits_at < earlier(failed_at, f64::MAX) {
                self.end_instant_apart(run, occasion)?;
            }
            self.census.close(self.all.next_time);
        }
        self.tell_failure::<M>(&mut run.step)?;
        let own = (run.step.now, run.step.turn, mem::take(&mut self.census.closed));
        let all = self.reduce(Topic::Window, own, |(now, turn, steps), theirs| {
            if (TimeKey::new(theirs.0), theirs.1) > (TimeKey::new(*now), *turn) {
                (*now, *turn) = (theirs.0, theirs.1);
            }
            *steps += theirs.2;
        });
        let (now, turn, taken) = all.map_err(|fault| fault.into_error::<M>(run.step.now))?;
        (run.step.now, run.step.turn, run.step.counts.steps) = (now, turn, steps + taken);
        ports::clear(&mut run.root.output);
        self.fall_in(&mut run.root.component);
        Ok(())
    }

    /// The end of the next window, if it would hold a step. Only a failure lowers it, so at the
    /// last no rank is ahead of another's next event.
    fn limit<M: Distributable>(&self, run: &Run<M>, end: f64) -> Option<f64> {
        let (lookahead, start) = (*self.near.lookahead.as_ref().ok()?, self.all.next_time);
        let mut limit = earlier(end, horizon(&run.step, start, lookahead));
        // The last step of the run must be a joint one, since its output can be read.
        if self.near.has_outputs && end == f64::MAX {
            limit = earlier(limit, self.all.last_arrival);
        }
        // An earlier failure of another rank must still be found.
        limit = earlier(limit, self.all.failed_at.next_up());
        (start < limit).then_some(limit)
    }

    fn attempt_window<M: Distributable>(
        &mut self,
        run: &mut Run<M>,
        limit: f64,
    ) -> Option<Failure> {
        let mut stage = Stage::Outputs;
        let error = match catch_unwind(AssertUnwindSafe(|| self.window(run, limit, &mut stage))) {
            Ok(outcome) => *outcome.err()?,
            Err(payload) => error_of_panic(&run.root.component, run.step.now, &*payload),
        };
        Some(Failure { error, stage })
    }

    /// Runs this rank's steps before `limit`, and keeps `stage` at the one under way.
    #[inline(never)]
    fn window<M: Distributable>(
        &mut self,
        run: &mut Run<M>,
        limit: f64,
        stage: &mut Stage,
    ) -> Outcome {
        while run.root.component.deadline < limit
            && !self.is_waiting
            && self.census.fresh() < MOST_STEPS
        {
            let now = run.root.component.deadline;
            *stage = Stage::Outputs;
            run.begin_step(&mut Sequential, now)?;
            *stage = Stage::Transitions;
            run.end_step(&mut Sequential)?;
            self.census.note(now, run.step.turn);
            let next = run.root.component.deadline;
            self.is_waiting = next.to_bits().abs_diff(now.to_bits()) == 1 && next == now.next_up();
        }
        Ok(())
    }

    /// An instant ends when it has on every rank, and those that waited go on from the latest turn.
    #[cold]
    fn end_instant_apart<M: Distributable>(
        &mut self,
        run: &mut Run<M>,
        occasion: Occasion,
    ) -> Outcome {
        let now = self.all.waits_at;
        let turn = self.reduce(Topic::Window, self.census.turn_at(now), |a, b| *a = b.max(*a));
        let turn = turn.map_err(|fault| fault.into_error::<M>(now))?;
        let is_here = self.is_waiting && run.step.now == now;
        if is_here {
            run.step.turn = turn;
        }
        if !self.end_instant(&mut run.root.component, &run.step, occasion, now)? && is_here {
            self.is_waiting = false;
        }
        Ok(())
    }
}
