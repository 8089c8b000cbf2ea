//! Notices when one part keeps the others waiting, since its models do more or its core is slower.

use std::time::{Duration, Instant};

/// A trial lasts for at least so much work of the busiest part, and for so many windows.
const TRIAL: (Duration, u32) = (Duration::from_millis(3), 16);
/// The share of its time by which the busiest part may exceed the mean.
const TOLERANCE: f64 = 0.05;
/// The least share of a trial for which the busiest part works. Below it, something else holds the
/// parts up, such as too few cores.
const LEAST_DUTY: f64 = 0.7;
/// How many times as long as the parts took to start must have been lost, before they start anew.
const WORTH: f64 = 4.0;

/// The share of each part in the time for which all were busy.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Loads(Vec<f64>);

impl Loads {
    fn busiest(&self) -> (usize, f64) {
        let loads = self.0.iter().copied().enumerate();
        loads.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }

    /// Where to cut parts of these `sizes` so that all have one load, if it is even within each.
    pub(super) fn marks(&self, sizes: &[usize]) -> Vec<f64> {
        let mark = |part: usize| {
            let mut wanted = part as f64 / sizes.len() as f64;
            let taken = sizes.iter().zip(&self.0).map(|(&size, &load)| {
                let share = if wanted < load { (wanted / load).max(0.0) } else { 1.0 };
                wanted -= load;
                size as f64 * share
            });
            taken.sum()
        };
        (1..sizes.len()).map(mark).collect()
    }
}

pub(super) struct Balance {
    /// In seconds, like `lost`.
    price: f64,
    busy: Vec<Duration>,
    windows: u32,
    since: Instant,
    /// Of the last trial, if it was uneven.
    last: Option<Loads>,
    /// By the trials in a row in which one part was the busiest.
    lost: f64,
}

impl Balance {
    pub(super) fn new(parts: usize, start: Duration, since: Instant) -> Self {
        let (price, busy) = (WORTH * start.as_secs_f64(), vec![Duration::ZERO; parts]);
        Self { price, busy, windows: 0, since, last: None, lost: 0.0 }
    }

    /// Takes the time for which each part was `busy` in a window, and tells if a new cut is due.
    /// One stall of a thread must not cause that, so it goes by the more even of two trials.
    pub(super) fn weigh(&mut self, busy: &[Duration], now: Instant) -> Option<Loads> {
        self.busy.iter_mut().zip(busy).for_each(|(sum, busy)| *sum += *busy);
        self.windows += 1;
        if self.windows < TRIAL.1 || self.busy.iter().all(|&busy| busy < TRIAL.0) {
            return None;
        }
        let total = self.busy.iter().sum::<Duration>();
        let loads = Loads(self.busy.iter().map(|busy| busy.div_duration_f64(total)).collect());
        self.busy.fill(Duration::ZERO);
        let took = now - self.since;
        (self.windows, self.since) = (0, now);
        let (part, most) = loads.busiest();
        let excess = most - 1.0 / busy.len() as f64;
        let last = self.last.take().filter(|last| last.busiest().0 == part);
        if excess < TOLERANCE * most || total.mul_f64(most) < took.mul_f64(LEAST_DUTY) {
            return None;
        }
        self.lost = last.as_ref().map_or(0.0, |_| self.lost) + excess * total.as_secs_f64();
        self.last = Some(loads.clone());
        let last = last.filter(|_| self.lost > self.price)?;
        Some(if last.busiest().1 < most { last } else { loads })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_marks_give_each_part_the_same_load() {
        assert_eq!(Loads(vec![1.0, 0.0]).marks(&[100, 100]), [50.0]);
        assert_eq!(Loads(vec![0.0, 1.0]).marks(&[100, 100]), [150.0]);
        assert_eq!(Loads(vec![0.5, 0.0, 0.25, 0.25]).marks(&[8, 4, 2, 6]), [4.0, 12.0, 14.0]);
        assert_eq!(Loads(vec![0.75, 0.0, 0.0, 0.25]).marks(&[6, 4, 2, 6]), [2.0, 4.0, 12.0]);
    }

    /// Each stretch is a number of windows, and the microseconds that two parts and all take for each.
    fn first_cut(start: Duration, stretches: &[(usize, [u64; 3])]) -> Option<(usize, Loads)> {
        let mut now = Instant::now();
        let mut balance = Balance::new(2, start, now);
        let windows = stretches.iter().flat_map(|&(count, busy)| std::iter::repeat_n(busy, count));
        let mut loads = windows.map(|times| {
            let [first, second, took] = times.map(Duration::from_micros);
            now += took;
            balance.weigh(&[first, second], now)
        });
        (1..).zip(&mut loads).find_map(|(count, loads)| Some((count, loads?)))
    }

    #[test]
    fn a_lasting_difference_asks_for_a_cut_once_it_has_cost_enough() {
        let (uneven, loads) = ([(1000, [250, 750, 800])], Loads(vec![0.25, 0.75]));
        assert_eq!(first_cut(Duration::ZERO, &uneven), Some((32, loads.clone())));
        // Each trial of 16 windows loses 4 ms.
        assert_eq!(first_cut(Duration::from_micros(9500), &uneven), Some((160, loads)));
    }

    #[test]
    fn a_stall_a_small_difference_or_a_crowded_machine_does_not() {
        let even = (100, [500, 520, 550]);
        assert_eq!(first_cut(Duration::ZERO, &[even, (1, [500, 90_000, 90_000]), even]), None);
        assert_eq!(first_cut(Duration::ZERO, &[(1000, [250, 750, 3000])]), None);
    }
}
