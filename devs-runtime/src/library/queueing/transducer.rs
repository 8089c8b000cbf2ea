use std::sync::Arc;

use super::hot::{float, out_of_line};
use super::sorted::Sorted;
use super::statistics::is_measured;
use super::summary::{Counts, Early};
use super::{Histogram, Job, Summary, TimeWeighted};
use crate::Cause;
use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::{holds_closures, or_fail, time_after};
use crate::library::parameter::{Checked, non_negative, positive};
use crate::prelude::*;

/// Measures a system from outside, by the jobs that have `arrived`, are `done` or were `dropped`.
///
/// It remembers only the jobs in the system. Two there with one id, or one that leaves without
/// having arrived, end the run with an error.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::queueing::Transducer;
///
/// let mut sim = Simulation::new(Transducer::new(|id: &u64| *id).observe_for(10.0))?;
/// sim.inject(1.0, |input| input.arrived.send(7))?;
/// sim.inject(5.0, |input| input.done.send(7))?;
/// sim.run()?;
/// let summary = sim.output().summary[0];
/// assert_eq!((summary.turnaround.mean(), summary.throughput()), (4.0, 0.1));
/// assert_eq!(summary.mean_population, 0.4);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(
    inputs(arrived: J, done: J, #[optional] dropped: J),
    outputs(#[optional] stop: (), #[optional] summary: Summary),
    phases(Observing, Finished)
)]
#[derive(Clone)]
#[must_use]
pub struct Transducer<J: Clone> {
    id: Arc<Identify<J>>,
    warm_up: f64,
    observe_for: Option<f64>,
    end: Option<f64>,
    arrival_times: Sorted<u64, f64>,
    population: TimeWeighted,
    counts: Counts,
    /// A window of fixed length counts its first instant in place of its last. If anything happened
    /// in that one, these counts leave it out, for a summary that is read before the end.
    early: Early,
    histogram: Option<Histogram>,
    /// Within one bag a job may leave and come again, or come and leave.
    not_yet_in: Vec<(u64, Outcome)>,
}

holds_closures!(Transducer<J> {
    warm_up, observe_for, end, arrival_times, population, turnaround = counts.turnaround,
    arrived = counts.arrived, dropped = counts.dropped, early, histogram
} keeping "choice of histogram" = |meter| meter.histogram.is_some());

type Identify<J> = dyn Fn(&J) -> u64 + Send + Sync;

#[derive(Clone, Copy)]
enum Outcome {
    Done,
    Dropped,
}

impl Transducer<Job> {
    /// A transducer of plain [`Job`]s.
    pub fn jobs() -> Self {
        Self::new(|job| job.id)
    }
}

impl<J: Clone> Transducer<J> {
    /// A transducer that tells jobs apart by their `id`.
    pub fn new(id: impl Fn(&J) -> u64 + Send + Sync + 'static) -> Self {
        Self {
            id: Arc::new(id),
            warm_up: 0.0,
            observe_for: None,
            end: None,
            arrival_times: Sorted::default(),
            population: TimeWeighted::default(),
            counts: Counts::default(),
            early: Early::default(),
            histogram: None,
            not_yet_in: Vec::new(),
        }
    }

    /// Leaves the first `duration` of the run out of the statistics, its last instant included.
    pub fn warm_up(self, duration: f64) -> Self {
        Self { warm_up: duration, ..self }
    }

    /// Measures for `duration` after the warm-up, and then sends `stop` and the `summary`. What
    /// happens from that instant on is ignored. So that the window has one of its ends, the final
    /// summary counts the instant at which the warm-up ended.
    pub fn observe_for(self, duration: f64) -> Self {
        Self { observe_for: Some(duration), ..self }
    }

    /// Keeps a [`histogram`](Self::histogram) of the turnaround times.
    pub fn keep_histogram(self) -> Self {
        Self { histogram: Some(Histogram::new()), ..self }
    }

    /// The statistics up to `now`, or to the end of the observation if that is earlier.
    #[must_use]
    pub fn summary(&self, now: f64) -> Summary {
        let end = self.end.map_or(now, |end| end.min(now));
        let Counts { arrived, dropped, turnaround } =
            self.early.0.filter(|_| Some(end) != self.end).unwrap_or(self.counts);
        let duration = (end - self.population.start()).max(0.0);
        Summary {
            duration,
            arrived,
            dropped,
            turnaround,
            mean_population: self.population.mean(end),
        }
    }

    /// The distribution of the turnaround times, if it was asked to [keep one](Self::keep_histogram).
    #[must_use]
    pub fn histogram(&self) -> Option<&Histogram> {
        self.histogram.as_ref()
    }

    fn check(&self) -> Checked {
        non_negative("warm_up", self.warm_up)?;
        self.observe_for.map_or(Ok(()), |duration| positive("observe_for", duration))
    }

    /// Applies `change` to the counts that cover `now`, and tells whether any do.
    fn count(&mut self, now: f64, change: impl Fn(&mut Counts)) -> bool {
        let start = self.population.start();
        if is_measured(now, start, self.warm_up) {
            if let Some(early) = &mut self.early.0 {
                change(early);
            }
        } else if now == start && self.end.is_some() {
            self.early.0.get_or_insert_default();
        } else {
            return false;
        }
        change(&mut self.counts);
        true
    }

    /// Whether the job was in the system.
    fn leave(&mut self, now: f64, id: u64, outcome: Outcome) -> bool {
        let Some(arrival) = self.arrival_times.remove(id) else { return false };
        if let Outcome::Dropped = outcome {
            self.count(now, |counts| counts.dropped += 1);
        } else if self.count(now, |counts| counts.turnaround.record(now - arrival))
            && let Some(histogram) = &mut self.histogram
        {
            histogram.record(now - arrival);
        }
        true
    }

    fn observe(&mut self, now: f64, input: &TransducerInput<J>) -> Result<(), Cause> {
        self.not_yet_in.clear();
        for (jobs, outcome) in [(&input.done, Outcome::Done), (&input.dropped, Outcome::Dropped)] {
            for job in jobs {
                let id = (self.id)(job);
                if !self.leave(now, id, outcome) {
                    self.not_yet_in.push((id, outcome));
                }
            }
        }
        for job in &input.arrived {
            let id = (self.id)(job);
            if !self.arrival_times.insert(id, now) {
                return Err(format!("job {id} arrived, but one with that id has not left").into());
            }
            self.count(now, |counts| counts.arrived += 1);
        }
        for index in 0..self.not_yet_in.len() {
            let (id, outcome) = self.not_yet_in[index];
            if !self.leave(now, id, outcome) {
                return Err(format!("job {id} left, but it has not been seen on `arrived`").into());
            }
        }
        self.population.set(now, float(self.arrival_times.len()));
        Ok(())
    }

    /// One job, after the warm-up, that comes with the highest id or is done with the lowest. If it
    /// returns `None`, it has changed nothing.
    #[inline(always)]
    fn observe_quickly(&mut self, now: f64, input: &TransducerInput<J>) -> Option<()> {
        if now <= self.population.start() || self.early.0.is_some() {
            return None;
        }
        let population = match (&input.arrived[..], &input.done[..], &input.dropped[..]) {
            ([job], [], []) => {
                let id = (self.id)(job);
                let present = self.arrival_times.ring()?;
                present.back().is_none_or(|&(last, _)| last < id).then_some(())?;
                present.push_back((id, now));
                self.counts.arrived += 1;
                present.len()
            }
            ([], [job], []) => {
                let id = (self.id)(job);
                let present = self.arrival_times.ring()?;
                let &(_, arrival) = present.front().filter(|&&(first, _)| first == id)?;
                present.pop_front();
                let population = present.len();
                self.counts.turnaround.record(now - arrival);
                if let Some(histogram) = &mut self.histogram {
                    out_of_line(move || histogram.record(now - arrival));
                }
                population
            }
            _ => return None,
        };
        self.population.set(now, float(population));
        Some(())
    }
}

impl<J: Clone> Atomic for Transducer<J> {
    fn init(&mut self, cx: &mut Context<Self>) {
        or_fail(cx, self.check());
        self.population = TimeWeighted::starting_at(time_after(cx, self.warm_up));
        self.arrival_times.clear();
        (self.counts, self.early, self.end) = Default::default();
        self.histogram = self.histogram.as_ref().map(|_| Histogram::new());
        if let Some(duration) = self.observe_for {
            cx.hold_in(TransducerPhase::Observing, self.warm_up + duration);
            self.end = Some(cx.deadline());
        }
    }

    #[inline(always)]
    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        let now = cx.now();
        output.stop.send(());
        out_of_line(move || output.summary.send(self.summary(now)));
    }

    #[inline(always)]
    fn delta_int(&mut self, cx: &mut Context<Self>) {
        cx.passivate_in(TransducerPhase::Finished);
    }

    #[inline(always)]
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let now = cx.now();
        if self.end.is_none_or(|end| now < end)
            && self.observe_quickly(now, input).is_none()
            && let Err(cause) = out_of_line(move || self.observe(now, input))
        {
            cx.fail(cause);
        }
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        show.value("population", self.population.level());
        show.value("arrived", self.counts.arrived);
        show.value("dropped", self.counts.dropped);
        show.value("mean_turnaround", self.counts.turnaround.mean());
    }
}
