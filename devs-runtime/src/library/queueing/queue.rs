use std::collections::VecDeque;
use std::sync::Arc;

use super::agenda::Agenda;
use super::{Tally, TimeWeighted};
use crate::library::blocks::{holds_closures, or_fail, time_after};
use crate::library::parameter::{finite, non_negative};
use crate::prelude::*;

/// Keeps each `job` until it is asked for, and then sends it on `next`.
///
/// A message on `request` asks for that many jobs; what the queue cannot send at once, it owes. A
/// job that finds the queue full leaves on `dropped`. Requests count before jobs that come with them.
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
    outputs(next: J, dropped: J),
    phases(Empty, Waiting, Sending)
)]
#[derive(Clone)]
#[must_use]
pub struct Queue<J: Clone> {
    priority: Option<Arc<Priority<J>>>,
    capacity: Option<usize>,
    warm_up: f64,
    line: Line<J>,
    owed: usize,
    sending: Vec<J>,
    dropping: Vec<J>,
    length: TimeWeighted,
    waits: Tally,
    dropped: u64,
}

holds_closures!(Queue<J> where J {
    capacity, warm_up, line, owed, sending, dropping, length, waits, dropped
} keeping "order of service" = |queue| std::mem::discriminant(&queue.line));

type Priority<J> = dyn Fn(&J) -> f64 + Send + Sync;

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
enum Line<J> {
    Fifo(VecDeque<Waiting<J>>),
    Lifo(Vec<Waiting<J>>),
    Priority(Agenda<Waiting<J>>),
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Waiting<J> {
    job: J,
    since: f64,
}

impl<J> Line<J> {
    fn len(&self) -> usize {
        match self {
            Self::Fifo(jobs) => jobs.len(),
            Self::Lifo(jobs) => jobs.len(),
            Self::Priority(jobs) => jobs.len(),
        }
    }

    fn add(&mut self, priority: f64, job: Waiting<J>) {
        match self {
            Self::Fifo(jobs) => jobs.push_back(job),
            Self::Lifo(jobs) => jobs.push(job),
            Self::Priority(jobs) => jobs.add(priority, job),
        }
    }

    fn take(&mut self) -> Option<Waiting<J>> {
        match self {
            Self::Fifo(jobs) => jobs.pop_front(),
            Self::Lifo(jobs) => jobs.pop(),
            Self::Priority(jobs) => jobs.take_first(),
        }
    }
}

impl<J: Clone> Queue<J> {
    /// First in, first out.
    pub fn fifo() -> Self {
        Self::of(Line::Fifo(VecDeque::new()))
    }

    /// Last in, first out.
    pub fn lifo() -> Self {
        Self::of(Line::Lifo(Vec::new()))
    }

    /// The job with the lowest `priority` goes first, and equals go in their order of arrival. A
    /// job's priority is computed as it arrives, and must be finite.
    pub fn priority(priority: impl Fn(&J) -> f64 + Send + Sync + 'static) -> Self {
        Self { priority: Some(Arc::new(priority)), ..Self::of(Line::Priority(Agenda::new())) }
    }

    fn of(line: Line<J>) -> Self {
        Self {
            priority: None,
            capacity: None,
            warm_up: 0.0,
            line,
            owed: 0,
            sending: Vec::new(),
            dropping: Vec::new(),
            length: TimeWeighted::default(),
            waits: Tally::new(),
            dropped: 0,
        }
    }

    /// Lets at most this many `jobs` wait. Those in service do not count, so zero is allowed.
    pub fn capacity(self, jobs: usize) -> Self {
        Self { capacity: Some(jobs), ..self }
    }

    /// Leaves the first `duration` of the run out of the statistics.
    pub fn warm_up(self, duration: f64) -> Self {
        Self { warm_up: duration, ..self }
    }

    /// The number of waiting jobs over time.
    #[must_use]
    pub fn length(&self) -> &TimeWeighted {
        &self.length
    }

    /// How long each job waited before it was sent on, be it no time at all.
    #[must_use]
    pub fn waits(&self) -> &Tally {
        &self.waits
    }

    /// How many jobs found the queue full.
    #[must_use]
    pub fn dropped(&self) -> u64 {
        self.dropped
    }

    fn is_full(&self) -> bool {
        self.capacity.is_some_and(|capacity| self.line.len() >= capacity.saturating_add(self.owed))
    }

    fn schedule(&self, cx: &mut Context<Self>) {
        if !(self.sending.is_empty() && self.dropping.is_empty()) {
            cx.hold_in(QueuePhase::Sending, 0.0);
        } else if self.line.len() > 0 {
            cx.passivate_in(QueuePhase::Waiting);
        } else {
            cx.passivate();
        }
    }
}

impl<J: Clone> Atomic for Queue<J> {
    fn init(&mut self, cx: &mut Context<Self>) {
        or_fail(cx, non_negative("warm_up", self.warm_up));
        self.length = TimeWeighted::starting_at(time_after(cx, self.warm_up));
        while self.line.take().is_some() {}
        self.sending.clear();
        self.dropping.clear();
        (self.owed, self.waits, self.dropped) = (0, Tally::new(), 0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.next.extend(self.sending.iter().cloned());
        output.dropped.extend(self.dropping.iter().cloned());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.sending.clear();
        self.dropping.clear();
        self.schedule(cx);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let now = cx.now();
        let measuring = now >= self.length.start();
        self.owed = input.request.iter().copied().fold(self.owed, usize::saturating_add);
        for job in &input.job {
            if self.is_full() {
                self.dropping.push(job.clone());
                self.dropped += u64::from(measuring);
                continue;
            }
            let priority = self.priority.as_ref().map_or(0.0, |priority| priority(job));
            let Some(()) = or_fail(cx, finite("priority", priority)) else { return };
            self.line.add(priority, Waiting { job: job.clone(), since: now });
        }
        while self.owed > 0
            && let Some(Waiting { job, since }) = self.line.take()
        {
            self.owed -= 1;
            self.sending.push(job);
            self.waits.extend(measuring.then_some(now - since));
        }
        self.length.set(now, self.line.len() as f64);
        self.schedule(cx);
    }
}
