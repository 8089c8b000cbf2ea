use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Job, Tally, TimeWeighted};
use crate::Cause;
use crate::library::blocks::{holds_closures, or_fail, time_after};
use crate::library::parameter::{Checked, non_negative, positive};
use crate::prelude::*;

/// What a [`Transducer`] has measured since its warm-up.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Summary {
    /// For how long it measured.
    pub duration: f64,
    /// How many jobs entered the system.
    pub arrived: u64,
    /// How many left it unfinished.
    pub dropped: u64,
    /// The time from arrival to completion, of each job that was completed.
    pub turnaround: Tally,
    /// The time-weighted mean number of jobs in the system. It is NaN while `duration` is zero.
    pub mean_population: f64,
}

impl Summary {
    /// How many jobs were completed.
    #[must_use]
    pub fn completed(&self) -> u64 {
        self.turnaround.count()
    }

    /// Completed jobs per unit of time.
    #[must_use]
    pub fn throughput(&self) -> f64 {
        self.completed() as f64 / self.duration
    }
}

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
    inputs(arrived: J, done: J, dropped: J),
    outputs(stop: (), summary: Summary),
    phases(Observing, Finished)
)]
#[derive(Clone)]
#[must_use]
pub struct Transducer<J: Clone> {
    id: Arc<Identify<J>>,
    warm_up: f64,
    observe_for: Option<f64>,
    end: Option<f64>,
    arrival_times: BTreeMap<u64, f64>,
    population: TimeWeighted,
    turnaround: Tally,
    arrived: u64,
    dropped: u64,
}

holds_closures!(Transducer<J> {
    warm_up, observe_for, end, arrival_times, population, turnaround, arrived, dropped
});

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
            arrival_times: BTreeMap::new(),
            population: TimeWeighted::default(),
            turnaround: Tally::new(),
            arrived: 0,
            dropped: 0,
        }
    }

    /// Leaves the first `duration` of the run out of the statistics.
    pub fn warm_up(self, duration: f64) -> Self {
        Self { warm_up: duration, ..self }
    }

    /// Measures for `duration` after the warm-up, and then sends `stop` and the `summary`. What
    /// happens from that instant on is ignored.
    pub fn observe_for(self, duration: f64) -> Self {
        Self { observe_for: Some(duration), ..self }
    }

    /// The statistics up to `now`, or to the end of the observation if that is earlier.
    #[must_use]
    pub fn summary(&self, now: f64) -> Summary {
        let end = self.end.map_or(now, |end| end.min(now));
        Summary {
            duration: (end - self.population.start()).max(0.0),
            arrived: self.arrived,
            dropped: self.dropped,
            turnaround: self.turnaround,
            mean_population: self.population.mean(end),
        }
    }

    fn check(&self) -> Checked {
        non_negative("warm_up", self.warm_up)?;
        self.observe_for.map_or(Ok(()), |duration| positive("observe_for", duration))
    }

    /// Whether the job was in the system.
    fn leave(&mut self, now: f64, id: u64, outcome: Outcome) -> bool {
        let Some(arrival) = self.arrival_times.remove(&id) else { return false };
        if now >= self.population.start() {
            match outcome {
                Outcome::Done => self.turnaround.record(now - arrival),
                Outcome::Dropped => self.dropped += 1,
            }
        }
        true
    }

    fn observe(&mut self, now: f64, input: &TransducerInput<J>) -> Result<(), Cause> {
        // Within one bag a job may leave and come again, or come and leave.
        let mut not_yet_in = Vec::new();
        for (jobs, outcome) in [(&input.done, Outcome::Done), (&input.dropped, Outcome::Dropped)] {
            for job in jobs {
                let id = (self.id)(job);
                if !self.leave(now, id, outcome) {
                    not_yet_in.push((id, outcome));
                }
            }
        }
        for job in &input.arrived {
            let id = (self.id)(job);
            if self.arrival_times.insert(id, now).is_some() {
                return Err(format!("job {id} arrived, but one with that id has not left").into());
            }
            self.arrived += u64::from(now >= self.population.start());
        }
        for (id, outcome) in not_yet_in {
            if !self.leave(now, id, outcome) {
                return Err(format!("job {id} left, but it has not been seen on `arrived`").into());
            }
        }
        self.population.set(now, self.arrival_times.len() as f64);
        Ok(())
    }
}

impl<J: Clone> Atomic for Transducer<J> {
    fn init(&mut self, cx: &mut Context<Self>) {
        or_fail(cx, self.check());
        self.population = TimeWeighted::starting_at(time_after(cx, self.warm_up));
        self.arrival_times.clear();
        (self.turnaround, self.arrived, self.dropped) = (Tally::new(), 0, 0);
        if let Some(duration) = self.observe_for {
            cx.hold_in(TransducerPhase::Observing, self.warm_up + duration);
            self.end = Some(cx.deadline());
        }
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        output.stop.send(());
        output.summary.send(self.summary(cx.now()));
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        cx.passivate_in(TransducerPhase::Finished);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        if self.end.is_none_or(|end| cx.now() < end) {
            or_fail(cx, self.observe(cx.now(), input));
        }
    }
}
