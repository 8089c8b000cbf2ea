use std::fmt;

use super::agenda::Place;
use super::brief;
use super::checks::may_be_infinite;
use super::sorted::Sorted;
use crate::library::blocks::{or_fail, time_after};
use crate::{Context, Model};

/// Names one of a model's [`Timers`], to cancel it. It means nothing to another set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Timer(Place);

/// Any number of deadlines for a model of your own, each with a value that says what it is for.
///
/// End each transition with `cx.hold_until(phase, timers.next_time())`.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::queueing::{Timer, Timers};
///
/// /// Reports each request that has had no answer for 5 units of time.
/// #[atomic(inputs(request: u32, answer: u32), outputs(late: u32), phases(Watching))]
/// #[derive(Default)]
/// struct Watchdog {
///     timers: Timers<u32>,
///     open: std::collections::BTreeMap<u32, Timer>,
/// }
///
/// impl Atomic for Watchdog {
///     fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
///         for &id in &input.request {
///             self.open.insert(id, self.timers.add(cx, 5.0, id));
///         }
///         for timer in input.answer.iter().filter_map(|id| self.open.remove(id)) {
///             self.timers.cancel(timer);
///         }
///         cx.hold_until(WatchdogPhase::Watching, self.timers.next_time());
///     }
///
///     fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
///         output.late.extend(self.timers.due(cx.now()).copied());
///     }
///
///     fn delta_int(&mut self, cx: &mut Context<Self>) {
///         while let Some(id) = self.timers.take_due(cx.now()) {
///             self.open.remove(&id);
///         }
///         cx.hold_until(WatchdogPhase::Watching, self.timers.next_time());
///     }
/// }
///
/// let mut sim = Simulation::new(Watchdog::default())?;
/// sim.inject(1.0, |input| input.request.extend([7, 8]))?;
/// sim.inject(2.0, |input| input.answer.send(7))?;
/// sim.run()?;
/// assert_eq!((sim.now(), &sim.output().late[..]), (6.0, &[8][..]));
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Timers<T> {
    pending: Sorted<Place, T>,
    added: i64,
}

impl<T> Timers<T> {
    /// An empty set.
    #[must_use]
    pub fn new() -> Self {
        Self { pending: Sorted::default(), added: 0 }
    }

    /// Sets a timer that is due after `delay`, where the run's time resolution puts that.
    ///
    /// An infinite delay never ends. One that is negative or NaN ends the run with an error.
    pub fn add<M: Model>(&mut self, cx: &mut Context<M>, delay: f64, value: T) -> Timer {
        let time = or_fail(cx, may_be_infinite("delay", delay))
            .map_or(f64::INFINITY, |()| time_after(cx, delay));
        let place = Place { rank: time, turn: self.added };
        self.added += 1;
        self.pending.insert(place, value);
        Timer(place)
    }

    /// Removes a timer and returns its value, unless it has been taken or cancelled before.
    pub fn cancel(&mut self, timer: Timer) -> Option<T> {
        self.pending.remove(timer.0)
    }

    /// The time of the earliest timer, infinite if there is none.
    #[must_use]
    pub fn next_time(&self) -> f64 {
        self.pending.first().map_or(f64::INFINITY, |(place, _)| place.rank)
    }

    /// The values of the timers that are due at `now`, by time and then in the order of adding.
    pub fn due(&self, now: f64) -> impl Iterator<Item = &T> {
        self.pending.iter().take_while(move |(place, _)| place.rank <= now).map(|(_, value)| value)
    }

    /// Removes the first timer that is due at `now`, and returns its value.
    pub fn take_due(&mut self, now: f64) -> Option<T> {
        (self.next_time() <= now).then(|| self.pending.take_first())?.map(|(_, value)| value)
    }

    /// How many timers are set.
    #[must_use]
    pub fn len(&self) -> usize {
        self.pending.len()
    }

    /// Whether none is set.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Cancels them all.
    pub fn clear(&mut self) {
        self.pending.clear();
    }
}

impl<T> Default for Timers<T> {
    fn default() -> Self {
        Self::new()
    }
}

/// Shows the earliest few.
impl<T: fmt::Debug> fmt::Debug for Timers<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        brief::list(f, self.len(), self.pending.iter().map(|(place, value)| (place.rank, value)))
    }
}
