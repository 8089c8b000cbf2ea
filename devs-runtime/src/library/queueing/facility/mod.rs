mod behaviour;
mod crew;

use self::crew::Crew;
use super::agenda::Place;
use super::brief::Brief;
use super::sorted::Sorted;
use super::usage::Usage;
use super::{Lost, Queue, TimeWeighted, Timing};
use crate::library::blocks::holds_closures;
use crate::prelude::*;

/// What becomes of a job when its server is wanted for a more urgent one, fails or goes off duty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Interruption {
    /// The server finishes the job first.
    Finish,
    /// The job returns to its place in the queue, and later needs the rest of its service time.
    Resume,
    /// The job returns to its place in the queue, and later needs the same service time again.
    Restart,
    /// The job leaves on `dropped`.
    Drop,
}

/// A [`Station`](super::Station) whose service can be interrupted: by a more urgent job, by a
/// breakdown, or by the end of a shift.
///
/// | Port | Meaning |
/// |---|---|
/// | `job`, `done` | A job comes, and leaves served. |
/// | `on_duty` | From now on, the servers numbered below this work. At first, all do. |
/// | `fail`, `repair` | The server with this number is down until each failure has had its repair. |
/// | `started`, `interrupted` | A job's service begins or goes on again, and is cut short. |
/// | `dropped`, `lost` | A job leaves unserved. Both tell of it, and `lost` gives the reason. |
///
/// A job takes the idle server with the lowest number. One that is interrupted returns to the queue
/// even if that is full, and no longer gives up. In one step, services end first; then come
/// `on_duty`, `fail`, `repair` and `job`; then services start; and last, waiting jobs give up.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::queueing::{Facility, Interruption, Queue};
///
/// let by_urgency = Queue::priority(|&urgency: &u8| f64::from(urgency));
/// let doctor = Facility::new(by_urgency, 1, 10.0).preemptive(Interruption::Resume);
/// let mut sim = Simulation::new(doctor)?;
/// sim.inject(0.0, |input| input.job.send(2))?;
/// sim.inject(4.0, |input| input.job.send(1))?;
/// sim.run_until(14.0)?;
/// assert_eq!(sim.model().completed(), 1);
/// sim.run()?;
/// assert_eq!((sim.now(), sim.output().done[0]), (20.0, 2));
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(
    inputs(job: J, #[optional] on_duty: usize, #[optional] fail: usize, #[optional] repair: usize),
    outputs(
        #[optional] done: J,
        #[optional] started: J,
        #[optional] interrupted: J,
        #[optional] dropped: J,
        #[optional] lost: Lost<J>,
    ),
    phases(Idle, Busy, Blocked, Sending)
)]
#[derive(Clone)]
#[must_use]
pub struct Facility<J: Clone> {
    queue: Queue<J>,
    servers: usize,
    service_time: Timing<J>,
    on_urgent_job: Interruption,
    on_failure: Interruption,
    on_shift_end: Interruption,
    crew: Crew<J>,
    /// For each interrupted job, by its place in the queue.
    unfinished: Sorted<Place, Work>,
    interrupting: Brief<J>,
    /// Under a `select`, input can come before the jobs that are due have been sent.
    finishing: Brief<J>,
    usage: Usage,
    completed: u64,
    interruptions: u64,
}

holds_closures!(Facility<J> where J {
    queue = queue.room, servers, stream = service_time.stream, on_urgent_job, on_failure,
    on_shift_end, crew, unfinished, interrupting, finishing, usage, completed, interruptions
} keeping "order of service, or other options" = |facility| facility.queue.room.shape());

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Work {
    service_time: f64,
    left: f64,
}

impl<J: Clone> Facility<J> {
    /// This many `servers`, at most a million, behind a `queue`. The queue's warm-up is theirs too.
    pub fn new(queue: Queue<J>, servers: usize, service_time: impl Into<Timing<J>>) -> Self {
        Self {
            queue: queue.with_reasons(),
            servers,
            service_time: service_time.into(),
            on_urgent_job: Interruption::Finish,
            on_failure: Interruption::Resume,
            on_shift_end: Interruption::Finish,
            crew: Crew::new(0),
            unfinished: Sorted::default(),
            interrupting: Brief::default(),
            finishing: Brief::default(),
            usage: Usage::default(),
            completed: 0,
            interruptions: 0,
        }
    }

    /// A job that finds no idle server takes that of the least urgent job in service, if it is more
    /// urgent itself. Among equals, the latest to arrive yields.
    ///
    /// The queue must be by priority, or LIFO, where the later job is the more urgent.
    #[doc(alias = "preempt")]
    pub fn preemptive(self, interruption: Interruption) -> Self {
        Self { on_urgent_job: interruption, ..self }
    }

    /// What becomes of the job of a server that fails. By default it resumes.
    pub fn on_failure(self, interruption: Interruption) -> Self {
        Self { on_failure: interruption, ..self }
    }

    /// What becomes of the job of a server that goes off duty. By default the server finishes it.
    pub fn on_shift_end(self, interruption: Interruption) -> Self {
        Self { on_shift_end: interruption, ..self }
    }

    /// The queue, for its statistics. Its waits are those until each job's first start, and its
    /// length includes interrupted jobs.
    pub fn queue(&self) -> &Queue<J> {
        &self.queue
    }

    /// The number of busy servers over time.
    #[must_use]
    pub fn busy(&self) -> &TimeWeighted {
        &self.usage.busy
    }

    /// The number of servers over time that are busy, or on duty and not down.
    #[must_use]
    pub fn available(&self) -> &TimeWeighted {
        &self.usage.available
    }

    /// The share of the [available](Self::available) time in which servers were busy, up to `now`.
    #[doc(alias = "utilization")]
    #[must_use]
    pub fn utilisation(&self, now: f64) -> f64 {
        self.usage.utilisation(now)
    }

    /// How many jobs it has finished.
    #[must_use]
    pub fn completed(&self) -> u64 {
        self.completed
    }

    /// How often a service was cut short.
    #[must_use]
    pub fn interruptions(&self) -> u64 {
        self.interruptions
    }
}
