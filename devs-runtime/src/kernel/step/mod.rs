//! One step of the protocol, through a hierarchy.

#[doc(hidden)]
pub(crate) mod coordinator;
pub(crate) mod select;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::AddAssign;

use self::select::{Imminent, Rulings};
use crate::kernel::error::Error;
use crate::kernel::time::Grid;

/// The most coupled models that may lie one inside the other.
///
/// Stepping recurses once for each level, so the limit protects the stack.
pub const NESTING_LIMIT: usize = 1024;

/// The error is boxed so that success costs one register. Its path grows as it travels up.
pub type Outcome = Result<(), Box<Error>>;

/// What a run has done so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Cycles of the simulation protocol.
    pub steps: u64,
    /// Transitions of an atomic model at its deadline, with no input.
    pub internal: u64,
    /// Transitions on input alone.
    pub external: u64,
    /// Transitions on input at the deadline.
    pub confluent: u64,
    /// Messages that atomic models received.
    pub messages: u64,
}

impl Counts {
    /// Transitions of all three kinds.
    #[must_use]
    pub fn transitions(&self) -> u64 {
        self.internal + self.external + self.confluent
    }
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.steps += other.steps;
        self.internal += other.internal;
        self.external += other.external;
        self.confluent += other.confluent;
        self.messages += other.messages;
    }
}

/// What every model in a step shares.
#[derive(Debug)]
// `now` and `grid` lie apart for the reason given at `Component`.
#[repr(C)]
pub struct Step {
    pub(crate) now: f64,
    pub(crate) counts: Counts,
    pub(crate) grid: Grid,
    /// How many steps have begun at this instant.
    pub(crate) turn: u64,
    /// Whether a coupling may take messages out of their bag. Only a driver that knows that nobody
    /// reads the bags between the passes sets this.
    pub moves: bool,
    /// The list for a `select` function, kept for its capacity.
    pub(crate) imminent: Vec<Imminent>,
    pub(crate) rulings: Option<Box<Rulings>>,
}

impl Clone for Step {
    #[inline]
    fn clone(&self) -> Self {
        Self { imminent: Vec::new(), rulings: None, ..*self }
    }
}

/// The state of the pass that sets the first deadlines.
#[derive(Clone, Copy, Debug)]
pub struct Start {
    /// How many coupled models lie around this one.
    pub(crate) depth: usize,
    /// When false, atomic models keep their phase and deadline, and only schedules are rebuilt.
    pub(crate) initialise: bool,
}

impl Start {
    pub(crate) const FRESH: Self = Self { depth: 0, initialise: true };

    /// The state for the components of a coupled model.
    pub(crate) fn inside(self, step: &Step) -> Result<Self, Box<Error>> {
        if self.depth == NESTING_LIMIT {
            let (path, time) = (Default::default(), step.now);
            return Err(Box::new(Error::TooDeep { path, time, limit: NESTING_LIMIT }));
        }
        Ok(Self { depth: self.depth + 1, ..self })
    }
}
