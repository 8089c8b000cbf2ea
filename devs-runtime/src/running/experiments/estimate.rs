use std::fmt;

use statrs::distribution::{ContinuousCDF, Normal, StudentsT};

/// The mean of independent values, with its confidence interval from Student's t.
///
/// What needs more values than there are is NaN. `Display` gives `mean ± half_width`.
///
/// ```
/// use devs_runtime::experiments::Estimate;
///
/// let estimate = Estimate::of([9.0, 10.0, 11.0], 0.95);
/// assert_eq!(format!("{estimate:.2}"), "10.00 ± 2.48");
/// assert!(estimate.contains(12.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// How many values there are.
    pub count: usize,
    /// Their mean.
    pub mean: f64,
    /// Their sample standard deviation, whose square divides by one less than the count.
    pub standard_deviation: f64,
    /// How far the interval reaches to either side of the mean.
    pub half_width: f64,
    /// The level of the interval, such as 0.95.
    pub confidence: f64,
}

impl Estimate {
    /// Estimates the mean of whatever `values` were drawn from.
    ///
    /// # Panics
    ///
    /// If `confidence` is not between 0 and 1.
    #[must_use]
    pub fn of(values: impl IntoIterator<Item = f64>, confidence: f64) -> Self {
        assert!(
            confidence > 0.0 && confidence < 1.0,
            "a confidence must be between 0 and 1, but it is {confidence}"
        );
        let values: Vec<f64> = values.into_iter().collect();
        let count = values.len();
        let rough = values.iter().sum::<f64>() / count as f64;
        // Without this, the interval of a measure that never varies can miss its one value.
        let mean = rough + values.iter().map(|value| value - rough).sum::<f64>() / count as f64;
        let freedom = count.saturating_sub(1) as f64;
        let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
        let standard_deviation = (squares / freedom).sqrt();
        let quantile = quantile_of_t(0.5 + confidence / 2.0, freedom);
        let half_width = quantile * standard_deviation / (count as f64).sqrt();
        Self { count, mean, standard_deviation, half_width, confidence }
    }

    /// The lower end of the interval.
    #[must_use]
    pub fn low(&self) -> f64 {
        self.mean - self.half_width
    }

    /// The upper end of the interval.
    #[must_use]
    pub fn high(&self) -> f64 {
        self.mean + self.half_width
    }

    /// Whether `value` lies in the interval.
    #[must_use]
    pub fn contains(&self, value: f64) -> bool {
        (self.low()..=self.high()).contains(&value)
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.mean.fmt(f)?;
        f.write_str(" ± ")?;
        self.half_width.fmt(f)
    }
}

/// From here on, the expansion of t about the normal distribution is good to ten digits at the
/// usual levels. The iteration in statrs goes astray from about 100,000, and in the end never stops.
const AMPLE_FREEDOM: f64 = 1000.0;

fn quantile_of_t(probability: f64, freedom: f64) -> f64 {
    if freedom < AMPLE_FREEDOM {
        return StudentsT::new(0.0, 1.0, freedom).map_or(f64::NAN, |t| t.inverse_cdf(probability));
    }
    let z = Normal::standard().inverse_cdf(probability);
    let square = z * z;
    let terms = [
        (square + 1.0) / 4.0,
        ((5.0 * square + 16.0) * square + 3.0) / 96.0,
        (((3.0 * square + 19.0) * square + 17.0) * square - 15.0) / 384.0,
    ];
    z * (1.0 + terms.iter().rev().fold(0.0, |sum, term| (sum + term) / freedom))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_invert_the_distribution_on_both_sides_of_the_switch() {
        for freedom in (1..2000).map(f64::from) {
            let t = StudentsT::new(0.0, 1.0, freedom).unwrap();
            for probability in [0.75, 0.9, 0.95, 0.975, 0.995, 0.9995] {
                let error = t.cdf(quantile_of_t(probability, freedom)) - probability;
                assert!(error.abs() < 1e-9, "{error} at {probability} with {freedom} degrees");
            }
        }
    }

    #[test]
    fn quantiles_approach_those_of_the_normal_distribution() {
        for freedom in (20..32).map(|power| 2.0_f64.powi(power)) {
            for (probability, z) in [(0.75, 0.674_490), (0.95, 1.644_854), (0.975, 1.959_964)] {
                assert!((quantile_of_t(probability, freedom) - z).abs() < 1e-5, "{freedom}");
            }
        }
    }
}
