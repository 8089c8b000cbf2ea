use std::fmt;
use std::time::Duration;

use super::activity::Host;
use super::pacer::Pacer;
use super::sender::Receiver;
use super::{Clock, Control, Lateness, Sender, WallClock, WhenLate};
use crate::{Cause, Driver, Error, Model, Sequential, Simulate, Simulation};

const DEFAULT_CAPACITY: usize = 1024;

/// A [`Simulation`] that keeps pace with a clock. Its output handlers may borrow for `'h`.
///
/// Simulation time starts to flow with the first call that runs the model. It keeps flowing
/// between calls, unless one was stopped or failed, so a run in slices does not drift.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::realtime::RealTime;
///
/// #[atomic(outputs(tick: ()))]
/// struct Metronome;
///
/// impl Atomic for Metronome {
///     fn init(&mut self, cx: &mut Context<Self>) {
///         cx.hold_in(MetronomePhase::Active, 1.0);
///     }
///
///     fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
///         output.tick.send(());
///     }
///
///     fn delta_int(&mut self, cx: &mut Context<Self>) {
///         self.init(cx);
///     }
/// }
///
/// let mut ticks = Vec::new();
/// RealTime::new(Simulation::new(Metronome)?)
///     .speed(1000.0)
///     .on_output(|time, _| Ok(ticks.push(time)))
///     .run_until(3.0)?;
/// assert_eq!(ticks, [1.0, 2.0, 3.0]);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[must_use]
pub struct RealTime<'h, M: Model, D = Sequential> {
    pub(super) sim: Simulation<M, D>,
    pub(super) control: Control,
    pub(super) inputs: Receiver<M::Input>,
    pub(super) activities: Host,
    pub(super) pacer: Pacer<'h, M::Output>,
}

/// Why a real-time run returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// Nothing is scheduled, and no input or result of an activity can come.
    Idle,
    /// The end time has come, or the condition no longer holds.
    Reached,
    /// [`Control::stop`] was called.
    Stopped,
}

impl<'h, M: Simulate, D: Driver<M>> RealTime<'h, M, D> {
    /// Runs `sim` against the wall clock, at one unit of simulation time a second.
    pub fn new(sim: Simulation<M, D>) -> Self {
        Self::with_clock(sim, WallClock::new())
    }

    /// As [`new`](Self::new), with another clock.
    pub fn with_clock(sim: Simulation<M, D>, clock: impl Clock) -> Self {
        let control = Control::new(clock);
        Self {
            sim,
            inputs: Receiver::new(control.clone(), DEFAULT_CAPACITY),
            activities: Host::new(control.clone()),
            control,
            pacer: Pacer::new(),
        }
    }

    /// The units of simulation time in one second. It must be positive and finite.
    pub fn speed(mut self, speed: f64) -> Self {
        self.pacer.speed = speed;
        self.pacer.stand_still();
        self
    }

    /// How late a step may start before its deadline counts as missed. The default is 10 ms.
    pub fn tolerance(mut self, tolerance: Duration) -> Self {
        self.pacer.tolerance = tolerance;
        self
    }

    /// What to do about a missed deadline. The default is to catch up.
    pub fn when_late(mut self, when_late: WhenLate) -> Self {
        self.pacer.when_late = when_late;
        self
    }

    /// How many inputs may wait in the queue: at least 1, and by default 1,024.
    pub fn capacity(self, capacity: usize) -> Self {
        self.inputs.set_capacity(capacity);
        self
    }

    /// Adds a handler, which gets the time and the root's output after each step that has any.
    ///
    /// Handlers run on the run's thread, in the order added. If one fails, the others still get
    /// that output, and the run then returns [`Error::Environment`]. It can go on after that.
    pub fn on_output(
        mut self,
        handler: impl FnMut(f64, &M::Output) -> Result<(), Cause> + 'h,
    ) -> Self {
        self.pacer.handlers.push(Box::new(handler));
        self
    }

    /// A handle for input from outside.
    #[must_use]
    pub fn sender(&self) -> Sender<M::Input> {
        self.inputs.sender()
    }

    /// A handle that pauses and stops the run.
    #[must_use]
    pub fn control(&self) -> Control {
        self.control.clone()
    }

    /// Runs until it is stopped, or until nothing is scheduled and no input can come.
    ///
    /// # Errors
    ///
    /// If a setting is invalid, a step or a handler fails, or a deadline is missed under
    /// [`WhenLate::Fail`]. That holds for every call that runs the model.
    pub fn run(&mut self) -> Result<Ending, Error> {
        self.run_until(f64::INFINITY)
    }

    /// Runs every event up to and including `time`, and returns when that time has come.
    ///
    /// # Errors
    ///
    /// As for [`run`](Self::run), and if `time` is past or NaN.
    pub fn run_until(&mut self, time: f64) -> Result<Ending, Error> {
        self.run_until_while(time, |_| true)
    }

    /// As [`run`](Self::run), until `proceed` returns false. It is asked before the first step
    /// and after each one.
    ///
    /// # Errors
    ///
    /// As for `run`.
    pub fn run_while(
        &mut self,
        proceed: impl FnMut(&Simulation<M, D>) -> bool,
    ) -> Result<Ending, Error> {
        self.run_until_while(f64::INFINITY, proceed)
    }

    /// How late the steps have been so far.
    #[must_use]
    pub fn lateness(&self) -> &Lateness {
        &self.pacer.lateness
    }

    /// The simulation, and through it the model.
    #[must_use]
    pub fn simulation(&self) -> &Simulation<M, D> {
        &self.sim
    }

    /// Hands the simulation back, to go on in virtual time. Input that is still queued is dropped.
    ///
    /// An activity under way delivers its result after its virtual duration, and the step waits for it.
    #[must_use]
    pub fn into_simulation(mut self) -> Simulation<M, D> {
        self.activities.release(&mut self.sim.state);
        self.sim
    }

    /// Runs the `exit` hooks and hands the model back.
    pub fn finish(self) -> M {
        self.sim.finish()
    }
}

impl<M: Model, D> fmt::Debug for RealTime<'_, M, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RealTime")
            .field("simulation", &self.sim)
            .field("speed", &self.pacer.speed)
            .field("when_late", &self.pacer.when_late)
            .finish_non_exhaustive()
    }
}
