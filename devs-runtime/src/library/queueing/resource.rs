use super::usage::Usage;
use super::{Lost, Queue, TimeWeighted};
use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::{holds_closures, or_fail};
use crate::prelude::*;

/// Units, such as beds or pumps, that a job holds for as long as it needs: across several stages.
///
/// A job on `seize` waits in the queue until a unit is free, and then goes on by `granted`. A job on
/// `release` gives one back; if none is held, that is an error. A job that the queue loses leaves
/// on `dropped`, and with the reason on `lost`. A number on `on_duty` changes how many units there
/// are, but takes none from a job. In one step, releases count before jobs that come with them.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::queueing::{Delay, Generator, Job, Queue, Resource};
///
/// coupled! {
///     struct Ward {
///         components {
///             door: Generator<Job> = Generator::jobs(1.0).limit(2),
///             beds: Resource<Job> = Resource::new(Queue::fifo(), 1),
///             surgery: Delay<Job> = Delay::new(2.0),
///             recovery: Delay<Job> = Delay::new(5.0),
///         }
///         couplings {
///             door.job -> beds.seize;
///             beds.granted -> surgery.job;
///             surgery.done -> recovery.job;
///             recovery.done -> beds.release;
///         }
///     }
/// }
///
/// let mut sim = Simulation::new(Ward::new())?;
/// sim.run()?;
/// assert_eq!((sim.now(), sim.model().beds.queue().waits().max()), (15.0, 6.0));
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(
    inputs(seize: J, release: J, #[optional] on_duty: usize),
    outputs(granted: J, #[optional] dropped: J, #[optional] lost: Lost<J>),
    phases(Free, Taken, Sending)
)]
#[derive(Clone)]
#[must_use]
pub struct Resource<J: Clone> {
    queue: Queue<J>,
    units: usize,
    on_duty: usize,
    held: usize,
    usage: Usage,
}

holds_closures!(Resource<J> where J {
    queue = queue.room, units, on_duty, held, usage
} keeping "order of service, or other options" = |resource| resource.queue.room.shape());

impl<J: Clone> Resource<J> {
    /// This many `units` behind a `queue`. The queue's warm-up is theirs too.
    pub fn new(queue: Queue<J>, units: usize) -> Self {
        Self {
            queue: queue.with_reasons(),
            units,
            on_duty: units,
            held: 0,
            usage: Usage::default(),
        }
    }

    /// The queue, for its statistics.
    pub fn queue(&self) -> &Queue<J> {
        &self.queue
    }

    /// The number of held units over time.
    #[must_use]
    pub fn busy(&self) -> &TimeWeighted {
        &self.usage.busy
    }

    /// The number of units over time that are held or free.
    #[must_use]
    pub fn available(&self) -> &TimeWeighted {
        &self.usage.available
    }

    /// The share of the [available](Self::available) time in which units were held, up to `now`.
    #[doc(alias = "utilization")]
    #[must_use]
    pub fn utilisation(&self, now: f64) -> f64 {
        self.usage.utilisation(now)
    }

    fn free(&self) -> usize {
        self.on_duty.saturating_sub(self.held)
    }

    fn schedule(&mut self, cx: &mut Context<Self>) {
        let free = self.free();
        self.held += self.queue.room.serve(cx.now(), free);
        let gives_up = self.queue.room.settle(cx.now());
        self.usage.set(cx.now(), self.held, self.free());
        if self.queue.room.has_output() {
            cx.hold_in(ResourcePhase::Sending, 0.0);
        } else if self.free() == 0 {
            cx.hold_until(ResourcePhase::Taken, gives_up);
        } else {
            cx.passivate();
        }
    }
}

impl<J: Clone> Atomic for Resource<J> {
    fn init(&mut self, cx: &mut Context<Self>) {
        self.queue.restart(cx);
        (self.on_duty, self.held) = (self.units, 0);
        self.usage = Usage::starting_at(self.queue.length().start());
        self.schedule(cx);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.granted.extend(self.queue.room.sending.iter().cloned());
        self.queue.room.send_losses(&mut output.dropped, &mut output.lost);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.queue.room.clear_output();
        self.schedule(cx);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let (released, held) = (input.release.len(), self.held);
        if released > held {
            return cx.fail(format!("more units were released ({released}) than held ({held})"));
        }
        self.held -= released;
        self.on_duty = input.on_duty.last().copied().unwrap_or(self.on_duty);
        for job in &input.seize {
            let admitted = self.queue.admit(cx, job, self.free());
            let Some(()) = or_fail(cx, admitted) else { return };
        }
        self.schedule(cx);
    }

    fn delta_con(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.queue.room.clear_output();
        self.delta_ext(cx, input);
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        show.value("length", self.queue().length().level());
        show.value("busy", self.busy().level());
        show.value("available", self.available().level());
    }
}
