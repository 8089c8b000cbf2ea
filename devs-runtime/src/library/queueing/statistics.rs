/// Whether what happens at `now` counts, if a warm-up of this length ended at `start`. Its last
/// instant is a part of it, or a run to a later time would count both ends of the window.
#[inline(always)]
pub(super) fn is_measured(now: f64, start: f64, warm_up: f64) -> bool {
    now > start || warm_up == 0.0
}

/// The count, mean, variance and range of some observations, in constant memory.
///
/// A statistic that needs more observations than there are is NaN. An infinite observation makes
/// the mean infinite and the variance NaN; with both infinities or a NaN, the mean is NaN too.
///
/// ```
/// use devs_runtime::queueing::Tally;
///
/// let mut waits = Tally::new();
/// waits.extend([1.0, 2.0, 6.0]);
/// assert_eq!((waits.count(), waits.mean(), waits.variance(), waits.max()), (3, 3.0, 7.0, 6.0));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Tally {
    count: u64,
    mean: f64,
    squared_deviations: f64,
    min: f64,
    max: f64,
}

impl Tally {
    /// A tally of nothing.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an observation.
    #[inline(always)]
    pub fn record(&mut self, value: f64) {
        let deviation = value - self.mean;
        if self.count == 0 || (deviation * 0.0).is_nan() {
            return self.record_unusual(value);
        }
        self.update_moments(value);
        if value < self.min {
            self.min = value;
        }
        if value > self.max {
            self.max = value;
        }
    }

    /// Welford's update, which keeps its precision when the mean dwarfs the spread.
    #[inline(always)]
    fn update_moments(&mut self, value: f64) {
        self.count += 1;
        let deviation = value - self.mean;
        self.mean += deviation / self.count as i64 as f64;
        self.squared_deviations += deviation * (value - self.mean);
    }

    /// The first observation, or one whose distance from the mean is not finite.
    #[cold]
    fn record_unusual(&mut self, value: f64) {
        if self.count == 0 {
            (self.min, self.max) = (value, value);
        }
        (self.min, self.max) = (self.min.min(value), self.max.max(value));
        if (value - self.mean).is_finite() {
            return self.update_moments(value);
        }
        self.count += 1;
        if value.is_finite() && self.mean.is_finite() {
            self.mean += value / self.count as f64 - self.mean / self.count as f64;
            self.squared_deviations = f64::INFINITY;
        } else {
            self.mean += value;
            self.squared_deviations = f64::NAN;
        }
    }

    /// The number of observations.
    #[must_use]
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Their mean.
    #[must_use]
    pub fn mean(&self) -> f64 {
        self.unless_empty(self.mean)
    }

    /// Their sample variance, which divides by one less than the count.
    #[must_use]
    pub fn variance(&self) -> f64 {
        self.unless_empty(self.squared_deviations / (self.count as f64 - 1.0))
    }

    /// The least of them.
    #[must_use]
    pub fn min(&self) -> f64 {
        self.unless_empty(self.min)
    }

    /// The greatest of them.
    #[must_use]
    pub fn max(&self) -> f64 {
        self.unless_empty(self.max)
    }

    fn unless_empty(&self, statistic: f64) -> f64 {
        if self.count == 0 { f64::NAN } else { statistic }
    }
}

impl Extend<f64> for Tally {
    fn extend<I: IntoIterator<Item = f64>>(&mut self, values: I) {
        values.into_iter().for_each(|value| self.record(value));
    }
}

/// A level that changes now and then, such as a queue's length, and its mean over time.
///
/// ```
/// use devs_runtime::queueing::TimeWeighted;
///
/// let mut length = TimeWeighted::starting_at(0.0);
/// length.set(1.0, 4.0);
/// length.set(3.0, 1.0);
/// assert_eq!((length.mean(5.0), length.max(5.0)), (2.0, 4.0));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct TimeWeighted {
    start: f64,
    /// The end of the span that `area` and `max` cover.
    until: f64,
    level: f64,
    area: f64,
    max: Option<f64>,
}

impl TimeWeighted {
    /// A level of zero, measured from the time `start` on. The default starts at zero.
    #[must_use]
    pub fn starting_at(start: f64) -> Self {
        Self { start, until: start, ..Self::default() }
    }

    /// Changes the level at `time`, which must not precede that of the last change. Time before
    /// the start carries no weight, which makes a warm-up.
    #[inline(always)]
    pub fn set(&mut self, time: f64, level: f64) {
        if time > self.until {
            self.area += self.level * (time - self.until);
            if !self.max.is_some_and(|max| max >= self.level) {
                self.raise_max();
            }
            self.until = time;
        }
        self.level = level;
    }

    #[cold]
    fn raise_max(&mut self) {
        self.max = Some(self.max.map_or(self.level, |max| max.max(self.level)));
    }

    /// The time from which the level is measured.
    #[inline]
    pub(super) fn start(&self) -> f64 {
        self.start
    }

    /// The level since the last change.
    #[must_use]
    pub fn level(&self) -> f64 {
        self.level
    }

    /// The mean from the start to `now`, or to the last change if that is later. It is NaN until
    /// some time has passed.
    #[must_use]
    pub fn mean(&self, now: f64) -> f64 {
        let extended = self.extended_to(now);
        extended.area / (extended.until - self.start)
    }

    /// The highest level that lasted for some time, over the same span as the [mean](Self::mean).
    #[must_use]
    pub fn max(&self, now: f64) -> f64 {
        self.extended_to(now).max.unwrap_or(f64::NAN)
    }

    fn extended_to(mut self, now: f64) -> Self {
        self.set(now, self.level);
        self
    }
}
