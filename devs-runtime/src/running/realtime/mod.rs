//! Runs a model against the wall clock, with input from other threads.
//!
//! [`RealTime`] takes over a [`Simulation`](crate::Simulation) and starts each step when its time
//! has come. A [`Sender`] gives it input, and a [`Control`] pauses or stops it. Tests replace the
//! [`WallClock`] with a [`FakeClock`], and never sleep. A model in a [`WithActivities`] can start
//! an [`Activity`] on another thread.

mod activity;
mod clock;
mod control;
mod fake_clock;
mod lateness;
pub(crate) mod pace;
pub(crate) mod pacer;
mod runner;
mod sender;
mod turns;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use activity::{Activity, Cancellation, WithActivities};
pub use clock::{Clock, WallClock};
pub use control::Control;
pub use fake_clock::FakeClock;
pub use lateness::{Lateness, MissedDeadline, WhenLate};
pub use runner::{Ending, RealTime};
pub use sender::{SendError, Sender};

/// Puts messages into a model's input bags.
type Fill<I> = Box<dyn FnOnce(&mut I) + Send>;

/// No lock here is held over a change that a panic could leave half done.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
