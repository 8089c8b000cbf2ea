//! One part's run from window to window. All parts draw the same conclusions from the reports.

use std::any::Any;
use std::mem;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{self, Duration};

use super::Windows;
use super::meeting::{Courier, Meeting, Report};
use super::tally::{Diary, Slice, Tally};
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
/// How long windows run before they are judged.
const TRIAL: Duration = Duration::from_millis(20);

pub(super) enum Failure {
    Error(Box<Error>),
    /// Other parts may panic at later times, so each finds its own culprits.
    Panic(Box<dyn Any + Send>, Vec<Culprit>),
}

/// How a part's run ended.
pub(super) struct Ending {
    /// Its counts are the part's own, except that the steps are its share of those of all.
    pub(super) step: Step,
    pub(super) failure: Option<Failure>,
    pub(super) has_collected: bool,
    pub(super) busy: Duration,
}

pub(super) struct Shift<'a, P: Simulate> {
    run: Run<P>,
    part: usize,
    windows: &'a Windows,
    meeting: &'a Meeting,
    courier: Courier,
    diary: Diary,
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
        let (courier, diary, busy) =
            (Courier::new(&windows.plan), Diary::default(), Duration::ZERO);
        let mut shift = Self { run, part, windows, meeting, courier, diary, failure, busy };
        shift.run.step.counts.steps = shift.rounds();
        let has_collected = shift.diary.has_collected;
        Ending { step: shift.run.step, failure: shift.failure, has_collected, busy: shift.busy }
    }

    /// Returns its share of the steps of all parts.
    fn rounds(&mut self) -> u64 {
        let (windows, mut tally) = (self.windows, Tally::default());
        let (mut trial, mut busy_before) = (time::Instant::now(), Duration::ZERO);
        let (mut wants_to_leave, mut is_full) = (false, false);
        let (mut end, mut reached) = (windows.end, windows.step.now);
        let mut start = windows.step.now;
        for round in 0.. {
            let all = self.meet(round, wants_to_leave);
            self.count(round, mem::replace(&mut start, all.next_time), all.next_time, &mut tally);
            if self.part == 0 && windows.is_judged && trial.elapsed() > TRIAL {
                wants_to_leave |= !super::pays(all.busy - busy_before, trial.elapsed());
                (trial, busy_before) = (time::Instant::now(), all.busy);
            }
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
            if !is_full || all.next_time > self.run.step.now {
                is_full = self.window(limit);
            }
        }
        if self.part == 0 {
            tally.close(f64::INFINITY);
        }
        tally.steps
    }

    /// Counts this part's slice of the time before `end`, which all have passed.
    fn count(&self, round: usize, start: f64, end: f64, tally: &mut Tally) {
        let Self { meeting, part, .. } = *self;
        let slice = Slice::new(part, meeting.parts(), start, end);
        tally.keep(&slice);
        for other in (part..meeting.parts()).chain(0..part) {
            tally.add(&slice, &meeting.desk(other, round).instants);
        }
        tally.close(end);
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
        self.busy += start.elapsed();
        self.run.step.counts.steps >= last
    }

    /// Exchanges messages and reports, and returns the sum of the reports.
    fn meet(&mut self, round: usize, wants_to_leave: bool) -> Report {
        let Self { meeting, courier, part, .. } = self;
        let root = &mut self.run.root.component;
        let mut desk = meeting.desk(*part, round);
        courier.send(&mut desk, |courier| root.model.visit_lines_mut(courier));
        let (own_time, failed_at) = match self.failure {
            None => (root.deadline, f64::INFINITY),
            Some(_) => (f64::INFINITY, self.run.step.now),
        };
        let (next_time, last_arrival) =
            (earlier(own_time, courier.first_arrival), courier.last_arrival);
        desk.report =
            Report { next_time, last_arrival, failed_at, busy: self.busy, wants_to_leave };
        mem::swap(&mut desk.instants, &mut self.diary.instants);
        self.diary.instants.clear();
        let mut all = Report { busy: Duration::ZERO, ..desk.report };
        drop(desk);
        meeting.wait(round);
        // Each starts at its own desk, so that they seldom wait for one another.
        for other in (*part..meeting.parts()).chain(0..*part) {
            let mut desk = meeting.desk(other, round);
            courier.fetch(&mut desk, *part, |courier| root.model.visit_lines_mut(courier));
            all.next_time = earlier(all.next_time, desk.report.next_time);
            all.failed_at = earlier(all.failed_at, desk.report.failed_at);
            all.last_arrival = all.last_arrival.max(desk.report.last_arrival);
            all.busy += desk.report.busy;
            all.wants_to_leave |= desk.report.wants_to_leave;
        }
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
