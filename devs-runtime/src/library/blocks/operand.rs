use std::fmt;

use super::Brief;
use crate::Cause;

/// A value for one of the numbered inputs of a sum or a function.
///
/// A coupling says which input it feeds: `speed.output.map(Operand::at::<1>) -> power.input;`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Operand<T> {
    /// Which input this is for, counted from zero.
    pub index: usize,
    /// Its new value.
    pub value: T,
}

impl<T> Operand<T> {
    /// `value` for the input numbered `index`.
    pub fn new(index: usize, value: T) -> Self {
        Self { index, value }
    }

    /// As [`new`](Self::new), in the form that a coupling's `map` takes.
    pub fn at<const INDEX: usize>(value: &T) -> Self
    where
        T: Clone,
    {
        Self::new(INDEX, value.clone())
    }
}

/// The latest value on each numbered input.
#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub(crate) struct Operands<T>(Vec<Latest<T>>);

impl<T: fmt::Debug> fmt::Debug for Operands<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Operands").field(&Brief(&self.0)).finish()
    }
}

/// Not an `Option`, which JSON would confuse with a value of `()` or `None`.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Latest<T> {
    Missing,
    Value(T),
}

impl<T> Latest<T> {
    pub(crate) fn get(&self) -> Option<&T> {
        match self {
            Self::Missing => None,
            Self::Value(value) => Some(value),
        }
    }
}

impl<T> Operands<T> {
    pub(crate) fn new(count: usize) -> Self {
        Self((0..count).map(|_| Latest::Missing).collect())
    }

    pub(crate) fn clear(&mut self) {
        self.0.fill_with(|| Latest::Missing);
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn get(&self, index: usize) -> Option<&T> {
        self.0.get(index)?.get()
    }

    pub(crate) fn set(&mut self, index: usize, value: T) -> Result<(), Cause> {
        let count = self.len();
        let latest = self.0.get_mut(index).ok_or_else(|| {
            format!("received operand {index}, but its {count} operands are numbered from 0")
        })?;
        *latest = Latest::Value(value);
        Ok(())
    }

    /// Every value in order, once all have come.
    pub(crate) fn all(&self) -> Option<impl Iterator<Item = &T>> {
        let values = self.0.iter().map(Latest::get);
        values.clone().all(|value| value.is_some()).then(|| values.flatten())
    }

    /// As [`all`](Self::all), for a closure of `N` arguments.
    pub(crate) fn to_array<U, const N: usize>(&self, each: impl Fn(&T) -> U) -> Option<[U; N]> {
        let mut values = self.all().filter(|_| self.len() == N)?;
        Some(std::array::from_fn(|_| each(values.next().expect("the length is N"))))
    }
}
