use std::ops::{Add, Div, Mul, Neg, Sub};

/// A straight piece of a signal: its value as the message is sent, and its slope from then on.
///
/// Arithmetic on segments follows the rules of differentiation, so a formula yields its own exact
/// slope. An `f64` counts as a segment with no slope.
///
/// ```
/// use devs_runtime::quantized::Segment;
///
/// let x = Segment::new(3.0, 1.0);
/// assert_eq!(x * x - 2.0 * x, Segment::new(3.0, 4.0));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[must_use]
pub struct Segment {
    /// The value now.
    pub value: f64,
    /// The change per unit of time.
    pub slope: f64,
}

impl Segment {
    /// The segment that starts at `value` and has this `slope`.
    pub const fn new(value: f64, slope: f64) -> Self {
        Self { value, slope }
    }

    /// The same line, after `elapsed` time.
    pub fn after(self, elapsed: f64) -> Self {
        Self::new(self.value + self.slope * elapsed, self.slope)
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
        Self::new(-self.value, -self.slope)
    }
}

/// Implements an operator between segments and numbers, from the formula for its slope.
macro_rules! operator {
    ($operator:ident::$method:ident, |$a:ident, $b:ident| $slope:expr) => {
        impl<T: Into<Segment>> $operator<T> for Segment {
            type Output = Self;

            #[allow(clippy::suspicious_arithmetic_impl, reason = "the rules of differentiation")]
            fn $method(self, other: T) -> Self {
                let ($a, $b): (Self, Self) = (self, other.into());
                Self::new($a.value.$method($b.value), $slope)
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

operator!(Add::add, |a, b| a.slope + b.slope);
operator!(Sub::sub, |a, b| a.slope - b.slope);
operator!(Mul::mul, |a, b| a.slope * b.value + a.value * b.slope);
operator!(Div::div, |a, b| (a.slope - a.value / b.value * b.slope) / b.value);
