use super::agenda::Agenda;
use super::brief::Brief;
use super::hot::{LONG, apart, float, out_of_line};
use super::statistics::is_measured;
use super::{TimeWeighted, Timing};
use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::{holds_closures, or_fail, time_after};
use crate::library::parameter::{Checked, at_least_one, non_negative};
use crate::prelude::*;

/// Identical servers, with no room to wait. Each works on one `job` and then sends it on `done`.
///
/// A job that finds them all busy leaves on `dropped`. On `ready` the pool says how many servers
/// have just become free, all of them at the start: couple that to a [`Queue`](super::Queue)'s
/// `request`, or use a [`Station`](super::Station). A server that finishes as a job arrives takes it.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::queueing::ServerPool;
///
/// let mut sim = Simulation::new(ServerPool::new(2, 3.0))?;
/// sim.inject(1.0, |input| input.job.extend(['a', 'b', 'c']))?;
/// sim.run_until(1.0)?;
/// assert_eq!(sim.output().dropped, ['c']);
/// sim.run_until(4.0)?;
/// assert_eq!(sim.output().done, ['a', 'b']);
/// assert_eq!(sim.model().utilisation(4.0), 0.75);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(
    inputs(job: J),
    outputs(#[optional] done: J, #[optional] dropped: J, #[optional] ready: usize),
    phases(Idle, Starting, Busy)
)]
#[derive(Clone)]
#[must_use]
pub struct ServerPool<J: Clone> {
    servers: usize,
    service_time: Timing<J>,
    warm_up: f64,
    serving: Agenda<J>,
    dropping: Brief<J>,
    busy: TimeWeighted,
    completed: u64,
    dropped: u64,
}

holds_closures!(ServerPool<J> where J {
    servers, stream = service_time.stream, warm_up, serving, dropping, busy, completed, dropped
});

impl<J: Clone> ServerPool<J> {
    /// A pool of this many `servers`.
    pub fn new(servers: usize, service_time: impl Into<Timing<J>>) -> Self {
        Self {
            servers,
            service_time: service_time.into(),
            warm_up: 0.0,
            serving: Agenda::new(),
            dropping: Brief::default(),
            busy: TimeWeighted::default(),
            completed: 0,
            dropped: 0,
        }
    }

    /// Leaves the first `duration` of the run out of the statistics, its last instant included.
    pub fn warm_up(self, duration: f64) -> Self {
        Self { warm_up: duration, ..self }
    }

    /// The number of busy servers over time.
    #[must_use]
    pub fn busy(&self) -> &TimeWeighted {
        &self.busy
    }

    /// The mean share of the servers that were busy, up to `now`.
    #[doc(alias = "utilization")]
    #[must_use]
    pub fn utilisation(&self, now: f64) -> f64 {
        self.busy.mean(now) / self.servers as f64
    }

    /// How many jobs it has finished.
    #[must_use]
    pub fn completed(&self) -> u64 {
        self.completed
    }

    /// How many jobs found every server busy.
    #[must_use]
    pub fn dropped(&self) -> u64 {
        self.dropped
    }

    fn check(&self) -> Checked {
        at_least_one("servers", self.servers)?;
        self.service_time.check("service_time")?;
        non_negative("warm_up", self.warm_up)
    }

    #[inline(always)]
    fn measures(&self, now: f64) -> bool {
        is_measured(now, self.busy.start(), self.warm_up)
    }

    fn send(&self, now: f64, starting: bool, output: &mut ServerPoolOutput<J>) {
        output.done.extend(self.serving.due(now).cloned());
        output.dropped.extend(self.dropping.iter().cloned());
        let announced = if starting { self.servers.saturating_sub(self.serving.len()) } else { 0 };
        let freed = announced + output.done.len();
        if freed > 0 {
            output.ready.send(freed);
        }
    }

    fn finish(&mut self, cx: &mut Context<Self>) {
        let finished = self.serving.remove_due(cx.now());
        if self.measures(cx.now()) {
            self.completed += finished;
        }
        self.dropping.clear();
        self.schedule(cx);
    }

    /// `drawn` is the first job's service time, if that has been drawn already.
    fn receive(&mut self, cx: &mut Context<Self>, jobs: &[J], mut drawn: Option<f64>) {
        // Under a `select`, a job can come before the pool has announced its servers.
        let starting = cx.phase_is(ServerPoolPhase::Starting);
        for job in jobs {
            if self.serving.len() >= self.servers {
                self.dropping.push(job.clone());
                self.dropped += u64::from(self.measures(cx.now()));
                continue;
            }
            let time = match drawn.take() {
                Some(time) => non_negative("service_time", time).map(|()| time),
                None => self.service_time.draw("service_time", job, cx.now()),
            };
            if let Some(time) = or_fail(cx, time) {
                self.serving.add(time_after(cx, time), job.clone());
            }
        }
        self.schedule(cx);
        if starting {
            cx.hold_in(ServerPoolPhase::Starting, 0.0);
        }
    }

    fn schedule(&mut self, cx: &mut Context<Self>) {
        self.busy.set(cx.now(), float(self.serving.len()));
        match self.serving.first_time() {
            _ if !self.dropping.is_empty() => cx.hold_in(ServerPoolPhase::Busy, 0.0),
            Some(due) => cx.hold_until(ServerPoolPhase::Busy, due),
            None => cx.passivate(),
        }
    }
}

impl<J: Clone> Atomic for ServerPool<J> {
    fn init(&mut self, cx: &mut Context<Self>) {
        or_fail(cx, self.check());
        self.busy = TimeWeighted::starting_at(time_after(cx, self.warm_up));
        self.serving.clear();
        self.dropping.clear();
        (self.completed, self.dropped) = (0, 0);
        cx.hold_in(ServerPoolPhase::Starting, 0.0);
    }

    #[inline(always)]
    fn __send_as_usual(&self, cx: &Context<Self>, output: &mut Self::Output) -> bool {
        match self.serving.sole_due(cx.now()) {
            Some(job) if !cx.phase_is(ServerPoolPhase::Starting) && self.dropping.is_empty() => {
                output.done.send_aside(job.clone());
                output.ready.send_aside(1);
                true
            }
            _ => false,
        }
    }

    #[inline(always)]
    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        if !self.__send_as_usual(cx, output) {
            let (now, starting) = (cx.now(), cx.phase_is(ServerPoolPhase::Starting));
            out_of_line(move || self.send(now, starting, output));
        }
    }

    #[inline(always)]
    fn delta_int(&mut self, cx: &mut Context<Self>) {
        if !self.serving.remove_only_due(cx.now()) {
            return apart(cx, |cx| self.finish(cx));
        }
        self.completed += u64::from(self.measures(cx.now()));
        self.dropping.clear();
        self.busy.set(cx.now(), 0.0);
        cx.passivate();
    }

    #[inline(always)]
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let ([job], ServerPoolPhase::Idle) = (&input.job[..], cx.phase()) else {
            return apart(cx, |cx| self.receive(cx, &input.job, None));
        };
        match self.service_time.draw_quickly() {
            Some(time) if time < LONG => {
                cx.hold_in(ServerPoolPhase::Busy, time);
                self.serving.add(cx.deadline(), job.clone());
                self.busy.set(cx.now(), 1.0);
            }
            drawn => apart(cx, |cx| self.receive(cx, &input.job, drawn)),
        }
    }

    #[inline(always)]
    fn delta_con(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        apart(cx, |cx| {
            self.finish(cx);
            self.receive(cx, &input.job, None);
        });
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        show.value("busy", self.busy().level());
        show.value("completed", self.completed());
        show.value("dropped", self.dropped());
    }
}
