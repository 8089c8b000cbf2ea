//! One part's run from window to window. All parts draw the same conclusions from the reports.

use std::any::Any;
use std::mem;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{self, Duration};

use super::Windows;
use super::courier::Courier;
use super::foreman::Foreman;
use super::meeting::{Meeting, Report};
use super::tally::{Diary, Instant, Tally};
use crate::__private::{Coupled, Lines};
use crate::kernel::parts::agenda::Agenda;
use crate::kernel::parts::slot::{Slot, SlotVisitor};
use crate::kernel::run::Run;
use crate::kernel::run::blame::{Culprit, culprits};
use crate::kernel::step::coordinator::Coordinator;
use crate::kernel::step::{Outcome, Step};
use crate::kernel::time::earlier;
use crate::running::lookahead::horizon;
use crate::{Counts, Error, Simulate};

/// A part waits for the others after so many steps, which bounds the memory of a long window.
const MOST_STEPS: u64 = 1 << 14;

pub(super) enum Failure {
    Error(Box<Error>),
    /// Other parts may panic at later times, so each finds its own culprits.
    Panic(Box<dyn Any + Send>, Vec<Culprit>),
}

/// How a part's run ended.
pub(super) struct Ending {
    /// Its counts are the part's own, except that the steps are its share of those of all.
    pub(super) step: Step,
    /// Those that it has not dealt out, and that no share includes.
    pub(super) instants: Vec<Instant>,
    pub(super) failure: Option<Failure>,
    pub(super) has_collected: bool,
    pub(super) foreman: Option<Foreman>,
}

pub(super) struct Shift<'a, P: Simulate> {
    run: Run<P>,
    windows: &'a Windows,
    meeting: &'a Meeting,
    courier: Courier,
    diary: Diary,
    tally: Tally,
    failure: Option<Failure>,
    busy: Duration,
}

impl<'a, P: Simulate + Coupled + Lines<Courier>> Shift<'a, P> {
    pub(super) fn work(
        model: P,
        part: usize,
        windows: &'a Windows,
        meeting: &'a Meeting,
    ) -> Ending {
        let mut run = Run::new(model, windows.settings.clone());
        run.step = Step { counts: Counts::default(), ..windows.step.clone() };
        let failure = run
            .root
            .component
            .model
            .each(&mut Settling)
            .and_then(|()| run.resume())
            .err()
            .map(Failure::Error);
        let courier = Courier::new(&windows.plan, part);
        let (diary, tally, busy) = Default::default();
        let mut shift = Self { run, windows, meeting, courier, diary, tally, failure, busy };
        let mut foreman = (part == 0).then(|| Foreman::new(windows));
        shift.rounds(&mut foreman);
        let Self { run: Run { mut step, .. }, diary, mut tally, failure, .. } = shift;
        step.counts.steps = tally.count();
        let Diary { instants, has_collected } = diary;
        Ending { step, instants, failure, has_collected, foreman }
    }

    fn rounds(&mut self, foreman: &mut Option<Foreman>) {
        let windows = self.windows;
        let (mut wants_to_leave, mut is_full) = (false, false);
        let (mut end, mut reached) = (windows.end, windows.step.now);
        let mut start = windows.step.now;
        for round in 0.. {
            let all = self.meet(round, wants_to_leave);
            wants_to_leave = foreman.as_mut().is_some_and(|it| it.calls_off(&self.courier.busy));
            // An earlier failure of another part must still be found.
            end = earlier(end, all.failed_at.next_up());
            let mut limit =
                earlier(end, horizon(&windows.step, all.next_time, windows.plan.lookahead));
            if windows.keeps_last_output {
                limit = earlier(limit, all.last_arrival);
            }
            // No part may be ahead of another's next event when they are joined.
            let is_level = all.next_time >= reached;
            if is_level && (all.wants_to_leave || limit <= all.next_time) {
                break;
            }
            if all.failed_at < all.next_time {
                break;
            }
            // Those who wish to leave let the others catch up, and go no further.
            if all.wants_to_leave || limit < reached {
                limit = earlier(reached, end);
            }
            reached = reached.max(limit);
            let passed = [mem::replace(&mut start, all.next_time), all.next_time];
            self.diary.deal(passed, self.courier.mail.iter_mut().map(|mail| &mut mail.instants));
            if !is_full || all.next_time > self.run.step.now {
                is_full = self.window(limit);
            }
        }
    }

    /// Runs the steps before `limit`, and tells whether it had to stop short.
    fn window(&mut self, limit: f64) -> bool {
        if self.failure.is_some() {
            return false;
        }
        let (start, Self { run, diary, .. }) = (time::Instant::now(), &mut *self);
        let last = run.step.counts.steps + MOST_STEPS;
        let steps = || -> Outcome {
            run.cycle(diary, limit.next_down(), last)?;
            // An instant is never cut in two.
            run.cycle(diary, earlier(run.step.now, limit.next_down()), u64::MAX)
        };
        self.failure = match catch_unwind(AssertUnwindSafe(steps)) {
            Ok(outcome) => outcome.err().map(Failure::Error),
            Err(payload) => Some(Failure::Panic(payload, culprits(&self.run.root.component))),
        };
        self.busy = start.elapsed();
        self.run.step.counts.steps >= last
    }

    /// Exchanges messages and reports, and returns the sum of the reports.
    fn meet(&mut self, round: usize, wants_to_leave: bool) -> Report {
        let Self { meeting, courier, tally, .. } = self;
        let root = &mut self.run.root.component;
        courier.load(|courier| root.model.visit_lines_mut(courier));
        let (own_time, failed_at) = match self.failure {
            None => (root.deadline, f64::INFINITY),
            Some(_) => (f64::INFINITY, self.run.step.now),
        };
        let (next_time, last_arrival) =
            (earlier(own_time, courier.first_arrival), courier.last_arrival);
        let busy = mem::take(&mut self.busy);
        let own = Report { next_time, last_arrival, failed_at, busy, wants_to_leave };
        let all = courier.trade(meeting, round, own, || _ = tally.count());
        courier.unload(|courier| root.model.visit_lines_mut(courier));
        courier.mail.iter_mut().for_each(|mail| tally.take(&mut mail.instants));
        root.deadline = Coordinator::deadline(&root.model, root.deadline);
        all
    }
}

/// Gives each array an agenda from this thread's own memory. Those that the parts were cut with lie
/// side by side, and every step writes to them.
struct Settling;

impl SlotVisitor for Settling {
    fn visit<S: Slot<Model: Simulate>>(&mut self, _: &'static str, slot: &mut S) -> Outcome {
        if let Some(array) = slot.as_array_mut() {
            let mut own = Box::<Agenda<_>>::default();
            mem::swap(&mut *own, &mut *array.agenda);
            array.agenda = own;
        }
        Ok(())
    }
}
