//! How far a search has come, and what ends it early.

use std::fmt;
use std::time::{Duration, Instant};

/// States have 32-bit numbers, and the limit is checked only between two of them.
pub(super) const MOST_STATES: usize = 4_000_000_000;
const PROGRESS_EVERY: Duration = Duration::from_secs(2);
/// So many states are expanded between two looks at the wall clock.
const STRIDE: usize = 32;

/// Why a search ended before it had seen every state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// A step ended in an error or a panic, or a property failed and no other was left open.
    Failure,
    /// It passed [`max_states`](super::Explorer::max_states).
    States,
    /// It passed [`max_memory`](super::Explorer::max_memory).
    Memory,
    /// It passed [`max_time`](super::Explorer::max_time).
    Time,
    /// The clock was read, and there is no [end time](super::Explorer::until).
    #[non_exhaustive]
    Clock {
        /// The type of the model that read it, or `None` for a coupling.
        model: Option<&'static str>,
    },
    /// `cx.elapsed()` or `cx.sigma()` was read where its last digits depend on the clock, as on
    /// a grid of 0.1, and there is no end time.
    #[non_exhaustive]
    Rounding {
        /// The type of the model that read it.
        model: &'static str,
    },
    /// A model or a property read an [`Ignored`](super::Ignored) field.
    #[non_exhaustive]
    IgnoredField {
        /// The type of the field's value.
        of_type: &'static str,
    },
    /// A model had another thread read a time from its `Context`.
    OtherThread,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const UNTIL: &str = "give the search an end time with `until`";
        match self {
            Self::Failure => f.write_str("it found a failure"),
            Self::States => f.write_str("it passed the limit on states"),
            Self::Memory => f.write_str("it passed the limit on memory"),
            Self::Time => f.write_str("it passed the limit on time"),
            Self::Clock { model: Some(model) } => write!(f, "`{model}` reads the clock; {UNTIL}"),
            Self::Clock { model: None } => write!(f, "a coupling reads the clock; {UNTIL}"),
            Self::Rounding { model } => write!(
                f,
                "`{model}` reads `elapsed` or `sigma`, whose rounding depends on the clock; use a \
                 unit of time that makes all durations whole, or {UNTIL}"
            ),
            Self::IgnoredField { of_type } => write!(f, "an `Ignored<{of_type}>` was read"),
            Self::OtherThread => f.write_str("a model reads the time on another thread"),
        }
    }
}

/// How far a search has come. `Display` gives it in one line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The states found.
    pub states: usize,
    /// How many of those are yet to be looked at.
    pub waiting: usize,
    /// About how many bytes the states take.
    pub memory: usize,
    /// The time since the start, by the wall clock.
    pub elapsed: Duration,
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { states, waiting, memory, elapsed } = self;
        write!(f, "{states} states, {waiting} waiting, {} MB, {elapsed:.1?}", memory / 1_000_000)
    }
}

pub(super) struct Limits<'a> {
    pub(super) states: usize,
    pub(super) memory: usize,
    pub(super) time: Duration,
    pub(super) listener: Box<dyn FnMut(Progress) + 'a>,
}

impl Default for Limits<'_> {
    fn default() -> Self {
        Self {
            states: MOST_STATES,
            memory: 2_000_000_000,
            time: Duration::MAX,
            listener: Box::new(|progress| eprintln!("exploring: {progress}")),
        }
    }
}

/// Holds a search to its limits.
pub(super) struct Meter<'a> {
    limits: Limits<'a>,
    pub(super) start: Instant,
    told: Duration,
}

impl<'a> Meter<'a> {
    pub(super) fn new(limits: Limits<'a>) -> Self {
        Self { limits, start: Instant::now(), told: Duration::ZERO }
    }

    pub(super) fn check(&mut self, mut progress: Progress) -> Result<(), Stop> {
        if progress.states > self.limits.states {
            return Err(Stop::States);
        }
        if progress.memory > self.limits.memory {
            return Err(Stop::Memory);
        }
        if (progress.states - progress.waiting).is_multiple_of(STRIDE) {
            progress.elapsed = self.start.elapsed();
            if progress.elapsed >= self.limits.time {
                return Err(Stop::Time);
            }
            if progress.elapsed >= self.told + PROGRESS_EVERY {
                self.told = progress.elapsed;
                (self.limits.listener)(progress);
            }
        }
        Ok(())
    }
}
