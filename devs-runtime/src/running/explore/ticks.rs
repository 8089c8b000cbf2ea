//! Times as whole numbers of the grid's intervals.

use crate::Settings;
use crate::kernel::time::Grid;

/// The most intervals that a time may count.
pub(super) const MOST_TICKS: u64 = 1 << 32;

/// The relative error that a few operations on multiples of a grid such as 0.1 may leave.
const ROUNDING: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ticks {
    pub(super) interval: f64,
    /// Whether an `f64` holds every multiple, and so every sum and difference of them, exactly.
    pub(super) is_exact: bool,
}

impl Ticks {
    pub(super) fn new(interval: f64) -> Self {
        let spare_bits = interval.to_bits().trailing_zeros();
        Self { interval, is_exact: spare_bits >= MOST_TICKS.ilog2() }
    }

    /// The settings of a simulation that keeps to the grid.
    pub(super) fn settings(self) -> Settings {
        if self.is_exact { Settings::new() } else { Settings::new().resolution(self.interval) }
    }

    /// The very `f64` that such a simulation has for this point.
    #[inline]
    pub(super) fn time(self, ticks: u64) -> f64 {
        let time = ticks as i64 as f64 * self.interval;
        if self.is_exact { time } else { Grid::new(Some(self.interval)).snap(time, 0.0) }
    }

    /// `None` if `time` is negative, off the grid, or too far.
    #[inline]
    pub(super) fn count(self, time: f64) -> Option<u64> {
        let ticks = (time / self.interval + 0.5) as i64;
        let slack = if self.is_exact { 0.0 } else { time * ROUNDING };
        let is_on_grid = (ticks as f64 * self.interval - time).abs() <= slack;
        u64::try_from(ticks).ok().filter(|&ticks| is_on_grid && ticks <= MOST_TICKS)
    }
}
