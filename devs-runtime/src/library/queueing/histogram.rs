use std::fmt;

use sketches_ddsketch::{Config, DDSketch};

/// The relative error of a bin's value. It is part of the stored format.
const ACCURACY: f64 = 0.01;
const SMALLEST: f64 = 1e-300;
const LARGEST: f64 = 1e300;
/// More than lie between the smallest and the largest, so that bins are never merged.
const MOST_BINS: u32 = 1 << 17;

/// The distribution of some observations, to 1% of each value, in bounded memory.
///
/// It is a DDSketch, whose bins grow in width with their values, so it needs no range or unit. It
/// takes about 1 kB for each power of ten between the least and the greatest magnitude. Zero is
/// exact. Magnitudes below 1e-300 count as zero, and those near 1e300 or above as infinite.
///
/// ```
/// use devs_runtime::queueing::Histogram;
///
/// let mut waits = Histogram::new();
/// waits.extend((0..1000).map(f64::from));
/// assert!((waits.quantile(0.95) - 949.0).abs() < 9.5);
/// assert_eq!(waits.share_up_to(19.0), 0.02);
/// assert_eq!(waits.counts(&[0.0, 10.0, 20.0]), [1, 10, 10, 979]);
/// ```
#[derive(Clone)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(from = "Stored", into = "Stored")
)]
pub struct Histogram {
    sketch: DDSketch,
    not_numbers: u64,
}

impl Histogram {
    /// A histogram of nothing.
    #[must_use]
    pub fn new() -> Self {
        Self { sketch: DDSketch::new(Config::new(ACCURACY, MOST_BINS, SMALLEST)), not_numbers: 0 }
    }

    /// Adds an observation. After a NaN, every quantile and share is NaN.
    pub fn record(&mut self, value: f64) {
        if value.is_nan() {
            self.not_numbers += 1;
        } else {
            self.sketch.add(value.clamp(-LARGEST, LARGEST));
        }
    }

    /// The number of observations.
    #[must_use]
    pub fn count(&self) -> u64 {
        self.numbers() + self.not_numbers
    }

    /// The least observation that at least this `share` of them do not exceed, to 1%.
    ///
    /// It is NaN if there are none, or if `share` is not between 0 and 1.
    #[doc(alias("percentile", "median"))]
    #[must_use]
    pub fn quantile(&self, share: f64) -> f64 {
        if self.numbers() == 0 || self.not_numbers > 0 || !(0.0..=1.0).contains(&share) {
            return f64::NAN;
        }
        // 0.07 * 100 is a little over 7, and must not round up to 8.
        let needed = (share * self.numbers() as f64 * (1.0 - 2.0 * f64::EPSILON)).ceil() as u64;
        let value = self.value_at(needed.saturating_sub(1));
        if value.abs() > 0.98 * LARGEST { value * f64::INFINITY } else { value }
    }

    /// The share of the observations that are at most `limit`, such as a service level. Some that
    /// exceed it by up to 2% may count too.
    #[must_use]
    pub fn share_up_to(&self, limit: f64) -> f64 {
        if self.not_numbers > 0 || limit.is_nan() {
            return f64::NAN;
        }
        self.count_up_to(limit) as f64 / self.numbers() as f64
    }

    /// How many observations are at most the first of the `edges`, how many more are at most each
    /// further one, and how many are left. An edge is as exact as in [`share_up_to`](Self::share_up_to).
    #[must_use]
    pub fn counts(&self, edges: &[f64]) -> Vec<u64> {
        let mut counted = 0;
        let totals = edges.iter().map(|&edge| self.count_up_to(edge)).chain([self.count()]);
        let more = |total: u64| {
            let more = total.saturating_sub(counted);
            counted += more;
            more
        };
        totals.map(more).collect()
    }

    fn numbers(&self) -> u64 {
        self.sketch.count() as u64
    }

    fn count_up_to(&self, limit: f64) -> u64 {
        // The value of the bin that holds `limit` is at most this, and that of the next is more.
        let reach = limit * (1.0 + (ACCURACY + 1e-12).copysign(limit));
        self.first_rank_above(reach.max(-LARGEST * (1.0 - ACCURACY)), 0)
    }

    /// The value of the observation with this `rank`, counted from zero. The sketch keeps the two
    /// extremes exactly, and no value lies outside them.
    fn value_at(&self, rank: u64) -> f64 {
        let share = if rank == 0 { 0.0 } else { (rank as f64 + 0.5) / (self.numbers() - 1) as f64 };
        let at = |share: f64| self.sketch.quantile(share).ok().flatten().unwrap_or(f64::NAN);
        at(share.min(1.0)).max(at(0.0)).min(at(1.0))
    }

    fn first_rank_above(&self, value: f64, mut low: u64) -> u64 {
        let mut high = self.numbers();
        while low < high {
            let middle = low.midpoint(high);
            if self.value_at(middle) <= value { low = middle + 1 } else { high = middle }
        }
        low
    }
}

impl Default for Histogram {
    fn default() -> Self {
        Self::new()
    }
}

impl Extend<f64> for Histogram {
    fn extend<I: IntoIterator<Item = f64>>(&mut self, values: I) {
        values.into_iter().for_each(|value| self.record(value));
    }
}

impl fmt::Debug for Histogram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Histogram").field("count", &self.count()).finish_non_exhaustive()
    }
}

/// Values and how often each occurs, so that checkpoints do not depend on another crate's layout.
#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    values: Vec<(f64, u64)>,
    not_numbers: u64,
}

#[cfg(feature = "serde")]
impl From<Histogram> for Stored {
    fn from(histogram: Histogram) -> Self {
        let (mut values, mut rank) = (Vec::new(), 0);
        while rank < histogram.numbers() {
            let value = histogram.value_at(rank);
            let next = histogram.first_rank_above(value, rank + 1);
            values.push((value, next - rank));
            rank = next;
        }
        Self { values, not_numbers: histogram.not_numbers }
    }
}

#[cfg(feature = "serde")]
impl From<Stored> for Histogram {
    fn from(Stored { values, not_numbers }: Stored) -> Self {
        let mut histogram = Self { not_numbers, ..Self::new() };
        for (value, count) in values {
            histogram.sketch.add_with_count(value.clamp(-LARGEST, LARGEST), count);
        }
        histogram
    }
}
