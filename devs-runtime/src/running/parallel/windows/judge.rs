//! Decides whether windows pay. It must not mistake a hiccup of the machine for a model that does
//! not suit them, since to start the threads again often causes the next one.

use std::time::{Duration, Instant};

/// A trial lasts for at least so long, and for so many windows. A system may need some time slices
/// to give a new thread a core of its own, and until then each window takes one.
const TRIAL: (Duration, u32) = (Duration::from_millis(20), 32);
/// How much of what earlier trials have gained may make up for later ones.
const MOST_CREDIT: Duration = Duration::from_millis(200);
/// How many times as long as they have run do windows rest, if they did not pay.
const REST: u32 = 4;

/// For how long the parts must be busy, together, in the time that they `took`.
fn due(took: Duration) -> Duration {
    took.mul_f64(1.1)
}

/// For how long windows should rest after an attempt, or `None` if it paid.
pub(super) fn rest(busy: Duration, took: Duration) -> Option<Duration> {
    (busy <= due(took)).then(|| took * REST)
}

#[derive(Clone, Copy)]
pub(super) struct Judge {
    since: Instant,
    windows: u32,
    busy: Duration,
    credit: Duration,
}

impl Judge {
    pub(super) fn new(since: Instant) -> Self {
        Self { since, windows: 0, busy: Duration::ZERO, credit: Duration::ZERO }
    }

    /// To be asked after each window, with the time for which all parts were `busy` in it.
    pub(super) fn gives_up(&mut self, busy: Duration, now: Instant) -> bool {
        (self.windows, self.busy) = (self.windows + 1, self.busy + busy);
        let took = now - self.since;
        if took < TRIAL.0 || self.windows < TRIAL.1 {
            return false;
        }
        let left = (self.credit + self.busy).checked_sub(due(took));
        let credit = left.unwrap_or_default().min(MOST_CREDIT);
        *self = Self { credit, ..Self::new(now) };
        left.is_none()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each stretch is a number of windows, and the microseconds that each is busy and takes.
    fn windows_until_it_gives_up(stretches: &[(usize, u64, u64)]) -> Option<usize> {
        let mut now = Instant::now();
        let mut judge = Judge::new(now);
        let mut windows = stretches.iter().flat_map(|it| std::iter::repeat_n(it, it.0));
        let position = windows.position(|&(_, work, took)| {
            now += Duration::from_micros(took);
            judge.gives_up(Duration::from_micros(work), now)
        });
        position.map(|position| position + 1)
    }

    #[test]
    fn windows_that_do_not_pay_are_given_up_after_one_trial() {
        assert_eq!(windows_until_it_gives_up(&[(100_000, 1, 2)]), Some(10_000));
        assert_eq!(windows_until_it_gives_up(&[(1000, 300, 3000)]), Some(32));
    }

    #[test]
    fn earlier_gains_make_up_for_a_stall_but_not_for_ever() {
        let good = (10_000, 380, 200);
        assert_eq!(windows_until_it_gives_up(&[good, (1, 380, 100_000), good]), None);
        // Each further trial loses 12 ms of the 200.
        assert_eq!(windows_until_it_gives_up(&[good, (10_000, 100, 200)]), Some(10_000 + 1700));
    }

    #[test]
    fn the_rest_is_four_times_as_long_as_the_attempt() {
        let seconds = Duration::from_secs;
        assert_eq!(rest(seconds(1), seconds(2)), Some(seconds(8)));
        assert_eq!(rest(seconds(3), seconds(2)), None);
    }
}
