//! `Debug` text that does not grow with a model's contents. A trace prints it at every transition.

use std::fmt;
use std::ops::{Deref, DerefMut};

const SHOWN: usize = 3;

/// Writes the first of `len` `items`, and how many more there are.
pub(super) fn list(
    f: &mut fmt::Formatter<'_>,
    len: usize,
    items: impl Iterator<Item: fmt::Debug>,
) -> fmt::Result {
    let mut list = f.debug_list();
    list.entries(items.take(SHOWN));
    if len > SHOWN {
        list.entry(&format_args!("and {} more", len - SHOWN));
    }
    list.finish()
}

/// A vector that shows only its first items.
#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub(super) struct Brief<T>(pub(super) Vec<T>);

impl<T> Default for Brief<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for Brief<T> {
    type Target = Vec<T>;

    #[inline(always)]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for Brief<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

impl<T: fmt::Debug> fmt::Debug for Brief<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        list(f, self.len(), self.iter())
    }
}
