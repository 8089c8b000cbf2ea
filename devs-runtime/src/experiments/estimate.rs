use std::fmt;

use statrs::distribution::{ContinuousCDF, StudentsT};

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
        let mean = values.iter().sum::<f64>() / count as f64;
        let freedom = count.saturating_sub(1) as f64;
        let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
        let standard_deviation = (squares / freedom).sqrt();
        let quantile = StudentsT::new(0.0, 1.0, freedom)
            .map_or(f64::NAN, |t| t.inverse_cdf(0.5 + confidence / 2.0));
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
