use super::brief::Brief;
use super::checks::up_to_a_million;
use super::timing::{Rule, unused_stream};
use super::{Stream, Timers, Timing};
use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::{holds_closures, or_fail};
use crate::library::parameter::{Checked, require};
use crate::prelude::*;

/// Makes numbered servers `fail`, each on its own, whether it is busy or not.
///
/// With a [`repair_time`](Self::repair_time), it also sends each `repair`: couple both ports to those
/// of a [`Facility`](super::Facility). Without one, a server stays down until its number comes back
/// on `repaired`, so that repairs can queue for a mechanic. Its next time to failure starts then.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::queueing::Breakdowns;
///
/// let mut sim = Simulation::new(Breakdowns::new(2, 100.0).repair_time(5.0))?;
/// sim.run_until(205.0)?;
/// assert_eq!((&sim.output().fail[..], sim.model().failures()), (&[0, 1][..], 4));
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(
    inputs(#[optional] repaired: usize),
    outputs(fail: usize, #[optional] repair: usize),
    phases(Running)
)]
#[derive(Clone)]
#[must_use]
pub struct Breakdowns {
    servers: usize,
    time_to_failure: Timing<usize>,
    repair_time: Option<Rule<usize>>,
    repair_stream: Stream,
    timers: Timers<Change>,
    /// For each server, whether it waits for `repaired`.
    waiting: Brief<bool>,
    failures: u64,
}

holds_closures!(Breakdowns<> {
    servers, failure_stream = time_to_failure.stream, repair_stream, timers, waiting, failures
});

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
enum Change {
    Fail(usize),
    Repair(usize),
}

impl Breakdowns {
    /// For this many `servers`, at most a million. A [per-job](Timing::per_job) timing is given the
    /// server's number.
    pub fn new(servers: usize, time_to_failure: impl Into<Timing<usize>>) -> Self {
        Self {
            servers,
            time_to_failure: time_to_failure.into(),
            repair_time: None,
            repair_stream: unused_stream(),
            timers: Timers::new(),
            waiting: Brief::default(),
            failures: 0,
        }
    }

    /// Repairs each server this long after it has failed. Infinity means never.
    pub fn repair_time(self, duration: impl Into<Timing<usize>>) -> Self {
        let Timing { rule, stream } = duration.into();
        Self { repair_time: Some(rule), repair_stream: stream, ..self }
    }

    /// How many failures it has sent.
    #[must_use]
    pub fn failures(&self) -> u64 {
        self.failures
    }

    fn check(&self) -> Checked {
        up_to_a_million("servers", self.servers)?;
        self.time_to_failure.rule.check_endless("time_to_failure")?;
        require(!self.time_to_failure.is_always_zero(), "time_to_failure", "positive", 0.0)?;
        self.repair_time.as_ref().map_or(Ok(()), |rule| rule.check_endless("repair_time"))
    }

    fn run(&mut self, cx: &mut Context<Self>, server: usize) {
        let drawn = self.time_to_failure.draw_endless("time_to_failure", &server, cx.now());
        if let Some(duration) = or_fail(cx, drawn) {
            self.timers.add(cx, duration, Change::Fail(server));
        }
    }

    fn fail(&mut self, cx: &mut Context<Self>, server: usize) {
        self.failures += 1;
        let Some(rule) = &self.repair_time else {
            self.waiting[server] = true;
            return;
        };
        let drawn = rule.draw_endless("repair_time", &server, cx.now(), &mut self.repair_stream);
        if let Some(duration) = or_fail(cx, drawn) {
            self.timers.add(cx, duration, Change::Repair(server));
        }
    }
}

impl Atomic for Breakdowns {
    fn init(&mut self, cx: &mut Context<Self>) {
        let Some(()) = or_fail(cx, self.check()) else { return };
        (self.timers, self.failures) = (Timers::new(), 0);
        self.waiting = Brief(vec![false; self.servers]);
        (0..self.servers).for_each(|server| self.run(cx, server));
        cx.hold_until(BreakdownsPhase::Running, self.timers.next_time());
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        for change in self.timers.due(cx.now()) {
            match *change {
                Change::Fail(server) => output.fail.send(server),
                Change::Repair(server) => output.repair.send(server),
            }
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        // Only those that were sent: a timer that is added here with no delay needs its own step.
        for _ in 0..self.timers.due(cx.now()).count() {
            match self.timers.take_due(cx.now()) {
                Some(Change::Fail(server)) => self.fail(cx, server),
                Some(Change::Repair(server)) => self.run(cx, server),
                None => {}
            }
        }
        cx.hold_until(BreakdownsPhase::Running, self.timers.next_time());
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        for &server in &input.repaired {
            if !self.waiting.get_mut(server).is_some_and(std::mem::take) {
                return cx.fail(format!("server {server} was repaired, but it awaits no repair"));
            }
            self.run(cx, server);
        }
        cx.hold_until(BreakdownsPhase::Running, self.timers.next_time());
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        show.value("failures", self.failures());
    }
}
