use std::sync::{Arc, Mutex};
use std::thread::{self, Thread};
use std::time::Duration;
use std::{fmt, mem};

use super::{Clock, lock};

/// Pauses, resumes and stops a real-time run from any thread. No call blocks.
///
/// Each takes effect between two steps. See [`FakeClock`](super::FakeClock) for an example.
#[derive(Clone)]
pub struct Control(Arc<Shared>);

struct Shared {
    clock: Box<dyn Clock>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    runner: Option<Thread>,
    stop: bool,
    paused_since: Option<Duration>,
    /// The length of all the pauses that have ended.
    paused_for: Duration,
}

/// What the runner acts on in one turn of its loop.
pub(super) struct Reading {
    /// The clock without its pauses. Every `Duration` that the runner keeps is on this scale.
    pub(super) now: Duration,
    pub(super) paused: bool,
    paused_for: Duration,
}

impl Control {
    /// Freezes simulation time. Input that comes during a pause gets the time of the pause.
    pub fn pause(&self) {
        self.change(|state| {
            state.paused_since.get_or_insert_with(|| self.0.clock.now());
        });
    }

    /// Goes on from where [`pause`](Self::pause) left off. The pause makes no step late.
    pub fn resume(&self) {
        self.change(|state| {
            if let Some(since) = state.paused_since.take() {
                state.paused_for += self.0.clock.now().saturating_sub(since);
            }
        });
    }

    /// Makes the call that runs the model, or else the next one, return
    /// [`Ending::Stopped`](super::Ending::Stopped). A later call goes on from there.
    pub fn stop(&self) {
        self.change(|state| state.stop = true);
    }

    /// Whether the run is paused.
    #[must_use]
    pub fn is_paused(&self) -> bool {
        lock(&self.0.state).paused_since.is_some()
    }

    pub(super) fn new(clock: impl Clock) -> Self {
        Self(Arc::new(Shared { clock: Box::new(clock), state: Mutex::default() }))
    }

    /// Makes the calling thread the one that [`wake`](Self::wake) wakes.
    pub(super) fn enlist(&self) {
        lock(&self.0.state).runner = Some(thread::current());
    }

    pub(super) fn wake(&self) {
        self.change(|_| {});
    }

    pub(super) fn take_stop(&self) -> bool {
        mem::take(&mut lock(&self.0.state).stop)
    }

    pub(super) fn read(&self) -> Reading {
        // The lock is held while the clock is read, so that no pause begins in between.
        let state = lock(&self.0.state);
        let State { paused_since, paused_for, .. } = *state;
        let now = paused_since.unwrap_or_else(|| self.0.clock.now()).saturating_sub(paused_for);
        Reading { now, paused: paused_since.is_some(), paused_for }
    }

    pub(super) fn wait(&self, reading: &Reading, deadline: Option<Duration>) {
        self.0.clock.wait(deadline.and_then(|deadline| deadline.checked_add(reading.paused_for)));
    }

    fn change(&self, change: impl FnOnce(&mut State)) {
        let mut state = lock(&self.0.state);
        change(&mut state);
        if let Some(runner) = &state.runner {
            runner.unpark();
        }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control").field("paused", &self.is_paused()).finish_non_exhaustive()
    }
}
