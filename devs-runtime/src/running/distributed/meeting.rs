//! How a step or a window ends: delayed messages go to their ranks, and all learn what is next.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::driver::Rank;
use super::link::{SAME_CALLS, Topic};
use super::{Distributable, Fault};
use crate::kernel::run::calm::{self, Round};
use crate::kernel::step::coordinator::Coordinator;
use crate::kernel::step::{Outcome, Step};
use crate::kernel::time::earlier;
use crate::{Component, Counts};

/// What the ranks meet after. It must be the same on all.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Occasion {
    Step {
        now: f64,
        injected: usize,
    },
    Window {
        end: f64,
    },
    /// A step that was broken off. It goes with any other step.
    Breakdown,
}

impl Occasion {
    pub(super) fn topic(self) -> Topic {
        match self {
            Self::Step { .. } | Self::Breakdown => Topic::Times,
            Self::Window { .. } => Topic::Window,
        }
    }

    fn describe(self) -> String {
        match self {
            Self::Step { now, injected } => {
                format!("took a step at {now} with {injected} injected messages")
            }
            Self::Window { end: f64::MAX } => "runs to the end with no injection".into(),
            Self::Window { end } => format!("runs until {end}, or has an injection then"),
            Self::Breakdown => "broke off a step".into(),
        }
    }
}

/// What one rank tells, or the sum of several.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Report {
    occasion: Occasion,
    /// Of the next event, or of the first message that has just been sent away.
    pub(super) next_time: f64,
    /// Includes every rank that may have an output then.
    pub(super) due: Range<usize>,
    pub(super) last_arrival: f64,
    /// The earliest instant for whose end a rank waits within a window, or infinity.
    pub(super) waits_at: f64,
    /// The earliest time at which a rank has failed, or infinity.
    pub(super) failed_at: f64,
    /// The counts, but for that of steps.
    work: [u64; 4],
}

impl Report {
    pub(super) fn before_any() -> Self {
        Self {
            occasion: Occasion::Window { end: 0.0 },
            next_time: f64::INFINITY,
            due: 0..0,
            last_arrival: f64::NEG_INFINITY,
            waits_at: f64::INFINITY,
            failed_at: f64::INFINITY,
            work: [0; 4],
        }
    }

    fn add(&mut self, other: Self) {
        if other.next_time < self.next_time {
            (self.next_time, self.due) = (other.next_time, other.due);
        } else if other.next_time == self.next_time {
            self.due = self.due.start.min(other.due.start)..self.due.end.max(other.due.end);
        }
        self.last_arrival = self.last_arrival.max(other.last_arrival);
        self.waits_at = earlier(self.waits_at, other.waits_at);
        self.failed_at = earlier(self.failed_at, other.failed_at);
        self.work.iter_mut().zip(other.work).for_each(|(sum, count)| *sum += count);
    }
}

impl Rank<'_> {
    /// Only `senders` may have sent delayed messages. The root's deadline is this rank's own, before
    /// and after.
    pub(super) fn meet<M: Distributable>(
        &mut self,
        root: &mut Component<M>,
        step: &Step,
        occasion: Occasion,
        senders: &Range<usize>,
    ) -> Outcome {
        if self.failure.is_some() {
            let letters = self.confer(f64::INFINITY, step, occasion, senders);
            return Ok(letters.map(drop).map_err(|fault| fault.into_error::<M>(step.now))?);
        }
        self.post.load(&mut root.model, step.now)?;
        let letters = self.confer(root.deadline, step, occasion, senders);
        for letter in letters.map_err(|fault| fault.into_error::<M>(step.now))? {
            self.post.unload(&mut root.model, letter, step.now)?;
        }
        root.deadline = Coordinator::deadline(&root.model, root.deadline);
        Ok(())
    }

    /// A meeting at which no rank has sent anything since the last.
    pub(super) fn meet_idly<M: Distributable>(
        &mut self,
        root: &mut Component<M>,
        step: &Step,
        occasion: Occasion,
    ) -> Outcome {
        self.link.begin(occasion.topic());
        self.meet(root, step, occasion, &(0..0))
    }

    /// Makes the root's deadline that of all ranks, so that each takes the same steps.
    pub(super) fn fall_in<M: Distributable>(&mut self, root: &mut Component<M>) {
        self.own_time = std::mem::replace(&mut root.deadline, self.all.next_time);
    }

    /// Calls back the models that wait for the end of the instant `now`, if it has come, as a
    /// single process does. Tells whether there were any.
    pub(super) fn end_instant<M: Distributable>(
        &mut self,
        root: &mut Component<M>,
        step: &Step,
        occasion: Occasion,
        now: f64,
    ) -> Result<bool, Box<crate::Error>> {
        for round in [Round::Read, Round::Act, Round::Judge] {
            if self.all.next_time != now.next_up() {
                break;
            }
            if root.deadline == now.next_up() && step.now == now {
                calm::recall(root, now, round);
                self.is_waiting &= root.deadline > now;
            }
            self.meet_idly(root, step, occasion)?;
        }
        Ok(self.all.next_time == now)
    }

    /// The letters and the reports travel side by side, so their latencies do not add up.
    fn confer(
        &mut self,
        deadline: f64,
        step: &Step,
        occasion: Occasion,
        senders: &Range<usize>,
    ) -> Result<Vec<Vec<u8>>, Fault> {
        let (link, freight, delayed) = (self.link, &mut self.post.freight, &self.near.delayed);
        delayed.send(link, &freight.letters, senders)?;
        let Counts { internal, external, confluent, messages, .. } = step.counts;
        let work = [internal, external, confluent, messages];
        let own = Report {
            occasion,
            next_time: earlier(deadline, freight.first_arrival),
            due: link.rank..link.rank + 1,
            last_arrival: freight.last_arrival,
            waits_at: if self.is_waiting { step.now } else { f64::INFINITY },
            failed_at: if self.failure.is_some() { step.now } else { f64::INFINITY },
            work,
        };
        let add = |sum: &mut Report, theirs: Report, rank: usize| {
            if theirs.occasion == occasion
                || [theirs.occasion, occasion].contains(&Occasion::Breakdown)
            {
                sum.add(theirs);
                return Ok(());
            }
            let (here, there) = (occasion.describe(), theirs.occasion.describe());
            Err(link.fail(format_args!("this rank {here}, but rank {rank} {there}; {SAME_CALLS}")))
        };
        self.all = link.reduce_along(&self.legs, occasion.topic(), (own, &mut self.census), add)?;
        let [internal, external, confluent, messages] =
            std::array::from_fn(|kind| self.all.work[kind] - work[kind]);
        self.counts_elsewhere = Counts { steps: 0, internal, external, confluent, messages };
        let letters = delayed.receive(link, &freight.letters, senders);
        freight.clear();
        letters
    }
}
