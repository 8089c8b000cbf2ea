use std::sync::Arc;

use super::agenda::Place;
use super::hot::{apart, float, out_of_line};
use super::line::{Order, Waiting};
use super::room::{Room, Rules};
use super::timing::unused_stream;
use super::{Histogram, Loss, Stream, Tally, TimeWeighted, Timing};
use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::{holds_closures, or_fail};
use crate::prelude::*;

/// Keeps each `job` until it is asked for, and then sends it on `next`.
///
/// A message on `request` asks for that many jobs; what the queue cannot send at once, it owes. A
/// job that finds the queue full leaves on `dropped`, as does one that balks, is evicted or gives up.
/// Requests count before jobs that come with them.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::queueing::Queue;
///
/// let shortest_first = Queue::priority(|word: &&str| word.len() as f64).capacity(3);
/// let mut sim = Simulation::new(shortest_first)?;
/// sim.inject(0.0, |input| input.job.extend(["three", "four", "one", "too late"]))?;
/// sim.inject(5.0, |input| input.request.send(2))?;
/// sim.run()?;
/// assert_eq!(sim.output().next, ["one", "four"]);
/// assert_eq!((sim.model().dropped(), sim.model().waits().mean()), (1, 5.0));
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(
    inputs(job: J, request: usize),
    outputs(next: J, #[optional] dropped: J),
    phases(Empty, Waiting, Sending)
)]
#[derive(Clone)]
#[must_use]
pub struct Queue<J: Clone> {
    pub(super) rules: Rules<J>,
    pub(super) room: Room<J>,
    owed: usize,
}

holds_closures!(Queue<J> where J {
    capacity = room.capacity, warm_up = room.warm_up, line = room.line, owed,
    sending = room.sending, dropping = room.dropping, length = room.length, waits = room.waits,
    dropped = room.dropped, options = room.options
} keeping "order of service, or other options" = |queue| queue.room.shape());

impl<J: Clone> Queue<J> {
    /// First in, first out.
    pub fn fifo() -> Self {
        Self::of(Order::Fifo)
    }

    /// Last in, first out.
    pub fn lifo() -> Self {
        Self::of(Order::Lifo)
    }

    /// The job with the lowest `priority` goes first, and equals go in their order of arrival. A
    /// job's priority is computed as it arrives, and must be finite.
    pub fn priority(priority: impl Fn(&J) -> f64 + Send + Sync + 'static) -> Self {
        let mut queue = Self::of(Order::Priority);
        queue.rules.priority = Some(Arc::new(priority));
        queue
    }

    fn of(order: Order) -> Self {
        let rules = Rules { priority: None, patience: None, balking: None };
        Self { rules, room: Room::new(order), owed: 0 }
    }

    /// Lets at most this many `jobs` wait. Those in service do not count, so zero is allowed.
    pub fn capacity(mut self, jobs: usize) -> Self {
        self.room.capacity = Some(jobs);
        self
    }

    /// A job that finds the queue full takes the place of the one that would be served last, if it
    /// goes before that one. The queue must be by priority, or LIFO.
    pub fn evicting(mut self) -> Self {
        self.room.options().evicting = true;
        self
    }

    /// A job gives up when it has waited for its `patience`, which is drawn as it joins and may be
    /// infinite. If its turn comes in that very step, it is served.
    #[doc(alias("renege", "abandon", "timeout"))]
    pub fn patience(mut self, patience: impl Into<Timing<J>>) -> Self {
        let Timing { rule, stream } = patience.into();
        (self.rules.patience, self.room.options().patience) = (Some(rule), Some(stream));
        self
    }

    /// A job that would have to wait leaves at once if it `balks`, given how many are waiting.
    pub fn balk_if(self, balks: impl Fn(&J, usize) -> bool + Send + Sync + 'static) -> Self {
        self.balk_randomly(move |job, waiting| f64::from(balks(job, waiting)), unused_stream())
    }

    /// As [`balk_if`](Self::balk_if), which it replaces, with a `chance` between 0 and 1.
    pub fn balk_randomly(
        mut self,
        chance: impl Fn(&J, usize) -> f64 + Send + Sync + 'static,
        stream: Stream,
    ) -> Self {
        self.rules.balking = Some(Arc::new(chance));
        self.room.options().balking = Some(stream);
        self
    }

    /// Keeps a [`histogram`](Self::histogram) of the waits.
    pub fn keep_histogram(mut self) -> Self {
        self.room.options().histogram = Some(Histogram::new());
        self
    }

    /// Leaves the first `duration` of the run out of the statistics, its last instant included.
    pub fn warm_up(mut self, duration: f64) -> Self {
        self.room.warm_up = duration;
        self
    }

    /// The number of waiting jobs over time.
    #[must_use]
    pub fn length(&self) -> &TimeWeighted {
        &self.room.length
    }

    /// How long each job waited before it was sent on, be it no time at all.
    #[must_use]
    pub fn waits(&self) -> &Tally {
        &self.room.waits
    }

    /// The distribution of the [`waits`](Self::waits), if it was asked to
    /// [keep one](Self::keep_histogram).
    #[must_use]
    pub fn histogram(&self) -> Option<&Histogram> {
        self.room.options.as_ref()?.histogram.as_ref()
    }

    /// How many jobs left on `dropped`, for any reason.
    #[must_use]
    pub fn dropped(&self) -> u64 {
        self.room.dropped
    }

    /// How many of those left for this reason.
    #[must_use]
    pub fn lost(&self, why: Loss) -> u64 {
        match &self.room.options {
            Some(options) => options.losses.get(&why).copied().unwrap_or(0),
            None if why == Loss::Full => self.room.dropped,
            None => 0,
        }
    }

    fn receive(&mut self, cx: &mut Context<Self>, input: &QueueInput<J>) {
        self.owed = input.request.iter().copied().fold(self.owed, usize::saturating_add);
        let turn = self.room.line.turn;
        for job in &input.job {
            let admitted = self.admit(cx, job, self.owed);
            let Some(()) = or_fail(cx, admitted) else { return };
        }
        self.owed -= self.room.serve(cx.now(), self.owed);
        // As in `receive_quickly`, jobs that pass straight through take no turn. Which of the two
        // runs depends on the line's spare memory, and that must not show in the state.
        if self.room.options.is_none() && self.room.len() == 0 {
            self.room.line.turn = turn;
        }
        self.schedule(cx);
    }

    /// One job or one request, in a plain FIFO queue that has nothing to send. If it returns
    /// `None`, it has changed nothing.
    #[inline(always)]
    fn receive_quickly(&mut self, cx: &mut Context<Self>, input: &QueueInput<J>) -> Option<()> {
        let (now, room) = (cx.now(), &mut self.room);
        if room.options.is_some()
            || room.line.order != Order::Fifo
            || cx.phase_is(QueuePhase::Sending)
        {
            return None;
        }
        let line = room.line.jobs.ring()?;
        let Waiting { job, since } = match (&input.job[..], &input.request[..], self.owed) {
            ([job], [], 0) if room.capacity.is_none_or(|capacity| line.len() < capacity) => {
                room.line.turn += 1;
                let place = Place { rank: 0.0, turn: room.line.turn };
                line.push_back((place, Waiting { job: job.clone(), since: now }));
                room.length.set(now, float(line.len()));
                cx.passivate_in(QueuePhase::Waiting);
                return Some(());
            }
            ([job], [], 1..) => {
                self.owed -= 1;
                Waiting { job: job.clone(), since: now }
            }
            ([], [1], 0) => {
                let Some((_, waiting)) = line.pop_front() else {
                    self.owed = 1;
                    room.length.set(now, 0.0);
                    return Some(());
                };
                waiting
            }
            _ => return None,
        };
        room.length.set(now, float(line.len()));
        room.sending.push(job);
        if room.measures(now) {
            room.waits.record(now - since);
        }
        cx.hold_in(QueuePhase::Sending, 0.0);
        Some(())
    }

    fn schedule(&mut self, cx: &mut Context<Self>) {
        let gives_up = self.room.settle(cx.now());
        if self.room.has_output() {
            cx.hold_in(QueuePhase::Sending, 0.0);
        } else if gives_up < f64::INFINITY {
            cx.hold_until(QueuePhase::Waiting, gives_up);
        } else if self.room.len() > 0 {
            cx.passivate_in(QueuePhase::Waiting);
        } else {
            cx.passivate();
        }
    }
}

impl<J: Clone> Atomic for Queue<J> {
    fn init(&mut self, cx: &mut Context<Self>) {
        self.restart(cx);
        self.owed = 0;
    }

    #[inline(always)]
    fn __send_as_usual(&self, _: &Context<Self>, output: &mut Self::Output) -> bool {
        match self.room.sending.lone() {
            Some(job) if self.room.dropping.is_empty() => output.next.send_aside(job.clone()),
            _ => return false,
        }
        true
    }

    #[inline(always)]
    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        if !self.__send_as_usual(cx, output) {
            out_of_line(move || {
                output.next.extend(self.room.sending.iter().cloned());
                output.dropped.extend(self.room.dropping.iter().cloned());
            });
        }
    }

    #[inline(always)]
    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.room.clear_output();
        if self.room.options.is_some() {
            apart(cx, |cx| self.schedule(cx));
        } else {
            cx.passivate_in(if self.room.len() > 0 {
                QueuePhase::Waiting
            } else {
                QueuePhase::Empty
            });
        }
    }

    #[inline(always)]
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        if self.receive_quickly(cx, input).is_none() {
            apart(cx, |cx| self.receive(cx, input));
        }
    }

    #[inline(always)]
    fn delta_con(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.room.clear_output();
        apart(cx, |cx| self.receive(cx, input));
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        show.value("length", self.length().level());
        show.value("dropped", self.dropped());
    }
}
