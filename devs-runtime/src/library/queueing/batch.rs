use super::brief::Brief;
use super::checks::may_be_infinite;
use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::{holds_closures, or_fail, time_after};
use crate::library::parameter::at_least_one;
use crate::prelude::*;

/// Gathers each `job` until it has enough, and sends them as one `batch`, in their order of arrival.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::queueing::Batcher;
///
/// let mut sim = Simulation::new(Batcher::new(2).timeout(10.0))?;
/// sim.inject(1.0, |input| input.job.extend(['a', 'b', 'c']))?;
/// sim.run_until(1.0)?;
/// assert_eq!(sim.output().batch, [vec!['a', 'b']]);
/// sim.run()?;
/// assert_eq!((sim.now(), &sim.output().batch[0]), (11.0, &vec!['c']));
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(inputs(job: J), outputs(batch: Vec<J>), phases(Empty, Gathering, Sending))]
#[derive(Clone)]
#[must_use]
pub struct Batcher<J: Clone> {
    size: usize,
    timeout: f64,
    gathered: Brief<J>,
    closes: f64,
    sending: Brief<Brief<J>>,
}

holds_closures!(Batcher<J> where J { size, timeout, gathered, closes, sending });

impl<J: Clone> Batcher<J> {
    /// Makes batches of this `size`.
    pub fn new(size: usize) -> Self {
        let (gathered, sending) = Default::default();
        Self { size, timeout: f64::INFINITY, gathered, closes: f64::INFINITY, sending }
    }

    /// Sends a smaller batch when its first job has waited for `duration`. A job that comes in that
    /// very step still joins it.
    pub fn timeout(self, duration: f64) -> Self {
        Self { timeout: duration, ..self }
    }

    /// How many jobs wait for their batch to fill.
    #[must_use]
    pub fn held(&self) -> usize {
        self.gathered.len()
    }

    fn close(&mut self) {
        self.sending.push(std::mem::take(&mut self.gathered));
        self.closes = f64::INFINITY;
    }

    fn schedule(&mut self, cx: &mut Context<Self>) {
        if self.closes <= cx.now() {
            self.close();
        }
        if !self.sending.is_empty() {
            cx.hold_in(BatcherPhase::Sending, 0.0);
        } else if self.gathered.is_empty() {
            cx.passivate();
        } else {
            cx.hold_until(BatcherPhase::Gathering, self.closes);
        }
    }
}

impl<J: Clone> Atomic for Batcher<J> {
    fn init(&mut self, cx: &mut Context<Self>) {
        or_fail(cx, at_least_one("size", self.size).and(may_be_infinite("timeout", self.timeout)));
        *self = Self::new(self.size).timeout(self.timeout);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.batch.extend(self.sending.iter().map(|batch| batch.to_vec()));
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.sending.clear();
        self.schedule(cx);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        for job in &input.job {
            if self.gathered.is_empty() {
                self.closes = time_after(cx, self.timeout);
            }
            self.gathered.push(job.clone());
            if self.gathered.len() == self.size {
                self.close();
            }
        }
        self.schedule(cx);
    }

    fn delta_con(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.sending.clear();
        self.delta_ext(cx, input);
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        show.value("held", self.held());
    }
}

/// Sends each `job` of a `batch` on its own, in order and with no delay.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::queueing::Unbatcher;
///
/// let mut sim = Simulation::new(Unbatcher::new())?;
/// sim.inject(1.0, |input| input.batch.extend([vec![1, 2], vec![3]]))?;
/// sim.run()?;
/// assert_eq!(sim.output().job, [1, 2, 3]);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(inputs(batch: Vec<J>), outputs(job: J), phases(Idle, Sending))]
#[derive(Clone)]
#[must_use]
pub struct Unbatcher<J: Clone> {
    sending: Brief<J>,
}

holds_closures!(Unbatcher<J> where J { sending });

impl<J: Clone> Unbatcher<J> {
    /// An unbatcher.
    pub fn new() -> Self {
        Self { sending: Brief::default() }
    }
}

impl<J: Clone> Default for Unbatcher<J> {
    fn default() -> Self {
        Self::new()
    }
}

impl<J: Clone> Atomic for Unbatcher<J> {
    fn init(&mut self, _: &mut Context<Self>) {
        self.sending.clear();
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.job.extend(self.sending.iter().cloned());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.sending.clear();
        cx.passivate();
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.sending.extend(input.batch.iter().flatten().cloned());
        cx.hold_in(UnbatcherPhase::Sending, 0.0);
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        show.value("held", self.sending.len());
    }
}
