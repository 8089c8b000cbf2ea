use super::Timing;
use super::agenda::Agenda;
use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::{holds_closures, or_fail, time_after};
use crate::prelude::*;

/// Holds each `job` for a while and then sends it on `done`. Any number can be under way, and one
/// may overtake another: it is a pool of infinitely many servers.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::queueing::Delay;
///
/// let mut sim = Simulation::new(Delay::new(5.0))?;
/// sim.inject(1.0, |input| input.job.extend(["first", "second"]))?;
/// sim.run()?;
/// assert_eq!(sim.now(), 6.0);
/// assert_eq!(sim.output().done, ["first", "second"]);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(inputs(job: J), outputs(done: J), phases(Empty, Holding))]
#[derive(Clone)]
#[must_use]
pub struct Delay<J: Clone> {
    duration: Timing<J>,
    jobs: Agenda<J>,
}

holds_closures!(Delay<J> where J { stream = duration.stream, jobs });

impl<J: Clone> Delay<J> {
    /// A delay of this `duration`.
    pub fn new(duration: impl Into<Timing<J>>) -> Self {
        Self { duration: duration.into(), jobs: Agenda::new() }
    }

    /// How many jobs are under way.
    #[must_use]
    pub fn held(&self) -> usize {
        self.jobs.len()
    }

    fn schedule(&self, cx: &mut Context<Self>) {
        match self.jobs.first_time() {
            Some(due) => cx.hold_until(DelayPhase::Holding, due),
            None => cx.passivate(),
        }
    }
}

impl<J: Clone> Atomic for Delay<J> {
    fn init(&mut self, cx: &mut Context<Self>) {
        or_fail(cx, self.duration.check("duration"));
        self.jobs.clear();
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        output.done.extend(self.jobs.due(cx.now()).cloned());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.jobs.remove_due(cx.now());
        self.schedule(cx);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        for job in &input.job {
            let duration = self.duration.draw("duration", job, cx.now());
            let Some(duration) = or_fail(cx, duration) else { return };
            self.jobs.add(time_after(cx, duration), job.clone());
        }
        self.schedule(cx);
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        show.value("held", self.held());
    }
}
