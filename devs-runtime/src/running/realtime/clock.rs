use std::time::{Duration, Instant};
use std::{hint, thread};

/// Where a real-time run gets the time, and how it waits.
///
/// ```
/// use std::time::{Duration, Instant};
/// use devs_runtime::realtime::Clock;
///
/// /// Never gives up its core.
/// struct Busy(Instant);
///
/// impl Clock for Busy {
///     fn now(&self) -> Duration {
///         self.0.elapsed()
///     }
///
///     fn wait(&self, _: Option<Duration>) {
///         std::hint::spin_loop();
///     }
/// }
/// ```
pub trait Clock: Send + Sync + 'static {
    /// The time since some fixed moment. It must never go back.
    fn now(&self) -> Duration;

    /// Blocks until [`now`](Self::now) reaches `deadline`, if there is one.
    ///
    /// It must also return when the thread is [unparked](std::thread::Thread::unpark), which is
    /// how input wakes a run. It may return early for no reason.
    fn wait(&self, deadline: Option<Duration>);
}

/// The operating system's monotonic clock.
///
/// ```
/// use std::time::Duration;
/// use devs_runtime::realtime::WallClock;
///
/// let precise = WallClock::new().spin(Duration::from_micros(500));
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct WallClock {
    origin: Instant,
    spin: Duration,
}

impl WallClock {
    /// A clock that reads zero now, and sleeps through every wait.
    pub fn new() -> Self {
        Self { origin: Instant::now(), spin: Duration::ZERO }
    }

    /// Stays awake for the last `spin` before each deadline, which trades CPU time for precision.
    pub fn spin(self, spin: Duration) -> Self {
        Self { spin, ..self }
    }
}

impl Default for WallClock {
    fn default() -> Self {
        Self::new()
    }
}

impl Clock for WallClock {
    fn now(&self) -> Duration {
        self.origin.elapsed()
    }

    fn wait(&self, deadline: Option<Duration>) {
        match deadline.map(|deadline| deadline.saturating_sub(self.now())) {
            None => thread::park(),
            Some(left) if left > self.spin => thread::park_timeout(left - self.spin),
            Some(_) => hint::spin_loop(),
        }
    }
}
