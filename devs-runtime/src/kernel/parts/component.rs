use core::fmt;
use core::ops::Deref;

use crate::kernel::model::ports;
use crate::kernel::model::{Engine, Model, Simulate, resting};
use crate::kernel::parts::schedule::Place;
use crate::kernel::run::blame::{Call, blamed};
use crate::kernel::step::{Outcome, Start, Step};

/// A model in a simulation, with its phase and deadline. It reads through to the model's own
/// fields and methods, as in `sim.model().workers[2].current`.
// The two times lie apart, or the compiler moves them as one vector, which stalls the processor
// when either has just been written alone.
#[repr(C)]
pub struct Component<M: Model> {
    pub(crate) deadline: f64,
    pub(crate) input: M::Input,
    /// The time of an atomic model's last transition.
    pub(crate) last: f64,
    pub(crate) model: M,
    pub(crate) phase: M::Phase,
    pub(crate) activity: Activity,
    pub(crate) place: Place,
}

/// What has happened to a component in the current step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Activity(u8);

impl Activity {
    pub(crate) const IDLE: Self = Self(0);
    pub(crate) const FIRED: Self = Self(1);
    const ADDRESSED: u8 = 2;
    const DELIVERED: u8 = 4;
    const WITHDRAWN: u8 = 8;
    /// The bits from this one up count from 1 through `Call::ALL`.
    const PANICKED: u8 = 32;

    /// Under a `select`, being due does not imply this.
    #[inline(always)]
    pub(crate) fn has_fired(self) -> bool {
        self.0 & Self::FIRED.0 != 0
    }

    #[inline(always)]
    pub(crate) fn note_fired(&mut self) {
        self.0 |= Self::FIRED.0;
    }

    /// It keeps its turn in the step, but no longer counts as having fired.
    #[allow(dead_code, reason = "it is part of the seam for wrappers")]
    pub(crate) fn withdraw(&mut self) {
        self.0 = self.0 & !Self::FIRED.0 | Self::WITHDRAWN;
    }

    #[inline(always)]
    pub(crate) fn has_input(self) -> bool {
        self.0 & Self::ADDRESSED != 0
    }

    #[inline(always)]
    pub(crate) fn note_input(&mut self) {
        self.0 |= Self::ADDRESSED;
    }

    /// The input of a coupled model has been handed on, but is still there to be read.
    #[inline(always)]
    pub(crate) fn is_delivered(self) -> bool {
        self.0 & Self::DELIVERED != 0
    }

    pub(crate) fn note_delivered(&mut self) {
        self.0 |= Self::DELIVERED;
    }

    #[inline(always)]
    pub(crate) fn note_panic(&mut self, call: Call) {
        self.0 = self.0 % Self::PANICKED + (call as u8 + 1) * Self::PANICKED;
    }

    /// In words.
    pub(crate) fn panicked_in(self) -> Option<&'static str> {
        Some(Call::ALL[usize::from(self.0 / Self::PANICKED).checked_sub(1)?].name(self))
    }
}

// Each method added here would hide a user's method of the same name.
impl<M: Model> Component<M> {
    /// The current phase.
    #[must_use]
    pub fn phase(&self) -> M::Phase {
        self.phase
    }

    /// The absolute time of the next internal event, infinite if there is none.
    #[must_use]
    pub fn deadline(&self) -> f64 {
        self.deadline
    }
}

impl<M: Model> Component<M> {
    #[inline(always)]
    pub(crate) fn new(model: M) -> Self {
        Self {
            model,
            input: M::Input::default(),
            deadline: f64::INFINITY,
            last: 0.0,
            phase: resting(),
            activity: Activity::IDLE,
            place: Place::Nowhere,
        }
    }
}

impl<M: Simulate> Component<M> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn start(&mut self, step: &mut Step, start: Start) -> Outcome {
        // The model may come from a run that halted within a step.
        ports::clear(&mut self.input);
        self.activity = Activity::IDLE;
        self.place = Place::Nowhere;
        M::Engine::start(self, step, start)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn collect(&mut self, output: &mut M::Output, step: &mut Step) -> Outcome {
        if M::Engine::IS_ATOMIC {
            self.activity.note_fired();
        } else {
            self.activity = Activity::FIRED;
        }
        M::Engine::collect(self, output, step)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn transition(&mut self, step: &mut Step) -> Outcome {
        let this = &mut *self;
        if M::Engine::IS_ATOMIC {
            // One guard here costs less than one around each of the three functions.
            blamed!(this, Transition, M::Engine::transition(this, step))?;
        } else {
            M::Engine::transition(this, step)?;
        }
        self.activity = Activity::IDLE;
        Ok(())
    }
}

impl<M: Model> Deref for Component<M> {
    type Target = M;

    #[inline(always)]
    fn deref(&self) -> &M {
        &self.model
    }
}

impl<M: Model + fmt::Debug> fmt::Debug for Component<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.model.fmt(f)
    }
}

impl<M: Model + PartialEq> PartialEq for Component<M> {
    fn eq(&self, other: &Self) -> bool {
        self.model == other.model
    }
}
