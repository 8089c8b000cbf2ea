use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A straight piece of a signal: its value as the message is sent, and its slope from then on.
///
/// Arithmetic on segments follows the rules of differentiation, so a formula yields its own exact
/// slope. An `f64` counts as a segment with no slope.
///
/// A segment also knows how far quantization may have moved it, so that a
/// [`Threshold`](super::Threshold) can tell a correction from a real jump. Arithmetic hands that
/// on, and [`new`](Self::new) makes an exact segment. Comparisons ignore it.
///
/// ```
/// use devs_runtime::quantized::Segment;
///
/// let x = Segment::new(3.0, 1.0);
/// assert_eq!(x * x - 2.0 * x, Segment::new(3.0, 4.0));
/// ```
#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[must_use]
pub struct Segment {
    /// The value now.
    pub value: f64,
    /// The change per unit of time.
    pub slope: f64,
    /// How far this line, and the one before it, may be from the signal that they stand for.
    #[cfg_attr(feature = "serde", serde(default))]
    pub(super) slack: f64,
}

impl PartialEq for Segment {
    fn eq(&self, other: &Self) -> bool {
        (self.value, self.slope) == (other.value, other.slope)
    }
}

impl fmt::Debug for Segment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Segment").field("value", &self.value).field("slope", &self.slope).finish()
    }
}

impl Segment {
    /// The segment that starts at `value` and has this `slope`.
    pub const fn new(value: f64, slope: f64) -> Self {
        Self { value, slope, slack: 0.0 }
    }

    /// At a pole a derivative bounds nothing, and the segment is taken as it is.
    pub(super) fn within(self, slack: f64) -> Self {
        Self { slack: if slack.is_finite() { slack.abs() } else { 0.0 }, ..self }
    }

    /// The same line, after `elapsed` time.
    pub fn after(self, elapsed: f64) -> Self {
        Self { value: self.value + self.slope * elapsed, ..self }
    }

    /// Applies a function of your own, given its `result` and its `derivative` at `self.value`.
    ///
    /// ```
    /// # use devs_runtime::quantized::Segment;
    /// let atan = |x: Segment| x.chain(x.value.atan(), 1.0 / (1.0 + x.value * x.value));
    /// assert_eq!(atan(Segment::new(1.0, 6.0)).slope, 3.0);
    /// ```
    pub fn chain(self, result: f64, derivative: f64) -> Self {
        // A constant stays constant, even where the derivative is infinite.
        Self::new(result, if self.slope == 0.0 { 0.0 } else { derivative * self.slope })
            .within(derivative * self.slack)
    }

    /// The absolute value. The slope holds only until the sign changes.
    pub fn abs(self) -> Self {
        let direction = if self.value == 0.0 { self.slope } else { self.value };
        self.chain(self.value.abs(), direction.signum())
    }

    /// The square root.
    pub fn sqrt(self) -> Self {
        let root = self.value.sqrt();
        self.chain(root, 0.5 / root)
    }

    /// `self` to a whole power.
    pub fn powi(self, exponent: i32) -> Self {
        self.powf(exponent.into())
    }

    /// `self` to any power.
    pub fn powf(self, exponent: f64) -> Self {
        let lowered = if exponent == 0.0 { 0.0 } else { self.value.powf(exponent - 1.0) };
        self.chain(self.value.powf(exponent), exponent * lowered)
    }

    /// e to the power of `self`.
    pub fn exp(self) -> Self {
        let power = self.value.exp();
        self.chain(power, power)
    }

    /// The natural logarithm.
    pub fn ln(self) -> Self {
        self.chain(self.value.ln(), self.value.recip())
    }

    /// The sine, of an angle in radians.
    pub fn sin(self) -> Self {
        self.chain(self.value.sin(), self.value.cos())
    }

    /// The cosine, of an angle in radians.
    pub fn cos(self) -> Self {
        self.chain(self.value.cos(), -self.value.sin())
    }

    /// The hyperbolic tangent.
    pub fn tanh(self) -> Self {
        let tanh = self.value.tanh();
        self.chain(tanh, 1.0 - tanh * tanh)
    }
}

impl From<f64> for Segment {
    fn from(value: f64) -> Self {
        Self::new(value, 0.0)
    }
}

impl Neg for Segment {
    type Output = Self;

    fn neg(self) -> Self {
        Self { value: -self.value, slope: -self.slope, ..self }
    }
}

/// Implements an operator between segments and numbers, from the formulas for its slope and slack.
macro_rules! operator {
    ($operator:ident::$method:ident, |$a:ident, $b:ident| $slope:expr, $slack:expr) => {
        impl<T: Into<Segment>> $operator<T> for Segment {
            type Output = Self;

            #[allow(clippy::suspicious_arithmetic_impl, reason = "the rules of differentiation")]
            fn $method(self, other: T) -> Self {
                let ($a, $b): (Self, Self) = (self, other.into());
                Self::new($a.value.$method($b.value), $slope).within($slack)
            }
        }

        impl $operator<Segment> for f64 {
            type Output = Segment;

            fn $method(self, other: Segment) -> Segment {
                Segment::from(self).$method(other)
            }
        }
    };
}

operator!(Add::add, |a, b| a.slope + b.slope, a.slack + b.slack);
operator!(Sub::sub, |a, b| a.slope - b.slope, a.slack + b.slack);
operator!(
    Mul::mul,
    |a, b| a.slope * b.value + a.value * b.slope,
    a.slack * b.value.abs() + a.value.abs() * b.slack
);
operator!(
    Div::div,
    |a, b| (a.slope - a.value / b.value * b.slope) / b.value,
    (a.slack + (a.value / b.value).abs() * b.slack) / b.value
);
