use std::sync::Arc;

use super::Timing;
use super::checks::may_be_infinite;
use super::hot::{LONG, apart};
use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::{holds_closures, or_fail};
use crate::library::parameter::{Checked, require};
use crate::prelude::*;

/// A job with nothing but an identity, for studies that need no type of their own.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Job {
    /// Its number. Each generator counts from zero.
    pub id: u64,
    /// The time at which it was made.
    pub created: f64,
}

impl Job {
    /// The job numbered `id`, made at the time `created`.
    #[must_use]
    pub fn new(id: u64, created: f64) -> Self {
        Self { id, created }
    }
}

/// Sends a `job` after each interval.
///
/// A message on `stop` halts it, and one on `start` sets it going again with a new interval. If
/// both come at once, it stops. An infinite interval halts it too.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::queueing::Generator;
///
/// let orders = Generator::new(2.0, |number, _time| format!("order {number}")).limit(3);
/// let mut sim = Simulation::new(orders)?;
/// sim.run()?;
/// assert_eq!((sim.now(), sim.output().job[0].as_str()), (6.0, "order 2"));
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(
    inputs(#[optional] start: (), #[optional] stop: ()),
    outputs(job: J),
    phases(Stopped, Running)
)]
#[derive(Clone)]
#[must_use]
pub struct Generator<J: Clone> {
    interval: Timing<u64>,
    make: Arc<dyn Fn(u64, f64) -> J + Send + Sync>,
    first_after: Option<f64>,
    limit: Option<u64>,
    sent: u64,
}

holds_closures!(Generator<J> { stream = interval.stream, first_after, limit, sent });

impl Generator<Job> {
    /// A generator of plain [`Job`]s.
    pub fn jobs(interval: impl Into<Timing<u64>>) -> Self {
        Self::new(interval, Job::new)
    }
}

impl<J: Clone> Generator<J> {
    /// `make` builds each job from its number, counted from zero, and the time. A
    /// [per-job](Timing::per_job) `interval` is given the number of the job that it precedes.
    pub fn new(
        interval: impl Into<Timing<u64>>,
        make: impl Fn(u64, f64) -> J + Send + Sync + 'static,
    ) -> Self {
        let (interval, make) = (interval.into(), Arc::new(make));
        Self { interval, make, first_after: None, limit: None, sent: 0 }
    }

    /// Sends the first job after `delay`, which may be zero, instead of after one interval.
    /// With an infinite one, it waits for `start`.
    pub fn first_after(self, delay: f64) -> Self {
        Self { first_after: Some(delay), ..self }
    }

    /// Stops for good after this many `jobs`.
    pub fn limit(self, jobs: u64) -> Self {
        Self { limit: Some(jobs), ..self }
    }

    /// How many jobs it has sent.
    #[must_use]
    pub fn sent(&self) -> u64 {
        self.sent
    }

    fn check(&self) -> Checked {
        self.interval.rule.check_endless("interval")?;
        let ends = self.limit.is_some() || !self.interval.is_always_zero();
        require(ends, "interval", "positive, unless there is a limit", 0.0)?;
        may_be_infinite("first_after", self.first_after.unwrap_or(0.0))
    }

    #[inline(always)]
    fn has_more(&self) -> bool {
        self.limit.is_none_or(|limit| self.sent < limit)
    }

    fn schedule(&mut self, cx: &mut Context<Self>, delay: Option<f64>) {
        if !self.has_more() {
            return cx.passivate();
        }
        let delay = match delay {
            Some(delay) => may_be_infinite("interval", delay).map(|()| delay),
            None => self.interval.draw_endless("interval", &self.sent, cx.now()),
        };
        match delay {
            Ok(f64::INFINITY) => cx.passivate(),
            Ok(delay) => cx.hold_in(GeneratorPhase::Running, delay),
            Err(error) => cx.fail(error),
        }
    }
}

impl<J: Clone> Atomic for Generator<J> {
    fn init(&mut self, cx: &mut Context<Self>) {
        self.sent = 0;
        if or_fail(cx, self.check()).is_some() {
            self.schedule(cx, self.first_after);
        }
    }

    #[inline(always)]
    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        output.job.send((self.make)(self.sent, cx.now()));
    }

    #[inline(always)]
    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.sent += 1;
        match if self.has_more() { self.interval.draw_quickly() } else { None } {
            Some(delay) if delay < LONG => cx.hold_in(GeneratorPhase::Running, delay),
            delay => apart(cx, |cx| self.schedule(cx, delay)),
        }
    }

    #[inline(always)]
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        if !input.stop.is_empty() {
            cx.passivate();
        } else if cx.phase_is(GeneratorPhase::Stopped) {
            apart(cx, |cx| self.schedule(cx, None));
        }
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        show.value("sent", self.sent());
    }
}
