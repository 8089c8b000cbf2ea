use crate::kernel::probe::Probe;

/// A time as an integer with the same order, for maps and for branch-free comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TimeKey(u64);

impl TimeKey {
    /// Later than every finite time.
    pub(crate) const NEVER: Self = Self::new(f64::INFINITY);
    const SIGN: u64 = 1 << 63;

    #[inline(always)]
    pub(crate) const fn new(time: f64) -> Self {
        // Adding zero turns -0 into +0.
        let bits = (time + 0.0).to_bits();
        Self(if bits & Self::SIGN == 0 { bits | Self::SIGN } else { !bits })
    }

    #[inline(always)]
    pub(crate) const fn time(self) -> f64 {
        f64::from_bits(if self.0 & Self::SIGN == 0 { !self.0 } else { self.0 ^ Self::SIGN })
    }
}

/// The earlier of two times. Times are never NaN, so this can be cheaper than `f64::min`.
#[inline(always)]
pub(crate) fn earlier(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The times that deadlines may take.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    /// Zero when any time is allowed.
    pub(crate) resolution: f64,
    /// It lies here because the grid goes wherever the clock does.
    pub(crate) probe: Probe,
}

impl Grid {
    pub(crate) fn new(resolution: Option<f64>) -> Self {
        Self { resolution: resolution.unwrap_or(0.0), probe: Probe::default() }
    }

    /// The grid point nearest to `time`, but never one before `now`.
    #[inline(always)]
    pub(crate) fn snap(self, time: f64, now: f64) -> f64 {
        if self.resolution > 0.0 && time > now { self.nearest(time).max(now) } else { time }
    }

    /// Snaps an absolute time, unless it is NaN or lies in the past even when snapped.
    #[inline(always)]
    pub(crate) fn admit(self, time: f64, now: f64) -> Option<f64> {
        if time >= now {
            Some(self.snap(time, now))
        } else {
            (self.resolution > 0.0 && self.nearest(time) >= now).then_some(now)
        }
    }

    /// Cold, so that it stays out of line. Inline, so that callers see that it writes no memory.
    #[cold]
    #[inline]
    fn nearest(self, time: f64) -> f64 {
        let per_unit = 1.0 / self.resolution;
        let whole = round(per_unit);
        // 3 / 10 is the double that a user writes as 0.3, and 3 * 0.1 is not.
        let divides = (whole - per_unit).abs() <= per_unit * 4.0 * f64::EPSILON;
        let point = |ticks: f64| if divides { ticks / whole } else { ticks * self.resolution };
        let ticks = round(if divides { time * whole } else { time / self.resolution });
        // Late in a run, rounding can put `ticks` one off. A grid point must stay where it is even
        // so, or a model that waits for a deadline that it has read back would never reach it.
        let stays = |size| {
            size >= WHOLE_FROM
                || (size >= WHOLE_FROM / 4.0
                    && (point(ticks - 1.0) == time || point(ticks + 1.0) == time))
        };
        if stays(ticks.abs()) { time } else { point(ticks) }
    }
}

/// From here on, every double is a whole number.
const WHOLE_FROM: f64 = (1_u64 << 52) as f64;

/// `f64::round_ties_even`, which `core` lacks.
#[inline]
fn round(value: f64) -> f64 {
    let size = value.abs();
    if size < WHOLE_FROM { (size + WHOLE_FROM - WHOLE_FROM).copysign(value) } else { value }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_keep_the_order_and_the_value_of_times() {
        let times = [-1e300, -1.5, -1e-300, 0.0, 1e-300, 0.1, 7.0, f64::INFINITY];
        assert!(times.map(TimeKey::new).is_sorted_by(|a, b| a < b));
        assert_eq!(times.map(|time| TimeKey::new(time).time()), times);
        assert_eq!(TimeKey::new(-0.0), TimeKey::new(0.0));
    }

    #[test]
    fn grid_points_are_the_decimals_that_users_write() {
        let snap = |resolution, time| Grid::new(Some(resolution)).snap(time, -10.0);
        assert_eq!(snap(1e-9, 0.1 + 0.2), 0.3);
        assert_eq!(snap(0.1, -0.31), -0.3);
        assert_eq!(snap(2.5, 6.0), 5.0);
        assert_eq!(snap(1e-9, 1e12 + 0.5), 1e12 + 0.5);
        assert_eq!(snap(1e-9, f64::INFINITY), f64::INFINITY);
    }

    #[test]
    fn a_grid_point_stays_where_it_is() {
        for resolution in [1e-9, 0.1, 0.3, 7e-7] {
            let grid = Grid::new(Some(resolution));
            for k in 0..10_000 {
                let point = grid.snap(f64::from(k) * 4.567_891_234_567e11 * resolution, 0.0);
                assert_eq!(grid.snap(point, 0.0), point);
            }
        }
    }

    #[test]
    fn snapping_never_goes_back_in_time() {
        assert_eq!(Grid::new(Some(1.0)).snap(0.4, 0.3), 0.3);
        assert_eq!(Grid::new(Some(1.0)).snap(0.7, 0.7), 0.7);
    }
}
