use alloc::boxed::Box;
use core::fmt;

use crate::kernel::error::{Cause, Error};
use crate::kernel::model::bag::seldom;
use crate::kernel::model::{Model, resting};
use crate::kernel::parts::component::Component;
use crate::kernel::path::Path;
use crate::kernel::probe::Reading;
use crate::kernel::step::Step;
use crate::kernel::time::Grid;

/// An atomic model's view of its phase and its clock, and its means to schedule itself.
///
/// An external transition that schedules nothing keeps its deadline. An internal or confluent one
/// that schedules nothing waits for ever in its current phase. See [`Atomic`](crate::Atomic) for
/// an example.
pub struct Context<M: Model> {
    pub(crate) now: f64,
    pub(crate) grid: Grid,
    pub(crate) last: f64,
    pub(crate) deadline: f64,
    pub(crate) phase: M::Phase,
    /// The deadline has fired, and nothing has replaced it yet.
    pub(crate) expired: bool,
    /// The first thing that went wrong.
    pub(crate) error: Option<Fault>,
}

/// A bad time becomes an error only after the transition, so that scheduling makes no call, and the
/// functions of a model stay easy to inline.
// With a wider tag, the compiler would move tag and value as one vector.
#[repr(u8)]
pub(crate) enum Fault {
    Duration(f64),
    Deadline(f64),
    Model(Box<Error>),
}

impl Fault {
    #[cold]
    #[inline(never)]
    fn of_model(time: f64, cause: impl Into<Cause>) -> Self {
        Self::Model(Box::new(Error::Model { path: Path::default(), time, cause: cause.into() }))
    }

    #[cold]
    pub(crate) fn at(self, time: f64) -> Box<Error> {
        let path = Path::default();
        match self {
            Self::Duration(duration) => Box::new(Error::InvalidDuration { path, time, duration }),
            Self::Deadline(deadline) => Box::new(Error::InvalidDeadline { path, time, deadline }),
            Self::Model(error) => error,
        }
    }
}

impl<M: Model> Context<M> {
    #[inline(always)]
    pub(crate) fn of(component: &Component<M>, step: &Step) -> Self {
        Self {
            now: step.now,
            grid: step.grid,
            last: component.last,
            deadline: component.deadline,
            phase: component.phase,
            expired: false,
            error: None,
        }
    }

    #[inline(always)]
    fn refuse(&mut self, fault: Fault) {
        seldom();
        if self.error.is_none() {
            // An assignment would drop in place, and so keep the context out of registers.
            core::mem::forget(self.error.replace(fault));
        }
    }

    /// Ends a transition: an expired deadline is gone, and elapsed time starts from zero.
    #[inline(always)]
    pub(crate) fn settle(&mut self) {
        if self.expired {
            self.deadline = f64::INFINITY;
            self.expired = false;
        }
        self.last = self.now;
    }

    /// Enters `phase`, and fires after `sigma`. Infinity means never.
    ///
    /// A negative or NaN `sigma` ends the run with [`Error::InvalidDuration`].
    #[doc(alias = "holdIn")]
    #[inline(always)]
    pub fn hold_in(&mut self, phase: M::Phase, sigma: f64) {
        if sigma >= 0.0 {
            self.schedule(phase, self.grid.snap(self.now + sigma, self.now));
        } else {
            self.refuse(Fault::Duration(sigma));
        }
    }

    /// Enters `phase`, and fires at the absolute `time`.
    ///
    /// A past or NaN `time` ends the run with [`Error::InvalidDeadline`].
    #[doc(alias = "holdUntil")]
    #[inline(always)]
    pub fn hold_until(&mut self, phase: M::Phase, time: f64) {
        self.report(Reading::Clock);
        match self.grid.admit(time, self.now) {
            Some(deadline) => self.schedule(phase, deadline),
            None => self.refuse(Fault::Deadline(time)),
        }
    }

    /// Enters the resting phase, the first in the list, and waits for input.
    #[inline(always)]
    pub fn passivate(&mut self) {
        self.passivate_in(resting());
    }

    /// Enters `phase`, and waits for input.
    #[doc(alias = "passivateIn")]
    #[inline(always)]
    pub fn passivate_in(&mut self, phase: M::Phase) {
        self.schedule(phase, f64::INFINITY);
    }

    /// Keeps the phase and the deadline.
    ///
    /// An external transition does this anyway. In an internal or confluent one, a deadline that
    /// has just fired is kept too, so the model fires again at the same time.
    #[doc(alias = "Continue")]
    #[inline(always)]
    pub fn resume(&mut self) {
        self.expired = false;
    }

    /// Ends the run with [`Error::Model`] once this function of the model has returned.
    #[inline(always)]
    pub fn fail(&mut self, cause: impl Into<Cause>) {
        self.refuse(Fault::of_model(self.now, cause));
    }

    /// Whether the model is in `phase`.
    #[doc(alias = "phaseIs")]
    #[inline(always)]
    #[must_use]
    pub fn phase_is(&self, phase: M::Phase) -> bool {
        self.phase == phase
    }

    /// The current phase.
    #[doc(alias = "getPhase")]
    #[inline(always)]
    #[must_use]
    pub fn phase(&self) -> M::Phase {
        self.phase
    }

    /// The time from now to the deadline: zero when it fires, infinite when there is none.
    #[doc(alias("getSigma", "ta"))]
    #[inline(always)]
    #[must_use]
    pub fn sigma(&self) -> f64 {
        self.report(Reading::Sigma(self.deadline - self.now));
        self.deadline - self.now
    }

    /// The absolute time of the deadline, infinite when there is none.
    #[inline(always)]
    #[must_use]
    pub fn deadline(&self) -> f64 {
        self.report(Reading::Clock);
        self.deadline
    }

    /// The time since this model's last transition.
    #[inline(always)]
    #[must_use]
    pub fn elapsed(&self) -> f64 {
        self.report(Reading::Elapsed { since: self.last, now: self.now });
        self.now - self.last
    }

    /// The simulation time.
    #[inline(always)]
    #[must_use]
    pub fn now(&self) -> f64 {
        self.report(Reading::Clock);
        self.now
    }

    #[inline(always)]
    fn report(&self, reading: Reading) {
        self.grid.probe.report(reading, Some(core::any::type_name::<M>()));
    }

    #[inline(always)]
    fn schedule(&mut self, phase: M::Phase, deadline: f64) {
        self.phase = phase;
        self.deadline = deadline;
        self.expired = false;
    }
}

impl<M: Model> fmt::Debug for Context<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("now", &self.now())
            .field("phase", &self.phase)
            .field("sigma", &self.sigma())
            .field("elapsed", &self.elapsed())
            .finish()
    }
}
