use std::collections::VecDeque;
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{fmt, thread};

use super::{Clock, lock};

/// A clock for tests. It jumps to the end of each wait, and plays a script on the way.
///
/// Clones share one time. A wait with no deadline and no script left blocks until another thread
/// wakes the run.
///
/// ```
/// use std::time::Duration;
/// use devs_runtime::prelude::*;
/// use devs_runtime::realtime::{Ending, FakeClock, RealTime};
///
/// #[atomic]
/// struct Quiet;
/// impl Atomic for Quiet {}
///
/// let clock = FakeClock::new();
/// let mut run = RealTime::with_clock(Simulation::new(Quiet)?, clock.clone());
/// let control = run.control();
/// clock.at(Duration::from_secs(600), move || control.stop());
/// assert_eq!(run.run_until(3600.0)?, Ending::Stopped);
/// assert_eq!(run.simulation().now(), 600.0);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct FakeClock(Arc<Mutex<Script>>);

#[derive(Default)]
struct Script {
    now: Duration,
    /// In order of time.
    cues: VecDeque<Cue>,
}

struct Cue {
    time: Duration,
    action: Box<dyn FnOnce() + Send>,
}

impl FakeClock {
    /// A clock that reads zero.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Calls `action` when the clock reaches `time`, on the thread that moves the clock.
    pub fn at(&self, time: Duration, action: impl FnOnce() + Send + 'static) {
        let cues = &mut lock(&self.0).cues;
        let position = cues.partition_point(|cue| cue.time <= time);
        cues.insert(position, Cue { time, action: Box::new(action) });
    }

    /// Lets `duration` pass, as a slow transition or output handler would.
    pub fn advance(&self, duration: Duration) {
        let end = self.now().saturating_add(duration);
        while self.play_next(end) {}
        self.move_to(end);
    }

    fn move_to(&self, time: Duration) {
        let mut script = lock(&self.0);
        script.now = script.now.max(time);
    }

    /// Plays the first cue, if its time is at most `end`.
    fn play_next(&self, end: Duration) -> bool {
        let mut script = lock(&self.0);
        let due = script.cues.front().is_some_and(|cue| cue.time <= end);
        let Some(cue) = due.then(|| script.cues.pop_front()).flatten() else { return false };
        // The action may read the clock.
        drop(script);
        self.move_to(cue.time);
        (cue.action)();
        true
    }
}

impl Clock for FakeClock {
    fn now(&self) -> Duration {
        lock(&self.0).now
    }

    fn wait(&self, deadline: Option<Duration>) {
        if self.play_next(deadline.unwrap_or(Duration::MAX)) {
            while self.play_next(self.now()) {}
        } else {
            deadline.map_or_else(thread::park, |deadline| self.move_to(deadline));
        }
    }
}

impl fmt::Debug for FakeClock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FakeClock").field("now", &self.now()).finish_non_exhaustive()
    }
}
