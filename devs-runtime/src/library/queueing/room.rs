//! What every model with a queue in it does: admit jobs, hand them out, and lose some.

use std::collections::BTreeMap;
use std::sync::Arc;

use rand::RngExt;

use super::agenda::Place;
use super::brief::Brief;
use super::line::{Line, Order, Waiting};
use super::outbox::Outbox;
use super::sorted::Sorted;
use super::statistics::is_measured;
use super::timing::{Rule, unused_stream};
use super::{Histogram, Loss, Lost, Queue, Stream, Tally, TimeWeighted};
use crate::library::blocks::{or_fail, time_after};
use crate::library::parameter::{Checked, ParameterError, finite, non_negative, require};
use crate::{Bag, Context, Model};

/// What a queue takes from the fresh model when it is restored.
#[derive(Clone)]
pub(super) struct Rules<J> {
    pub(super) priority: Option<Arc<Priority<J>>>,
    pub(super) patience: Option<Rule<J>>,
    pub(super) balking: Option<Arc<Balking<J>>>,
}

type Priority<J> = dyn Fn(&J) -> f64 + Send + Sync;
type Balking<J> = dyn Fn(&J, usize) -> f64 + Send + Sync;

/// What a queue saves.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Room<J> {
    pub(super) capacity: Option<usize>,
    pub(super) warm_up: f64,
    pub(super) line: Line<J>,
    pub(super) sending: Outbox<J>,
    pub(super) dropping: Brief<J>,
    pub(super) length: TimeWeighted,
    pub(super) waits: Tally,
    pub(super) dropped: u64,
    pub(super) options: Option<Box<Options>>,
}

/// The state of the options. A plain queue has none, and pays for none.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Options {
    pub(super) patience: Option<Stream>,
    pub(super) balking: Option<Stream>,
    pub(super) evicting: bool,
    pub(super) histogram: Option<Histogram>,
    pub(super) losses: BTreeMap<Loss, u64>,
    /// One for each job in `dropping`.
    reasons: Brief<Loss>,
    /// When each job gives up, by its place in the line, and the other way round.
    deadlines: Sorted<Place, f64>,
    expiries: Sorted<Place, Place>,
}

impl Options {
    fn forget(&mut self, place: Place) {
        if let Some(deadline) = self.deadlines.remove(place) {
            self.expiries.remove(Place { rank: deadline, ..place });
        }
    }
}

impl<J> Room<J> {
    pub(super) fn new(order: Order) -> Self {
        Self {
            capacity: None,
            warm_up: 0.0,
            line: Line::new(order),
            sending: Outbox::default(),
            dropping: Brief::default(),
            length: TimeWeighted::default(),
            waits: Tally::new(),
            dropped: 0,
            options: None,
        }
    }

    pub(super) fn options(&mut self) -> &mut Options {
        self.options.get_or_insert_default()
    }

    /// What the rules rely on, so that a restore must not change it.
    #[cfg(feature = "serde")]
    pub(super) fn shape(&self) -> (Order, Option<[bool; 4]>) {
        let chosen = |o: &Options| {
            [o.patience.is_some(), o.balking.is_some(), o.evicting, o.histogram.is_some()]
        };
        (self.line.order, self.options.as_deref().map(chosen))
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.line.jobs.len()
    }

    #[inline(always)]
    pub(super) fn measures(&self, now: f64) -> bool {
        is_measured(now, self.length.start(), self.warm_up)
    }

    /// Removes the job whose turn it is.
    pub(super) fn take(&mut self) -> Option<(Place, Waiting<J>)> {
        let (place, waiting) = self.line.jobs.take_first()?;
        if let Some(options) = &mut self.options {
            options.forget(place);
        }
        Some((place, waiting))
    }

    pub(super) fn record_wait(&mut self, now: f64, since: f64) {
        if self.measures(now) {
            self.waits.record(now - since);
            if let Some(Options { histogram: Some(histogram), .. }) = self.options.as_deref_mut() {
                histogram.record(now - since);
            }
        }
    }

    /// Moves at most `wanted` jobs to `sending`, and tells how many.
    pub(super) fn serve(&mut self, now: f64, wanted: usize) -> usize {
        let mut served = 0;
        while served < wanted
            && let Some((_, Waiting { job, since })) = self.take()
        {
            served += 1;
            self.sending.push(job);
            self.record_wait(now, since);
        }
        served
    }

    pub(super) fn lose(&mut self, now: f64, job: J, why: Loss) {
        let counted = u64::from(self.measures(now));
        self.dropping.push(job);
        self.dropped += counted;
        if let Some(options) = &mut self.options {
            options.reasons.push(why);
            *options.losses.entry(why).or_default() += counted;
        }
    }

    fn expel(&mut self, now: f64, place: Place, why: Loss) {
        self.options().forget(place);
        if let Some(Waiting { job, .. }) = self.line.jobs.remove(place) {
            self.lose(now, job, why);
        }
    }

    /// Ends a transition. Jobs give up last, so that one whose turn comes just then is served.
    /// Returns the time at which the next gives up.
    pub(super) fn settle(&mut self, now: f64) -> f64 {
        let next = if self.options.is_some() { self.expire(now) } else { f64::INFINITY };
        self.length.set(now, self.len() as f64);
        next
    }

    fn expire(&mut self, now: f64) -> f64 {
        while let Some((expiry, &place)) = self.options().expiries.first() {
            if expiry.rank > now {
                return expiry.rank;
            }
            self.expel(now, place, Loss::Reneged);
        }
        f64::INFINITY
    }

    pub(super) fn has_output(&self) -> bool {
        !(self.sending.is_empty() && self.dropping.is_empty())
    }

    #[inline(always)]
    pub(super) fn clear_output(&mut self) {
        self.sending.clear();
        self.dropping.clear();
        if let Some(options) = &mut self.options {
            options.reasons.clear();
        }
    }

    pub(super) fn send_losses(&self, dropped: &mut Bag<J>, lost: &mut Bag<Lost<J>>)
    where
        J: Clone,
    {
        let reasons = self.options.iter().flat_map(|options| options.reasons.iter());
        for (job, &why) in self.dropping.iter().zip(reasons) {
            dropped.send(job.clone());
            lost.send(Lost { why, job: job.clone() });
        }
    }
}

impl<J: Clone> Queue<J> {
    /// For a model that tells why each job was lost.
    pub(super) fn with_reasons(mut self) -> Self {
        self.room.options();
        self
    }

    fn check(&self) -> Checked {
        let Room { warm_up, line, options, .. } = &self.room;
        non_negative("warm_up", *warm_up)?;
        let in_vain = line.order == Order::Fifo && options.as_ref().is_some_and(|o| o.evicting);
        require(!in_vain, "queue", "by priority or LIFO, to evict", line.order)?;
        self.rules.patience.as_ref().map_or(Ok(()), |rule| rule.check_endless("patience"))
    }

    pub(super) fn restart<M: Model>(&mut self, cx: &mut Context<M>) {
        or_fail(cx, self.check());
        let Room { capacity, warm_up, .. } = self.room;
        let options = self.room.options.take().map(|options| {
            let Options { patience, balking, evicting, histogram, .. } = *options;
            let histogram = histogram.map(|_| Histogram::new());
            Box::new(Options { patience, balking, evicting, histogram, ..Options::default() })
        });
        let length = TimeWeighted::starting_at(time_after(cx, warm_up));
        self.room = Room { capacity, warm_up, length, options, ..Room::new(self.room.line.order) };
    }

    pub(super) fn place_for(&mut self, job: &J) -> Result<Place, ParameterError> {
        let Some(priority) = &self.rules.priority else {
            return Ok(self.room.line.next_place(0.0));
        };
        let rank = priority(job);
        finite("priority", rank).map(|()| self.room.line.next_place(rank))
    }

    /// Lets `job` join the line or loses it. The first `free` jobs of the line will not have to wait.
    pub(super) fn admit<M: Model>(&mut self, cx: &Context<M>, job: &J, free: usize) -> Checked {
        let waiting = self.room.len().checked_sub(free);
        if self.room.options.is_some() {
            let place = self.place_for(job)?;
            return self.admit_at(cx, job, place, waiting).map(drop);
        }
        if self.is_full(waiting) {
            self.room.lose(cx.now(), job.clone(), Loss::Full);
        } else {
            let place = self.place_for(job)?;
            self.room.line.jobs.insert(place, Waiting { job: job.clone(), since: cx.now() });
        }
        Ok(())
    }

    fn is_full(&self, waiting: Option<usize>) -> bool {
        self.room.capacity.is_some_and(|capacity| waiting >= Some(capacity))
    }

    /// The same, under the options. `waiting` is the number of jobs that `job` finds waiting, and
    /// `None` if it need not wait itself. Returns the place of the job that it evicted.
    pub(super) fn admit_at<M: Model>(
        &mut self,
        cx: &Context<M>,
        job: &J,
        place: Place,
        waiting: Option<usize>,
    ) -> Result<Option<Place>, ParameterError> {
        let (now, full) = (cx.now(), self.is_full(waiting));
        let last = self.room.line.jobs.last().map(|(last, _)| last);
        let evicted = last.filter(|&last| full && self.room.options().evicting && place < last);
        if full && evicted.is_none() {
            self.room.lose(now, job.clone(), Loss::Full);
            return Ok(None);
        }
        if let (Some(balking), Some(waiting)) = (&self.rules.balking, waiting) {
            let chance = balking(job, waiting);
            require((0.0..=1.0).contains(&chance), "balking", "between 0 and 1", chance)?;
            let stream = self.room.options().balking.get_or_insert_with(unused_stream);
            if stream.random::<f64>() < chance {
                self.room.lose(now, job.clone(), Loss::Balked);
                return Ok(None);
            }
        }
        if let Some(evicted) = evicted {
            self.room.expel(now, evicted, Loss::Evicted);
        }
        if let Some(rule) = &self.rules.patience {
            let options = self.room.options();
            let stream = options.patience.get_or_insert_with(unused_stream);
            let deadline = time_after(cx, rule.draw_endless("patience", job, now, stream)?);
            options.deadlines.insert(place, deadline);
            options.expiries.insert(Place { rank: deadline, ..place }, place);
        }
        self.room.line.jobs.insert(place, Waiting { job: job.clone(), since: now });
        Ok(evicted)
    }
}
