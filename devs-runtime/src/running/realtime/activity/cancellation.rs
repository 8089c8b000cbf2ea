use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use crate::realtime::lock;

/// Tells the work of an [`Activity`](super::Activity) that its result is no longer wanted.
///
/// A thread cannot be ended from outside, so long work should look at this now and then.
#[derive(Clone, Debug)]
pub struct Cancellation(Arc<Flag>);

#[derive(Debug, Default)]
struct Flag {
    cancelled: Mutex<bool>,
    raised: Condvar,
}

impl Cancellation {
    /// Whether the model has left the phase, started another activity or ended its run.
    #[must_use]
    pub fn is_cancelled(&self) -> bool {
        *lock(&self.0.cancelled)
    }

    /// Sleeps for `duration` by the wall clock, or until the activity is cancelled if that is sooner.
    pub fn sleep(&self, duration: Duration) {
        let cancelled = lock(&self.0.cancelled);
        let woken = self.0.raised.wait_timeout_while(cancelled, duration, |cancelled| !*cancelled);
        drop(woken.unwrap_or_else(PoisonError::into_inner));
    }

    pub(super) fn new() -> Self {
        Self(Arc::default())
    }

    pub(super) fn cancel(&self) {
        *lock(&self.0.cancelled) = true;
        self.0.raised.notify_all();
    }
}
